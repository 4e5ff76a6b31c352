"""The proof gap and the reference gap: their values, their relation, and their names."""

import re
from dataclasses import replace

import nbformat
import pytest

import tspkit as tk
from tests.oracles import ROOT
from tspkit import plot, widgets
from tspkit.compare import gap as reference_gap

DAY = tk.load("busy-day")


def test_an_optimal_route_can_have_a_large_proof_gap() -> None:
    result = tk.solve(DAY, "gils-rvnd")
    assert result.cost == tk.solve(DAY).cost
    for text in repr(result), result._repr_html_():
        assert "424, so the optimum is between 424 and 541 (proof gap 21.6%)" in text
    assert "bound:    541 (proof gap 0.0%)\n" in repr(replace(result, bound=541))
    assert "bound:    424\n" in repr(replace(result, status="unknown", route=[]))


def test_what_a_proof_gap_allows() -> None:
    share = replace(tk.solve(DAY, "gils-rvnd"), cost=100, bound=80).gap / 100
    allowed = [reference_gap(100, optimum) for optimum in range(80, 101)]
    assert (share, min(allowed), max(allowed)) == (0.2, 0, 25)
    assert max(allowed) == pytest.approx(100 * share / (1 - share))


def test_a_comparison_names_the_reference_gap() -> None:
    table = tk.compare(DAY, "gils-rvnd", 1, progress=False)
    texts = [repr(table), table._repr_html_(), widgets.Configurations(DAY)._sentence]
    texts += [draw(table).get_ylabel() for draw in (plot.convergence, plot.gaps)]
    assert all("reference gap" in text for text in texts)


@pytest.mark.parametrize("number", ["06", "08", "12", "13", "15"])
def test_a_lecture_says_which_gap_it_means(number: str) -> None:
    (path,) = (ROOT / "notebooks").glob(f"{number}-*.ipynb")
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "markdown":
            before = re.findall(r"(\w+)\W+gaps?\b", cell.source.lower())
            assert set(before) <= {"proof", "reference", "two", "which"}, cell.source
