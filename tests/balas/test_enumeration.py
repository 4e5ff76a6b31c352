"""The solvers against enumeration."""

import csv
import json
import math
import random
from collections import Counter

import numpy as np
import pytest

import tspkit as tk
from tests import oracles
from tests.oracles import CASES
from tspkit import balas
from tspkit.balas._fast import _layers, _passes, _restricted, _solvers

EXPECTED = list(csv.DictReader((CASES / "expected.csv").read_text("utf-8").splitlines()))


def assert_proved(result, optimum):
    assert result.status == ("optimal" if optimum < math.inf else "infeasible")
    assert result.cost == pytest.approx(optimum)
    assert result.bound == result.cost


def assert_honest(result, optimum):
    assert result.bound <= optimum + 1e-9
    assert result.cost >= optimum - 1e-9
    if result.status in ("optimal", "infeasible"):
        assert_proved(result, optimum)


@pytest.fixture(params=["usual sizes", "tiny beams and buffers"])
def sizes(request, monkeypatch):
    """Tiny problems never fill a beam or a buffer of the usual size."""
    if request.param != "usual sizes":
        monkeypatch.setattr(_passes, "_FIRST_BEAM", 1)
        monkeypatch.setattr(_passes, "_BEAM_GROWTH", 2)
        monkeypatch.setattr(_passes, "_EASY_WIDTH", 2)
        monkeypatch.setattr(_passes, "_FIRST_GUIDED_BEAM", 1)
        monkeypatch.setattr(_solvers, "_LARGEST_TEMPLATE", 2)
        monkeypatch.setattr(_solvers, "_FIRST_TOUR_K", 1)
        monkeypatch.setattr(_layers, "_BUFFER_LABELS", 1)
        monkeypatch.setattr(_layers, "_LABELS_PER_BATCH", 3)
        monkeypatch.setattr(_restricted, "_MOST_LAYERS_PER_BATCH", 2)


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"] + row["options"])
def test_expected_cases(row):
    options = json.loads(row["options"])
    result = tk.solve(tk.read(CASES / row["file"]), **options)
    if "k" in options:
        assert (result.status, result.cost) == ("feasible", float(row["optimum"]))
    else:
        assert_proved(result, float(row["optimum"].replace("infeasible", "inf")))


def test_restricted_tsp(sizes):
    for seed in range(150):
        rng = random.Random(seed)
        n = rng.randint(1, 8)
        problem = tk.TSP(oracles.random_matrix(rng, n))
        k = rng.choice([[rng.randint(1, n)] * n, [rng.randint(1, n) for _ in range(n)]])
        tours = oracles.restricted_tours(n, k)
        shortest = min(oracles.tour_length(problem, tour) for tour in tours)
        result = tk.solve(problem, "balas", k=k)
        assert result.cost == pytest.approx(shortest), seed
        assert tuple(result.route[:-1]) in tours
        assert (result.status == "optimal") == (len(tours) == math.factorial(n - 1))
        graph = balas.GStar(n, k)
        assert graph.shortest_paths(problem)[graph.sink][0] == pytest.approx(shortest)


def test_k_counts_along_the_given_order():
    problem = tk.generate.tsp(8, seed=3)
    order = [0, 5, 2, 7, 1, 3, 6, 4]
    renumbered = tk.TSP(coords=problem.coords[order])
    assert tk.solve(problem, k=1, order=order).route == [*order, 0]
    assert tk.solve(problem, k=3, order=order).cost == pytest.approx(tk.solve(renumbered, k=3).cost)


def test_sweep_and_labels_agree_on_a_long_tour():
    problem = tk.generate.tsp(300, seed=1)
    swept, labelled = tk.solve(problem, k=6), tk.solve(problem, k=6, beam=10**6)
    assert swept.trace.layer_sizes == []
    assert labelled.cost == pytest.approx(swept.cost)


def test_coordinates_need_no_matrix():
    problem = tk.generate.tsp(30_000)
    result = tk.solve(problem, k=3, memory_mb=20)
    assert "k = 3" in result.message
    assert result.cost < tk.check(problem, [*range(problem.n), 0]).distance
    assert "dist" not in vars(problem)


@pytest.mark.parametrize("objective", ["distance", "makespan"])
@pytest.mark.parametrize("make", [oracles.random_tsptw, oracles.random_etsptw])
def test_windows_and_battery(make, objective, sizes):
    statuses = Counter()
    for seed in range(250):
        problem = make(seed)
        result = tk.solve(problem, objective=objective)
        assert_proved(result, oracles.optimum(problem, objective))
        statuses[result.status] += 1
    assert min(statuses["optimal"], statuses["infeasible"]) >= 25


@pytest.mark.parametrize("make", [oracles.random_tsptw, oracles.random_etsptw])
def test_plain_label_program(make):
    for seed in range(150):
        problem = make(seed)
        finished = balas.pareto_labels(problem).get((frozenset(problem.customers), 0), [])
        cheapest = min((label.cost for label in finished), default=math.inf)
        assert cheapest == pytest.approx(tk.solve(problem).cost), seed
        for label in finished:
            report = tk.check(problem, label.route)
            assert report.feasible
            assert (report.distance, report.makespan) == pytest.approx((label.cost, label.time))


@pytest.mark.parametrize("make", [oracles.random_tsptw, oracles.random_etsptw])
def test_k_and_beams_are_honest(make):
    lost = Counter()
    for seed in range(150):
        problem = make(seed)
        optimum = oracles.optimum(problem)
        for name, value in [("k", 1), ("k", 2), ("beam", 1), ("beam", 4)]:
            result = tk.solve(problem, **{name: value})
            assert_honest(result, optimum)
            lost[name] += result.cost > optimum + 1e-9
    assert min(lost.values()) > 0


@pytest.mark.parametrize("make", [oracles.random_tsptw, oracles.random_etsptw])
def test_k_gives_the_best_route_that_respects_it(make):
    for seed in range(100):
        problem = make(seed)
        order = balas.window_order(problem)

        def respects_k(served, order=order):
            return oracles.respects([order.index(city) for city in served], [2] * len(order))

        expected = oracles.optimum(problem, allowed=respects_k)
        assert tk.solve(problem, k=2).cost == pytest.approx(expected), seed


def test_one_station_per_gap_is_exact_for_its_own_rule():
    for seed in range(150):
        problem = oracles.random_etsptw(seed)
        result = tk.solve(problem, one_station_per_gap=True)
        assert result.cost == pytest.approx(oracles.optimum(problem, longest_chain=1)), seed
        assert result.status != "optimal"
        assert_honest(result, oracles.optimum(problem))


def test_dominance_without_time_never_claims_a_proof():
    for seed in range(100):
        problem = oracles.random_etsptw(seed)
        result = tk.solve(problem, dominance_without_time=True)
        assert result.status != "optimal"
        assert_honest(result, oracles.optimum(problem))


@pytest.mark.parametrize(
    ("case", "shortcut", "cost"),
    [
        ("tsptw-needs-time-in-label", "dominance_without_time", 164),
        ("etsptw-needs-time-in-label", "dominance_without_time", 107),
        ("etsptw-two-stations-in-a-row", "one_station_per_gap", 114),
    ],
)
def test_shortcuts_lose_the_optimum(case, shortcut, cost):
    result = tk.solve(tk.read(CASES / f"{case}.json"), **{shortcut: True})
    assert (result.status, result.cost) == ("feasible", cost)


def long_problem(n, seed, roamer):
    """Customer c is due around time 10 c. The roamer may be served at any time."""
    rng = np.random.RandomState(seed)
    windows = np.array([(10 * c, 10 * c + (13 if c % 16 == 15 else 4)) for c in range(n)])
    windows[0] = windows[roamer] = (0, 10 * n + 20)
    return {"dist": rng.randint(1, 9, (n, n)), "windows": windows}


@pytest.mark.parametrize(("n", "roamer", "k"), [(66, 1, 65), (70, 40, 40), (135, 1, 134)])
def test_more_than_64_vertices(n, roamer, k):
    problem = tk.TSPTW(**long_problem(n, seed=n, roamer=roamer))
    optimum = oracles.optimum(problem)
    assert optimum < math.inf
    assert_proved(tk.solve(problem), optimum)
    in_given_order = tk.solve(problem, order=range(n))
    assert_proved(in_given_order, optimum)
    assert max(in_given_order.trace.k) == k


def test_more_than_64_vertices_with_a_battery():
    fields = long_problem(70, seed=1, roamer=69)
    problem = tk.ETSPTW(**fields, stations=[69], battery=60, recharge_time=0.01)
    finished = balas.pareto_labels(problem)[frozenset(problem.customers), 0]
    result = tk.solve(problem)
    assert_proved(result, min(label.cost for label in finished))
    assert result.route.count(69) >= 3


def test_rounding_does_not_close_a_window_or_empty_the_battery():
    dist = [[0, 0.1, 9], [9, 0, 0.2], [0.3, 9, 0]]
    problem = tk.ETSPTW(dist, [(0, 0.6), (0, 0.1), (0, 0.3)], stations=[], battery=0.6)
    assert_proved(tk.solve(problem), 0.6)
    assert tk.solve(problem.replace(battery=0.599999)).status == "infeasible"
