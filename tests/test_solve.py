import subprocess
import sys

import pytest

import tspkit as tk
from tspkit.balas import _fast


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "balsa"}, "did you mean 'balas'"),
        ({"objective": "time"}, "unknown objective"),
        ({"objective": "makespan"}, "needs a problem with time windows"),
        ({"k": 0}, "k must be at least 1"),
        ({"k": 2.5}, "k must be a whole number"),
        ({"k": "3"}, "k must be a list"),
        ({"k": [1, 2]}, "one for each of the 5"),
        ({"time_limit": -1}, "time_limit"),
        ({"timelimit": 1}, "did you mean 'time_limit'"),
        ({"memory_mb": "2GB"}, "memory_mb"),
        ({"target": float("nan")}, "target"),
        ({"seed": 0.5}, "seed"),
        ({"beam": 0}, "beam"),
        ({"order": [1, 0, 2, 3, 4]}, "order must list vertex 0"),
        ({"one_station_per_gap": True}, "unknown TSP option"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(tk.InputError, match=message):
        tk.solve(tk.generate.tsp(5), **arguments)


def test_only_problems_are_solved():
    with pytest.raises(tk.InputError, match="problem must be"):
        tk.solve("santa-catarina")


def test_k_may_leave_out_the_stations():
    problem = tk.generate.etsptw(6, stations=2, battery=283)
    costs = {tk.solve(problem, k=k).cost for k in (2, [2] * 6, [2] * 8)}
    assert len(costs) == 1


@pytest.mark.parametrize("objective", ["distance", "makespan"])
def test_no_needless_recharge(objective):
    line = [(0, 0), (2, 0), (5, 0), (4, 0)]
    problem = tk.ETSPTW(coords=line, windows=[(0, 60)] * 4, stations=[3], battery=12)
    assert tk.solve(problem, objective=objective).route.count(3) == 0
    assert tk.solve(problem.replace(battery=9), objective=objective).route.count(3) == 1


def test_a_solver_cannot_return_a_broken_route(monkeypatch):
    monkeypatch.setattr(_fast, "solve_tsp", lambda problem, request, best: best.offer([0, 0], 0))
    with pytest.raises(RuntimeError, match="never visited"):
        tk.solve(tk.generate.tsp(3), "balas")


def test_heavy_libraries_load_only_when_used():
    program = """
import sys, tspkit as tk
def loaded(): return sorted({"numba", "matplotlib", "ipywidgets", "networkx"} & set(sys.modules))
print(loaded(), tk.balas.GStar(4, 2).count_tours(), loaded())
tk.solve(tk.generate.tsptw(5))
print(loaded())
"""
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert output.splitlines() == ["[] 3 []", "['numba']"]
