import _thread
import math
import os
import random
import subprocess
import sys
import tracemalloc
from itertools import pairwise

import pytest

import tspkit as tk
from tests import oracles
from tests.clock import on_batch, pass_time
from tspkit import ils

QUICK = {"ils": {"iterations": 400}, "gils-rvnd": {"restarts": 4, "patience": 10}}
METHODS = pytest.mark.parametrize("method", QUICK)
WIDE = tk.generate.tsptw(40, width=700)


@pytest.mark.parametrize("objective", ["distance", "makespan"])
@pytest.mark.parametrize(
    ("method", "make"),
    [
        ("ils", oracles.random_tsptw),
        ("gils-rvnd", oracles.random_tsptw),
        ("ils", oracles.random_etsptw),
    ],
)
def test_tiny_optima_are_found_and_never_claimed(method, make, objective):
    statuses = set()
    for seed in range(100):
        problem = make(seed)
        effort = {"iterations": 2500} if make is oracles.random_etsptw else QUICK[method]
        result = tk.solve(problem, method, objective=objective, record=0, **effort)
        assert result.cost == pytest.approx(oracles.optimum(problem, objective)), seed
        statuses.add(result.status)
    assert statuses == {"feasible", "unknown"}


@METHODS
def test_tiny_tours(method):
    for seed in range(40):
        rng = random.Random(seed)
        problem = tk.TSP(oracles.random_matrix(rng, rng.randint(1, 7)))
        tours = oracles.restricted_tours(problem.n, [problem.n] * problem.n)
        best = min(oracles.tour_length(problem, tour) for tour in tours)
        assert tk.solve(problem, method, **QUICK[method]).cost == pytest.approx(best)


@pytest.mark.parametrize(
    "problem",
    [tk.generate.tsp(16), tk.generate.tsptw(45, width=400), tk.generate.etsptw(25, width=400)],
    ids=repr,
)
def test_the_tuned_search_reaches_a_proved_optimum(problem):
    exact = tk.solve(problem, "balas", progress=False)
    assert exact.status == "optimal"
    assert tk.solve(problem, "ils", iterations=2000).cost == pytest.approx(exact.cost)


@pytest.mark.parametrize("with_target", [False, True])
@pytest.mark.parametrize(
    ("problem", "method", "options"),
    [
        (tk.generate.tsp(150), "ils", {"iterations": 5000}),
        (tk.generate.etsptw(25, width=900), "ils", {"iterations": 1500}),
        (WIDE, "gils-rvnd", {"restarts": 7, "patience": 3}),
    ],
    ids=["tsp", "etsptw", "gils"],
)
def test_the_number_of_workers_changes_nothing(problem, method, options, with_target):
    if with_target:
        options = options | {"target": tk.solve(problem, method, **options).cost + 1e-6}
    first, *others = (
        tk.solve(problem, method, workers=workers, progress=False, **options)
        for workers in (1, 2, 5)
    )
    for other in others:
        assert (other.route, other.message) == (first.route, first.message)
        assert other.trace.steps == first.trace.steps
        assert other.trace.neighbourhoods == first.trace.neighbourhoods
        assert [each[1:] for each in other.trace.history] == [
            each[1:] for each in first.trace.history
        ]


@METHODS
def test_the_seed_matters(method):
    first, second = (tk.solve(WIDE, method, seed=seed, **QUICK[method]) for seed in (0, 1))
    assert first.trace.steps != second.trace.steps


@pytest.mark.parametrize(
    ("problem", "method", "options"),
    [
        (WIDE, "ils", {"iterations": 900, "k": 3}),
        (tk.generate.etsptw(20, width=600), "ils", {"iterations": 300}),
        (WIDE, "gils-rvnd", {"restarts": 2, "patience": 4, "k": 3}),
    ],
    ids=["ils", "electric", "gils"],
)
def test_the_trace_tells_the_whole_story(problem, method, options):
    result = tk.solve(problem, method, record=20_000, **options)
    trace = result.trace
    assert trace.steps_omitted == 0
    assert sum(step.action == "construction" for step in trace.steps) == trace.restarts > 1
    for step in trace.steps:
        report = tk.check(problem, step.route)
        assert (step.cost, step.warp == 0) == (pytest.approx(report.distance), report.feasible)
    for name, tally in trace.neighbourhoods.items():
        moves = [(a, b) for a, b in pairwise(trace.steps) if b.action == name]
        assert len(moves) == tally.moves <= tally.evaluations
        if name != "balas" or method == "gils-rvnd":
            assert tally.gain == pytest.approx(sum(max(a.cost - b.cost, 0) for a, b in moves))
            assert tally.repair == pytest.approx(sum(max(a.warp - b.warp, 0) for a, b in moves))
    for earlier, later in pairwise(trace.history):
        assert earlier.cost > later.cost
        assert earlier.seconds <= later.seconds <= result.seconds
        assert earlier.iteration <= later.iteration < trace.iterations
    assert trace.history[-1].cost == pytest.approx(result.cost)

    brief = tk.solve(problem, method, record=7, **options).trace
    assert (brief.steps, brief.steps_omitted) == (trace.steps[:7], len(trace.steps) - 7)


def test_gils_follows_the_thesis():
    problem = tk.generate.tsptw(13, width=300)
    trace = tk.solve(problem, "gils-rvnd", record=10_000).trace
    assert list(trace.neighbourhoods) == ["swap", "reinsertion", "or-opt2", "or-opt3"]
    assert trace.restarts == 10
    for restart in range(10):
        descents = {step.iteration: step for step in trace.steps if step.restart == restart}
        values = [round(step.cost + 1e6 * step.warp, 3) for step in descents.values()]
        assert len(values) - values.index(min(values)) == 12  # I_ILS is the number of customers
        end = descents[0]
        for name in trace.neighbourhoods:
            for cost, warp in ils.neighbours(problem, end.route, name).values():
                assert (warp, cost + 1e-6) >= (round(end.warp, 6), end.cost)


@pytest.mark.parametrize("name", [*ils.NEIGHBOURHOODS, "balas"])
def test_only_the_chosen_neighbourhood_moves(name):
    problem = tk.generate.tsp(15)
    trace = tk.solve(problem, "gils-rvnd", neighbourhoods={name}, **QUICK["gils-rvnd"]).trace
    assert {step.action for step in trace.steps} == {"construction", "perturbation", name}


@METHODS
@pytest.mark.parametrize("start", ["greedy", "nearest-neighbour", "cheapest-insertion", "windows"])
def test_starts(method, start):
    route = ils.construct(WIDE, start, seed=3)
    for given in (start, route):
        result = tk.solve(WIDE, method, start=given, seed=3, **QUICK[method])
        assert result.trace.steps[0].route == route


@METHODS
@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda budget: pass_time(budget, 1000), "time limit of 500 s"),
        (lambda budget: _thread.interrupt_main(), "interrupted"),
    ],
    ids=["time limit", "interrupt"],
)
def test_a_stopped_search_returns_its_best_route(monkeypatch, method, workers, action, message):
    on_batch(monkeypatch, 8, action)
    options = {"restarts": 10**9} if method == "gils-rvnd" else {}
    result = tk.solve(tk.generate.tsp(80), method, time_limit=500, workers=workers, **options)
    assert result.status == "feasible"
    assert message in result.message
    assert result.cost == pytest.approx(result.trace.history[-1].cost)


@pytest.mark.parametrize("method", [*QUICK, "auto"])
@pytest.mark.parametrize("workers", [1, 2])
def test_target(method, workers):
    result = tk.solve(tk.generate.tsp(50), method, target=650, time_limit=500, workers=workers)
    assert result.cost <= 650
    assert "target of 650" in result.message


@METHODS
def test_the_memory_budget_holds(method):
    problem = tk.generate.tsp(500)
    assert "memory budget of 5 MB" in tk.solve(problem, method, memory_mb=5).message
    tracemalloc.start()
    try:
        result = tk.solve(problem, method, memory_mb=45, target=10_000, progress=False)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert result.status == "feasible"
    assert peak <= 45e6


@METHODS
@pytest.mark.parametrize("scale", [0, 1e-7, 1e9 / 7])
def test_extreme_scales_end_and_are_solved(method, scale):
    small = tk.generate.tsptw(12, width=200)
    problem = tk.TSPTW(small.dist * scale, small.windows * scale)
    assert tk.solve(problem, method, **QUICK[method]).cost == pytest.approx(
        tk.solve(small).cost * scale, rel=1e-12, abs=0
    )


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("ils", {"iterations": 0}, "iterations must be"),
        ("ils", {"workers": 0}, "workers must be"),
        ("ils", {"k": [1, 2]}, "k must be a whole number"),
        ("ils", {"start": [0, 1, 0]}, "start must begin and end at 0"),
        ("ils", {"start": "nearest neighbor"}, "did you mean 'nearest-neighbour'"),
        ("ils", {"alpha": 0.1}, "alpha is an option of 'gils-rvnd', not of 'ils'"),
        ("auto", {"iterations": 5}, "iterations is an option of 'ils', not of 'auto'"),
        ("auto", {"workers": 1.5}, "workers must be"),
        ("gils-rvnd", {"alpha": 25}, "alpha must be at most 1"),
        ("gils-rvnd", {"alpha": []}, "alpha must hold"),
        ("gils-rvnd", {"alpha": 0.1, "start": "cheapest-insertion"}, "alpha applies only"),
        ("gils-rvnd", {"neighbourhoods": "swap"}, "must be a list"),
        ("gils-rvnd", {"neighbourhoods": ["2opt"]}, "did you mean '2-opt'"),
        ("gils-rvnd", {"neighbourhoods": ["swap"], "k": 3}, "add 'balas'"),
        ("gils-rvnd", {"patience": 0}, "patience must be"),
        ("gils-rvnd", {"record": -1}, "record must be"),
    ],
)
def test_bad_arguments_are_named(method, options, message):
    with pytest.raises(tk.InputError, match=message):
        tk.solve(tk.generate.tsp(5), method, **options)


def test_gils_has_no_battery():
    with pytest.raises(tk.InputError, match="does not solve the ETSPTW: use balas, ils"):
        tk.solve(tk.generate.etsptw(5), "gils-rvnd")


@METHODS
def test_a_feasible_start_survives_any_time_limit(method):
    route = tk.solve(WIDE, beam=50).route
    assert tk.solve(WIDE, method, start=route, time_limit=0).route == route


def test_a_late_route_is_never_the_answer():
    result = tk.solve(WIDE, "gils-rvnd", neighbourhoods=[], restarts=1, patience=1)
    assert result.trace.steps[0].warp > 0
    assert (result.status, result.route, result.cost) == ("unknown", [], math.inf)


def test_editing_a_called_function_renews_the_compiled_kernel(tmp_path):
    (tmp_path / "outer.py").write_text(
        "from inner import answer\nfrom tspkit._base.kernels import kernel\n"
        "@kernel\ndef ask():\n    return answer()\n"
    )
    for answer in ("1", "22"):
        (tmp_path / "inner.py").write_text(
            "from tspkit._base.kernels import inner_kernel\n"
            f"@inner_kernel\ndef answer():\n    return {answer}\n",
            "utf-8",
        )
        command = [sys.executable, "-c", "import outer; print(outer.ask())"]
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        assert subprocess.check_output(command, env=environment, text=True).strip() == answer
