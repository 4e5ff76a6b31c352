"""Published instances, read from the folder in TSPKIT_DATA. They are not part of the project."""

import csv
import json
import os
from pathlib import Path

import pytest

import tspkit as tk
from tests.oracles import ROOT
from tspkit.formats import _published

FOLDER = Path(os.environ.get("TSPKIT_DATA", ROOT.parent / "shared" / "benchmarks"))

pytestmark = pytest.mark.skipif(
    not FOLDER.is_dir(),
    reason="the published instances are absent: set TSPKIT_DATA to their folder",
)


@pytest.fixture(autouse=True)
def fetch_from_the_folder_only(monkeypatch):
    monkeypatch.setenv("TSPKIT_DATA", str(FOLDER))
    monkeypatch.setattr(
        _published, "_downloaded", lambda entry: pytest.skip(f"TSPKIT_DATA lacks {entry.file}")
    )


@pytest.mark.parametrize(
    ("name", "objective"),
    [
        ("dumas/n20w20.001", "distance"),
        ("dumas/n60w100.001", "distance"),
        ("dumas/n200w20.001", "distance"),
        ("dumas/n100w40.001", "makespan"),
        ("ascheuer/rbg016a", "distance"),
        ("potvin/rc_201.1", "distance"),
        ("small/n20w120s5_4", "distance"),
        ("small/n20w200s5_1", "distance"),
    ],
)
def test_known_optimum(name, objective):
    problem = tk.fetch(name)
    result = tk.solve(problem, "balas", objective=objective, progress=False)
    assert result.status == "optimal"
    assert result.cost == pytest.approx(problem.known[objective].value, abs=0.01)


@pytest.mark.parametrize("name", ["berlin52", "E-n13-k4", "P-n16-k8", "a2-16"])
def test_known_optimum_by_branch_and_cut(name):
    problem = tk.fetch(name)
    result = tk.solve(problem, "mip", progress=False)
    assert result.status == "optimal"
    assert result.cost == pytest.approx(problem.known["distance"].value, abs=0.01)


@pytest.mark.skipif(
    not (FOLDER / "known.csv").exists(), reason="TSPKIT_DATA has no known.csv with the routes"
)
@pytest.mark.exhaustive
def test_every_published_file_is_fetched_and_every_route_replays(monkeypatch):
    monkeypatch.delattr(_published, "_downloaded")  # here, a missing file is a failure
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
    names = [name for name in _published.index() if name.startswith("dumas-coordinates/")]
    assert names
    for name in names:
        assert (tk.fetch(name).dist == tk.fetch(name.replace("-coordinates", "")).dist).all()


def test_our_improvements_replay():
    records = json.loads((ROOT / "benchmarks" / "records.json").read_text("utf-8"))
    assert records
    for name, record in records.items():
        problem = tk.fetch(f"large/{name}")
        published = problem.known["distance"].value
        report = tk.check(problem, map(int, record["route"].split()))
        assert report.feasible
        assert report.distance == record["distance"] < record["published"] == published
