"""Searches that are cut short, and problems without a route."""

import _thread
import math
import os
import subprocess
import sys
import tracemalloc

import pytest

import tspkit as tk
from tests import oracles
from tests.clock import on_batch, pass_time
from tspkit import balas

HARD = {
    "tsp": (tk.generate.tsp(60), {"k": 40}),
    "tsptw": (tk.generate.tsptw(60, width=2500), {}),
    "etsptw": (tk.generate.etsptw(40, width=3000), {}),
    "sweep": (tk.generate.tsp(400), {"k": 14}),
}


@pytest.mark.parametrize("name", HARD)
@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda budget: pass_time(budget, 1000), "time limit of 500 s"),
        (lambda budget: _thread.interrupt_main(), "interrupted"),
    ],
    ids=["time limit", "interrupt"],
)
def test_a_stopped_search_returns_its_best_route(monkeypatch, name, action, message):
    problem, options = HARD[name]
    on_batch(monkeypatch, 10 if name == "sweep" else 75, action)
    result = tk.solve(problem, "balas", time_limit=500, progress=False, **options)
    assert result.status == "feasible"
    assert message in result.message
    assert result.bound < result.cost
    assert tk.check(problem, result.route).distance == result.cost
    if "k" in options:
        assert not balas.broken_pairs(balas.to_tour(result.route), options["k"])


def test_no_time_at_all():
    result = tk.solve(HARD["tsptw"][0], time_limit=0)
    assert (result.status, result.route, result.cost) == ("unknown", [], math.inf)


@pytest.mark.parametrize("name", HARD)
def test_the_memory_budget_holds(name):
    problem, options = HARD[name]
    tk.solve(problem, k=2, beam=2)  # loading compiled code is not part of a search
    tracemalloc.start()
    try:
        result = tk.solve(problem, "balas", memory_mb=20, progress=False, **options)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert result.status == "feasible"
    assert "memory budget of 20 MB" in result.message
    assert peak <= 20e6


def test_target():
    problem = HARD["tsptw"][0]
    result = tk.solve(problem, target=1e6)
    assert result.status == "feasible"
    assert "target" in result.message


def test_a_beam_names_itself():
    result = tk.solve(HARD["tsp"][0], beam=10)
    assert result.status == "feasible"
    assert "a beam of 10" in result.message
    assert max(result.trace.layer_sizes) == 10


@pytest.mark.parametrize("progress", [True, False])
def test_long_runs_show_progress(monkeypatch, capsys, progress):
    on_batch(monkeypatch, 2, lambda budget: pass_time(budget, 2))
    tk.solve(tk.generate.tsptw(10), progress=progress)
    assert ("layer" in capsys.readouterr().err) == progress


def test_compiling_announces_itself_and_happens_once(tmp_path):
    program = "import tspkit as tk; print(tk.solve(tk.generate.tsp(6), time_limit=0.5).status)"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (
        subprocess.run(
            [sys.executable, "-c", program], env=environment, capture_output=True, text=True
        )
        for _ in range(2)
    )
    assert first.stdout == second.stdout == "optimal\n"
    assert first.stderr.count("Compiling") == 1
    assert "Compiling" not in second.stderr


LINE = [(0, 0), (10, 0), (-10, 0)]


@pytest.mark.parametrize(
    ("windows", "reason"),
    [
        ([(0, 99), (0, 5), (0, 99)], "customer East cannot be reached before 10"),
        ([(0, 50), (0, 99), (45, 99)], "after customer West the vehicle cannot be back before 55"),
        ([(0, 99), (10, 15), (10, 15)], "customers East and West clash"),
        ([(0, 39), (0, 39), (0, 39)], "every route misses a window"),
    ],
)
def test_why_the_windows_fail(windows, reason):
    result = tk.solve(tk.TSPTW(coords=LINE, windows=windows, names=["Home", "East", "West"]))
    assert result.status == "infeasible"
    assert reason in result.message


def test_why_the_battery_fails():
    coords = [(0, 0), (50, 0), (40, 0)]
    problem = tk.ETSPTW(coords=coords, windows=[(0, 999)] * 3, stations=[2], battery=39)
    assert tk.solve(problem).message == (
        "customer 1 is out of reach with a battery below 40, and a whole route may need more"
    )
    assert tk.solve(problem.replace(battery=40)).route == [0, 2, 1, 2, 0]


def test_a_bound_that_is_not_enough_says_so():
    van = tk.load("santa-catarina")
    message = tk.solve(van.replace(battery=79)).message
    assert message.endswith("a battery below 80, and a whole route may need more")
    statuses = [tk.solve(van.replace(battery=battery)).status for battery in (80, 83.9, 84)]
    assert statuses == ["infeasible", "infeasible", "optimal"]

    early, later = (tk.TSPTW(coords=LINE, windows=[(0, due)] * 3) for due in (19, 20))
    assert tk.solve(early).message.endswith(
        "before 20, and the depot closes at 19; a whole route may take longer still"
    )
    assert tk.solve(later).status == "infeasible"


def test_the_stated_least_battery_is_a_true_bound():
    checked = 0
    for seed in range(200):
        problem = oracles.random_etsptw(seed)
        message = tk.solve(problem.replace(battery=0)).message
        if "a battery below " in message:
            least = float(message.split("battery below ")[1].split(",")[0])
            assert oracles.optimum(problem.replace(battery=round(least - 0.001, 3))) == math.inf
            checked += 1
    assert checked > 50
