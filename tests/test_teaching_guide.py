"""The teaching guide agrees with the lectures."""

import re

import nbformat

from tests.oracles import ROOT


def test_a_lecture_opens_with_what_the_guide_says_it_needs() -> None:
    guide = (ROOT / "docs" / "teaching.md").read_text("utf-8")
    needs = dict(re.findall(r"^\| (\d+) \|([^|]*)\|", guide, re.MULTILINE))
    for path in (ROOT / "notebooks").glob("*.ipynb"):
        opening = nbformat.read(path, 4).cells[0].source.split("*Builds on:*")[1]
        linked = set(map(int, re.findall(r"\]\((\d\d)-", opening.split("*Length:*")[0])))
        assert linked == set(map(int, re.findall(r"\d+", needs[str(int(path.name[:2]))]))), path
