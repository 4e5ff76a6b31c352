"""The committed lectures keep the course's rules, and the docs agree with them."""

import ast
import builtins
import re
from itertools import pairwise

import lecture_length
import nbformat
import pytest

from tests.exercises.solutions import LABS
from tests.oracles import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
each_lecture = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)


def number_of(path):
    return re.sub("^0", "", path.name.split("-")[0])


def is_check(cell):
    return "check" in cell.metadata.get("tags", [])


def in_view(path):
    return [cell for cell in nbformat.read(path, 4).cells if not is_check(cell)]


@pytest.mark.parametrize("path", [*NOTEBOOKS, *LABS], ids=lambda path: path.name)
def test_a_committed_notebook_reads_without_a_kernel(path):
    text = path.read_text(encoding="utf-8")
    assert path.stat().st_size <= 700_000
    assert not re.search(r"jupyter\.widget|Compiling |could not be drawn", text)
    cells = [cell for cell in nbformat.reads(text, 4).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    for cell in cells:
        for output in cell.outputs:
            assert output.output_type != "error"
            assert output.get("name") != "stderr"  # warnings would carry local paths
        if "widgets." in cell.source and not is_check(cell):
            assert "image/png" in cell.outputs[-1].data


def test_each_lecture_leads_to_the_next():
    overviews = [path.read_text("utf-8") for path in (ROOT / "README.md", NOTEBOOKS[0])]
    for path, following in zip(NOTEBOOKS, [*NOTEBOOKS[1:], NOTEBOOKS[0]], strict=True):
        cells = nbformat.read(path, 4).cells
        assert following.name in cells[-2].source + cells[-1].source, path.name
        assert path == NOTEBOOKS[0] or all(path.name in text for text in overviews)


@each_lecture
def test_the_checks_are_out_of_sight(path):
    for cell in nbformat.read(path, 4).cells:
        if is_check(cell):
            assert cell.metadata.jupyter.source_hidden and not cell.outputs
            assert cell.metadata.slideshow.slide_type == "skip" and "assert" in cell.source
        elif cell.cell_type == "code" and "assert" in cell.source:
            assert re.search("# .*agree", cell.source), cell.source


@each_lecture
def test_no_cell_in_view_needs_a_name_from_a_check(path):
    known = set(dir(builtins))
    for cell in in_view(path):
        nodes = list(ast.walk(ast.parse(cell.source))) if cell.cell_type == "code" else []
        for node in nodes:
            if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
                known.add(node.id)
            known |= {getattr(node, field, None) for field in ("name", "asname", "arg")}
        assert {node.id for node in nodes if isinstance(node, ast.Name)} <= known, cell.source


@each_lecture
def test_the_slides_skip_only_the_imports(path):
    for at, cell in enumerate(in_view(path)):
        kinds = ["skip"] if at == 1 and "import" in cell.source else []
        assert cell.metadata.slideshow.slide_type in ["slide", "subslide", "fragment", *kinds]


@each_lecture
def test_the_answer_after_a_widget_is_folded(path):
    for cell, following in pairwise(in_view(path)):
        if cell.cell_type == "code" and "widgets." in cell.source:
            assert following.source.startswith("<details>"), cell.source


@each_lecture
def test_the_stated_length_is_the_one_worked_out(path):
    notebook = nbformat.read(path, 4)
    assert lecture_length.sentence(notebook) in notebook.cells[0].source


def test_a_lecture_opens_with_what_the_guide_says_it_needs():
    guide = (ROOT / "docs" / "teaching.md").read_text("utf-8")
    needs = dict(re.findall(r"^\| (\d+b?) \|([^|]*)\|", guide, re.MULTILINE))
    for path in NOTEBOOKS:
        opening = nbformat.read(path, 4).cells[0].source.split("*Builds on:*")[1]
        linked = set(map(int, re.findall(r"\]\((\d\d)-", opening.split("*Length:*")[0])))
        assert linked == set(map(int, re.findall(r"\d+", needs[number_of(path)]))), path


def test_the_table_of_sources_names_sections_that_exist():
    headings = {
        number_of(path): {cell.source.splitlines()[0].lstrip("# ") for cell in in_view(path)}
        for path in NOTEBOOKS
    }
    text = (ROOT / "docs" / "sources.md").read_text("utf-8")
    places = re.findall(r'(\d+b?), ([^"|;\d]*"[^|;]*)', text)
    assert len(places) > 50
    for number, titles in places:
        assert set(re.findall('"(.*?)"', titles)) <= headings[number], (number, titles)
