"""What a type checker and an editor can tell a user about the interface."""

import inspect
import json
import re
import subprocess
import sys
from importlib import resources
from pkgutil import resolve_name
from typing import Literal, get_args, get_origin, get_overloads, get_type_hints

import jedi
import pytest

import tspkit as tk
from tests.oracles import ROOT
from tspkit import _methods

# Each line with a comment must be reported, with that code, and no other line.
PROGRAM = """
import io
from pathlib import Path
from typing import assert_type

import tspkit as tk

van = tk.load("santa-catarina")
assert_type(van, tk.ETSPTW)
assert_type(van.battery, float)
assert_type(van.replace(battery=90), tk.ETSPTW)
assert_type(tk.load("lift"), tk.PathDARP)
assert_type(tk.load(input()), tk.Problem)
assert_type(tk.fetch("berlin52"), tk.Problem)
assert_type(tk.read("stops.csv", battery=120, speed="40 km/h"), tk.Problem)
assert_type(tk.read(Path("A-n32-k5.vrp"), vehicles=None), tk.Problem)
assert_type(tk.read(io.StringIO()), tk.Problem)
assert_type(tk.read(io.BytesIO()), tk.Problem)
result = tk.solve(van, "balas", k=3, tuning_steps=100)
assert_type(result, tk.Result)
report = tk.check(van, result.route)
assert_type(report, tk.Report)
assert_type(report.schedule[0], tk.Stop)

tk.solve(van, tuning_steps="many")  # arg-type
tk.read("stops.csv", battery="full")  # arg-type
tk.load("nine-towns").battery  # attr-defined
"""


def named_keywords(function):
    return set(inspect.getfullargspec(function).kwonlyargs)


def test_mypy_knows_the_types_and_reports_the_mistakes():
    command = [sys.executable, "-m", "mypy", "--config-file=", "--follow-imports=silent"]
    command += ["--cache-dir=.mypy_cache/user", "-c", PROGRAM]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    reported = re.findall(r"^<string>:(\d+): error: .*\[([\w-]+)\]$", done.stdout, re.MULTILINE)
    lines = enumerate(PROGRAM.splitlines(), 1)
    marked = [(str(number), line.split("# ")[1]) for number, line in lines if "# " in line]
    assert reported == marked, done.stdout + done.stderr


def test_the_overloads_of_load_agree_with_the_data():
    *named, fallback = map(get_type_hints, get_overloads(tk.load))
    assert fallback == {"name": str, "return": tk.Problem}
    assert all(get_origin(hints["name"]) is Literal for hints in named)
    promised = [
        (name, hints["return"].__name__) for hints in named for name in get_args(hints["name"])
    ]
    files = (ROOT / "data").glob("*.json")
    found = [(file.stem, json.loads(file.read_text("utf-8"))["type"]) for file in files]
    assert sorted(promised) == sorted(found)


def test_the_types_that_a_user_meets_can_be_imported():
    problem = tk.load("nine-towns")
    report = tk.check(problem, [*range(problem.n), 0])
    assert isinstance(problem, tk.Problem)
    assert isinstance(report, tk.Report)
    assert isinstance(report.schedule[0], tk.Stop)
    assert {"Problem", "Report", "Stop"} <= set(tk.__all__)


def test_the_package_says_that_it_is_typed():
    assert resources.files("tspkit").joinpath("py.typed").is_file()


def test_solve_names_the_options_of_every_solver_and_no_others():
    options = set(_methods._OPTIONS_OF_EVERY_METHOD.split())
    for path in _methods._SOLVERS.values():
        options |= named_keywords(resolve_name(path))
    assert named_keywords(tk.solve) == options


def test_read_names_the_fields_of_every_problem_and_no_others():
    keywords = {"format", "rounding", "encoding", "decimal", "sheet", "columns", "depot", "pairs"}
    for kind in tk.TSP, tk.TSPTW, tk.ETSPTW, tk.CVRP, tk.DARP, tk.PathDARP, tk.PDTSPMS:
        keywords |= set(inspect.signature(kind).parameters)
    assert named_keywords(tk.read) == keywords


def test_read_refuses_a_misspelt_keyword_and_passes_none_on():
    with pytest.raises(tk.InputError, match="field 'batery': did you mean 'battery'"):
        tk.read(ROOT / "data" / "santa-catarina.json", batery=90)
    assert tk.read(ROOT / "data" / "santa-catarina.json", name=None).name is None


@pytest.mark.parametrize(
    ("typed", "completed"),
    [("tk.solve(p, tuning_", "tuning_steps="), ("tk.read(f, batt", "battery=")],
)
def test_jupyterlab_completes_a_keyword(typed, completed):
    completions = jedi.Interpreter(typed, [{"tk": tk}]).complete()
    assert completed in [each.name for each in completions]
