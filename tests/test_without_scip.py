"""Where SCIP does not load, all that needs no linear program still works."""

import os

import pytest

from tests.oracles import ROOT
from tests.processes import run_python

FIRST, *OTHERS = sorted((ROOT / "notebooks").glob("0[0-4]-*.ipynb"))


@pytest.fixture
def run(tmp_path):
    (tmp_path / "pyscipopt.py").write_text("raise ImportError('libscip.so.10.0: no such file')")
    path = os.pathsep.join([str(tmp_path), str(ROOT)])
    return lambda *words, **options: run_python(*words, PYTHONPATH=path, **options)


def test_everything_imports_and_auto_gives_what_it_can(run):
    program = """
import tspkit as tk
tk.widgets, tk.plot, tk.mip, tk.exercises, tk.approx
for problem in tk.generate.tsp(8), tk.generate.pdtspms(3), tk.generate.tsp(40), tk.generate.cvrp(9):
    print(tk.solve(problem, time_limit=2).status)
print(tk.solve(problem).message)
"""
    done = run(program)
    assert done.stdout.split()[:4] == ["optimal", "optimal", "feasible", "feasible"], done.stderr
    assert "does not load" in done.stdout


def test_what_needs_it_says_so(run):
    command = "import sys, tspkit._cli as cli; sys.exit(cli.main(sys.argv[1:]))"
    done = run(command, "solve", "data/truck.json", "--method", "mip")
    (line,) = done.stderr.splitlines()
    assert done.returncode == 2 and "need SCIP" in line and "libscip" in line
    done = run("import runpy; runpy.run_module('tspkit._cli.warm_up', run_name='__main__')")
    assert done.returncode == 0 and "Lectures 7 to 12 need it" in done.stdout


@pytest.mark.parametrize(
    "lecture",
    [FIRST, *(pytest.param(file, marks=pytest.mark.exhaustive) for file in OTHERS)],
    ids=lambda file: file.stem,
)
def test_the_lectures_on_g_star_run(run, lecture):
    program = """
import sys, nbclient, nbformat
nbclient.execute(nbformat.read(sys.argv[1], 4))
"""
    done = run(program, lecture, folder=lecture.parent)
    assert done.returncode == 0, done.stderr[-2000:]
