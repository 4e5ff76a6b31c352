"""A few published instances, read in place. They are not part of the project."""

import csv
import json

import pytest

import tspkit as tk
from tests.benchmarks.published import FOLDER, known
from tests.oracles import ROOT
from tspkit.formats import _published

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


def test_every_published_file_is_fetched_and_every_route_replays(monkeypatch):
    monkeypatch.setenv("TSPKIT_DATA", str(FOLDER))
    monkeypatch.delattr(_published, "_downloaded")
    with (FOLDER / "known.csv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    replayed = 0
    for name, entry in _published.index().items():
        if "/" not in name or name == "tsplib/linhp318":
            continue
        problem = tk.fetch(name)
        for row in (row for row in rows if row["file"].removesuffix(".gz") == entry.file):
            assert problem.known[row["objective"]][:2] == (float(row["value"]), row["kind"])
            if row["route"]:
                report = tk.check(problem, map(int, row["route"].split()))
                value = pytest.approx(float(row["value"]), abs=0.01)
                assert (report.violations, getattr(report, row["objective"])) == ([], value), name
                replayed += 1
    assert replayed == sum(bool(row["route"]) for row in rows)
    with pytest.raises(tk.InputError, match="FIXED_EDGES_SECTION is not supported"):
        tk.fetch("linhp318")


def test_dumas_coordinates_give_the_published_matrices():
    files = sorted((FOLDER / "tsptw" / "dumas-coordinates").iterdir())
    assert files
    for file in files:
        assert (tk.read(file).dist == tk.read(FOLDER / "tsptw" / "dumas" / file.name).dist).all()


def test_our_improvements_replay():
    records = json.loads((ROOT / "tests" / "benchmarks" / "records.json").read_text("utf-8"))
    assert records
    for name, record in records.items():
        (row,) = known(FOLDER, f"etsptw/large/{name}.")
        report = tk.check(tk.read(FOLDER / row["file"]), map(int, record["route"].split()))
        assert report.feasible
        assert report.distance == record["distance"] < record["published"] == float(row["value"])
