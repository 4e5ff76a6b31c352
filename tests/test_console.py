"""Output for a console that has only a Windows code page."""

import pytest

from tests.processes import run_python

COMMAND = "import sys, tspkit._cli as cli; sys.exit(cli.main(sys.argv[1:]))"


@pytest.mark.parametrize(("encoding", "arrow"), [("cp1252", "->"), ("cp437", "->"), ("utf-8", "→")])
def test_the_command_loses_nothing(tmp_path, encoding, arrow):
    (file := tmp_path / "stops.csv").write_text("name,x,y\nJosé,0,0\nŁuk,3,4\n", "utf-8")
    solved = run_python(COMMAND, "solve", file, encoding=encoding)
    name = "Łuk" if encoding == "utf-8" else r"\u0141uk"
    assert f"José {arrow} {name} {arrow} José" in solved.stdout
    checked = run_python(COMMAND, "check", file, f"0 {arrow} 1 {arrow} 0", encoding=encoding)
    assert checked.stdout.startswith("feasible")


def test_a_script_can_print_what_it_gets():
    program = """
import tspkit as tk
truck = tk.generate.pdtspms(1)
def route_length(dist, route): return 0
print(tk.solve(truck, "dp"), tk.check(truck, [0, 2, 1, 0]), tk.balas.Node(1, 1), sep="\\n")
print(tk.exercises.check(route_length))
"""
    run = run_python(program, encoding="cp1252")
    assert run.returncode == 0, run.stderr
    for text in "0 -> 1+ -> 1- -> 0", "1- is visited before 1+", "(1, 1, {}, {})", "x route_length":
        assert text in run.stdout
