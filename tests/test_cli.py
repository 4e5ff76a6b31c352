import csv
import io
import json
import subprocess
import sys

import pytest
from PIL import Image

import tspkit as tk
from tests.oracles import ROOT
from tspkit._cli import main

STOPS = str(ROOT / "tests" / "inputs" / "stops-excel-brazil.csv")
BAKERY = str(ROOT / "data" / "bakery.csv")
VAN = ["--battery", "60", "--recharge-time", "0.5"]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: (main(words), *capsys.readouterr())


def test_solve_then_check(run, tmp_path):
    code, out, err = run("solve", STOPS, *VAN, "--json", "--plot", "r.png", "--schedule", "s.csv")
    answer = json.loads(out)
    assert (code, err, answer["status"]) == (0, "", "optimal")
    assert answer["cost"] == pytest.approx(149.7638, abs=1e-4)
    assert Image.open("r.png").width > 600
    rows = list(csv.DictReader(io.StringIO((tmp_path / "s.csv").read_text("utf-8-sig"))))
    assert [row["name"] for row in rows] == answer["names"]
    assert (rows[0]["departure"], rows[0]["charge_out"]) == ("08:00:00", "60")
    assert float(rows[-1]["distance"]) == pytest.approx(answer["cost"])
    (tmp_path / "answer").write_text(out, "utf-8")
    for route in ["answer"], [",".join(map(str, answer["route"]))], map(str, answer["route"]):
        assert run("check", STOPS, *route, *VAN)[1].startswith("feasible: distance 149.7638")
    code, out, _ = run("check", STOPS, "0,1,0", *VAN, "--json")
    assert code == 1 and "Escola is never visited" in json.loads(out)["violations"]


def test_the_options_reach_the_solver(run):
    options = ["--method", "ils", "--objective", "makespan", "--k", "2", "--seed", "3"]
    _, out, _ = run("solve", BAKERY, "--speed", "40km/h", "--time-limit", "0.2", *options)
    assert "makespan:" in out and "time limit of 0.2 s" in out
    code, out, _ = run("solve", STOPS, "--battery", "5", "--json")
    assert (code, json.loads(out)["status"], json.loads(out)["cost"]) == (1, "infeasible", None)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "required"),
        (["solve", "absent\n.csv"], "cannot be read"),
        (["solve", STOPS], "give the --battery"),
        (["solve", BAKERY], "--speed '40 km/h'"),
        (["solve", STOPS, "--battery", "full"], "invalid float"),
        (["solve", STOPS, *VAN, "--batery", "3"], "unknown arguments"),
        (["solve", STOPS, *VAN, "--method", "magic"], "unknown method"),
        (["solve", STOPS, *VAN, "--time-limit", "nan"], "time_limit"),
        (["solve", STOPS, *VAN, "--schedule", STOPS], "would overwrite the input"),
        (["solve", STOPS, *VAN, "--plot", "no/r.png"], "folder does not exist"),
        (["solve", STOPS, *VAN, "--plot", "r.doc"], "must end in"),
        (["check", STOPS, "0,x", *VAN], "must be vertex numbers"),
        (["check", STOPS, "0,99,0", *VAN], "from 0 to 7"),
    ],
)
def test_an_error_is_one_line(run, words, message):
    code, out, err = run(*words)
    assert (code, out, err.count("\n")) == (2, "", 1) and message in err


def test_the_version():
    done = subprocess.run([sys.executable, "-m", "tspkit", "--version"], capture_output=True)
    assert (done.returncode, done.stdout.split()[0]) == (0, b"tspkit")


def test_lab_never_overwrites_a_students_work(run, tmp_path):
    assert run("lab", "course", "--copy-only")[0] == 0
    first, second, *_ = sorted((tmp_path / "course" / "notebooks").iterdir())
    first.write_text("mine")
    second.unlink()
    _, out, _ = run("lab", "course", "--copy-only")
    assert (first.read_text("utf-8"), second.exists()) == ("mine", True)
    assert f"Kept your version of {first.name}." in out


@pytest.mark.parametrize("name", ["=1+1", "+x", "-2", "@a", " =a", "\t=a", "a;=b", "a\n=b"])
@pytest.mark.parametrize("separator", ",;\t")
def test_a_schedule_holds_no_formula(name, separator):
    text = tk.solve(tk.generate.tsp(2).replace(names=["home", name])).to_csv()
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
    assert not any(cell.lstrip().startswith(("=", "+", "-", "@")) for cell in cells)
    assert list(csv.DictReader(io.StringIO(text)))[1]["name"].replace("'", "") == name


@pytest.mark.parametrize(
    ("name", "column"),
    [("parcels", "load"), ("minibuses", "start"), ("truck", "stack"), ("lift", "load")],
)
def test_the_schedule_of_each_kind_of_problem(name, column):
    result = tk.solve(tk.load(name))
    rows = list(csv.DictReader(io.StringIO(result.to_csv())))
    assert [int(row["vertex"]) for row in rows] == [v for trip in result.trips for v in trip]
    ends = {row["vehicle"]: float(row["distance"]) for row in rows}
    assert sum(ends.values()) == pytest.approx(result.cost)
    assert any(float(row[column]) for row in rows)


def test_options_for_jupyterlab_are_not_taken_for_the_folder(run, monkeypatch):
    calls = []
    monkeypatch.setattr("tspkit._cli._lab.open_course", lambda *given: calls.append(given))
    run("lab", "--port", "8889")
    assert [(folder.name, options) for folder, options in calls] == [
        ("tspkit-course", ["--port", "8889"])
    ]


def test_a_schedule_with_decimal_commas():
    text = tk.solve(tk.TSP(coords=[(0, 0), (0, 1.25)], names=["a.b", "c"])).to_csv(decimal=",")
    assert text.split()[-1] == "1;0;a.b;2,5"
