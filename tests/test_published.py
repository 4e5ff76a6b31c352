"""A few published instances, read in place. They are not part of the project."""

import pytest

import tspkit as tk
from tests.benchmarks.published import FOLDER, known

pytestmark = pytest.mark.skipif(
    not (FOLDER / "known.csv").exists(),
    reason="the published instances are absent: set TSPKIT_DATA to their folder",
)


@pytest.mark.parametrize(
    ("prefix", "objective"),
    [
        ("tsptw/dumas/n20w20.001", "distance"),
        ("tsptw/dumas/n60w100.001", "distance"),
        ("tsptw/dumas/n200w20.001", "distance"),
        ("tsptw/dumas/n100w40.001", "makespan"),
        ("tsptw/ascheuer/rbg016a", "distance"),
        ("tsptw/potvin/rc_201.1", "distance"),
        ("etsptw/small/n20w120s5_4", "distance"),
        ("etsptw/small/n20w200s5_1", "distance"),
    ],
)
def test_known_optimum(prefix, objective):
    (row,) = known(FOLDER, prefix, objective)
    result = tk.solve(tk.read(FOLDER / row["file"]), "balas", objective=objective, progress=False)
    assert result.status == "optimal"
    assert result.cost == pytest.approx(float(row["value"]), abs=0.01)


@pytest.mark.parametrize("prefix", ["tsplib/berlin52", "cvrp/E-n13", "cvrp/P-n16", "darp/a2-16"])
def test_known_optimum_by_branch_and_cut(prefix):
    (row,) = known(FOLDER, prefix)
    result = tk.solve(tk.read(FOLDER / row["file"]), "mip", progress=False)
    assert result.status == "optimal"
    assert result.cost == pytest.approx(float(row["value"]), abs=0.01)


@pytest.mark.parametrize("prefix", ["etsptw/", "tsplib/", "cvrp/"])
def test_published_routes_replay(prefix):
    rows = [row for row in known(FOLDER, prefix) if row["route"]]
    assert len(rows) >= (6 if prefix == "cvrp/" else 10)
    for row in rows:
        report = tk.check(tk.read(FOLDER / row["file"]), map(int, row["route"].split()))
        assert (report.violations, report.distance) == ([], float(row["value"])), row["file"]
