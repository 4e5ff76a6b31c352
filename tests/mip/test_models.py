"""Every model against enumeration. Without a warm start, a model has to find the route itself."""

import math
from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest

import tspkit as tk
from tests import fleet_oracles as oracles
from tspkit import mip
from tspkit._search.budget import Budget
from tspkit.mip import _separation, _timetable

MODELS = [
    (oracles.random_tsp, oracles.tsp_optimum, {"formulation": "subtour"}),
    (oracles.random_tsp, oracles.tsp_optimum, {"formulation": "mtz"}),
    (oracles.random_cvrp, oracles.cvrp_optimum, {"formulation": "capacity"}),
    (oracles.random_cvrp, oracles.cvrp_optimum, {"formulation": "mtz"}),
    (oracles.random_darp, oracles.pickup_optimum, {}),
    (oracles.random_darp, oracles.pickup_optimum, {"preprocess": False}),
    (oracles.random_darp_with_shortcuts, oracles.pickup_optimum, {}),
    (oracles.random_darp_with_shortcuts, oracles.pickup_optimum, {"preprocess": False}),
]
SEEDS = range(80)


@pytest.mark.parametrize(("make", "optimum", "options"), MODELS)
def test_the_optimum_and_every_bound(make, optimum, options):
    endings = Counter()
    for seed in SEEDS:
        problem = make(seed)
        if "preprocess" in options and problem.pairs > 3:  # too slow for a quick test
            continue
        best = optimum(problem)
        for warm_start in (False, True):
            result = tk.solve(problem, "mip", warm_start=warm_start, progress=False, **options)
            assert result.cost == pytest.approx(best), seed
            assert result.status == ("optimal" if best < math.inf else "infeasible"), seed
            assert all(each.bound <= best + 1e-6 for each in result.trace.progress), seed
        endings[result.status] += 1
        if problem.customers:
            assert mip.relaxation(problem, **options).bound <= best + 1e-6, seed
    assert endings["optimal"] >= 30
    assert endings["infeasible"] >= 8 or make is oracles.random_tsp


@pytest.mark.parametrize(("make", "optimum", "options"), MODELS[2:])
def test_the_models_prove_infeasibility_themselves(monkeypatch, make, optimum, options):
    monkeypatch.setattr("tspkit.mip._solvers._obstacle", lambda problem, request: "")
    problems = [p for p in map(make, SEEDS) if p.customers and optimum(p) == math.inf]
    assert len(problems) >= 8
    for problem in problems:
        assert tk.solve(problem, "mip", warm_start=False, **options).status == "infeasible"


@pytest.mark.parametrize("formulation", ["subtour", "mtz"])
@pytest.mark.parametrize(
    "change",
    [
        lambda dist: dist * 1e-11,
        lambda dist: dist * 1e12,
        lambda dist: dist + 1e7,
        lambda dist: dist + 1e10,
        lambda dist: np.where(dist > 18, 1e15, dist),
    ],
    ids=["tiny", "huge", "nearly equal", "too nearly equal", "forbidden arcs"],
)
def test_awkward_distances(change, formulation):
    for seed in range(20):
        problem = tk.TSP(change(oracles.random_tsp(seed).dist.clip(max=40)))
        result = tk.solve(problem, "mip", formulation=formulation, warm_start=False)
        best = oracles.tsp_optimum(problem)
        if best <= 1e8:
            assert result.status == "optimal"
            assert result.cost == pytest.approx(best, rel=1e-12, abs=0), seed
        else:
            assert result.status == "feasible" and "no finer" in result.message
            assert result.cost * (1 - 2e-8) <= result.bound <= best, seed


@pytest.mark.parametrize("formulation", ["capacity", "mtz"])
def test_an_overload_within_the_solvers_tolerance_is_refused(formulation):
    problem = tk.CVRP(coords=[(0, 0), (9, 0), (10, 0)], demands=[0, 5e7, 5e7 + 1], capacity=1e8)
    assert tk.solve(problem, formulation=formulation, warm_start=False).cost == 38


def test_a_ride_that_is_too_long_within_the_solvers_tolerance_is_refused():
    line = [(x, 0) for x in (0, 1, 2, 4, 3)]
    problem = tk.DARP(coords=line, capacity=2, service=[0, 0, 1e-7, 0, 0], max_ride=3)
    result = tk.solve(problem, warm_start=False, preprocess=False)
    assert result.cost == oracles.pickup_optimum(problem.replace(service=[0, 0, 1, 0, 0])) == 10


def test_a_clock_in_seconds_since_1970():
    for seed in range(25):
        problem = oracles.random_darp(seed)
        late = problem.replace(windows=problem.windows + 2e9)
        result = tk.solve(late, warm_start=False)
        assert result.cost == pytest.approx(oracles.pickup_optimum(problem)), seed


def test_preprocessing_keeps_every_feasible_trip_and_removes_something():
    removed = narrowed = 0
    for problem in map(oracles.random_darp, range(40)):
        table, pairs = _timetable.Timetable(problem, Budget()), min(problem.pairs, 3)
        arcs, (ready, due) = table.usable_arcs(Budget()), table.tight_windows()
        for order in oracles.orders_of(problem, range(1, pairs + 1)) if pairs else []:
            if oracles.can_drive(problem, order):
                assert set(zip((0, *order), (*order, table.end), strict=True)) <= arcs
                for stop in tk.check(problem, [0, *order, 0]).schedule[1:-1]:
                    assert ready[stop.vertex] - 1e-6 <= stop.start <= due[stop.vertex] + 1e-6
        removed += len(arcs) < 4 * problem.pairs**2 - problem.pairs
        narrowed += (ready, due) != table.finite_windows()
    assert min(removed, narrowed) >= 10


def subsets(vertices):
    return [S for size in range(1, len(vertices) + 1) for S in combinations(vertices, size)]


def test_preprocessing_needs_no_triangle_inequality():
    """Direct times in place of the fastest paths would lose arcs and times on these problems."""
    would_lose = Counter()
    for seed in SEEDS:
        problem = oracles.random_darp_with_shortcuts(seed)
        table, naive = (_timetable.Timetable(problem, Budget()) for _ in range(2))
        naive.fastest = naive.direct
        groups = subsets(table.requests)
        orders = [order for group in groups for order in oracles.orders_of(problem, group)]
        trips = [order for order in orders if oracles.can_drive(problem, order)]
        driven = {arc for trip in trips for arc in pairwise([0, *trip, table.end])}
        assert driven <= table.usable_arcs(Budget()), seed
        would_lose["arcs"] += not driven <= naive.usable_arcs(Budget())
        for trip in trips:
            assert oracles.can_drive(tightened(problem, table), trip), seed
        would_lose["times"] += not all(
            oracles.can_drive(tightened(problem, naive), trip) for trip in trips
        )
    assert min(would_lose["arcs"], would_lose["times"]) >= 20


def tightened(problem, table):
    return problem.replace(windows=list(zip(*table.tight_windows(), strict=True))[:-1])


def test_separation_reaches_the_bound_of_all_the_cuts():
    for seed in range(30):
        for problem in oracles.random_tsp(seed), oracles.random_cvrp(seed):
            if problem.customers:
                full = mip.relaxation(problem, sets=subsets(problem.customers)).bound
                assert mip.relaxation(problem).bound == pytest.approx(full)
                assert mip.relaxation(problem, "mtz").bound <= full + 1e-6


def test_edges_and_arcs_give_the_same_bound():
    for problem in tk.generate.tsp(15), tk.generate.cvrp(10):
        tilted = problem.replace(dist=problem.dist + 1e-9 * np.tri(problem.n))
        assert any(i > j for i, j in mip.relaxation(tilted).x)
        assert mip.relaxation(tilted).bound == pytest.approx(mip.relaxation(problem).bound)


def test_the_heuristic_separation_keeps_the_optimum(monkeypatch):
    monkeypatch.setattr(_separation, "MOST_FOR_ENUMERATION", 0)
    for problem in map(oracles.random_cvrp, range(40)):
        assert tk.solve(problem, warm_start=False).cost == pytest.approx(
            oracles.cvrp_optimum(problem)
        )


def test_a_connected_fractional_solution_is_separated():
    triangles = dict.fromkeys([(0, 1), (1, 2), (3, 4), (4, 5)], 1) | {(0, 2): 0.5, (3, 5): 0.5}
    assert mip.violated_subtours(triangles | {(0, 3): 0.5, (2, 5): 0.5}) in (
        [(0, 1, 2)],
        [(3, 4, 5)],
    )
    assert mip.violated_subtours({(i, (i + 1) % 5): 1 for i in range(5)}) == []


def test_the_trace_records_bounds_and_cuts():
    problem = tk.generate.cvrp(16, seed=2)
    result = tk.solve(problem, warm_start=False, progress=False)
    trace = result.trace
    _, _, cuts, bounds, costs = zip(*trace.progress, strict=True)
    assert list(bounds) == sorted(bounds) and list(costs) == sorted(costs, reverse=True)
    assert bounds[-1] == costs[-1] == pytest.approx(result.cost)
    assert mip.relaxation(problem, sets=[]).bound < trace.root_bound <= bounds[-1]
    assert trace.families == {"capacity": len(trace.cuts)} and 0 < cuts[-1] <= len(trace.cuts)


def test_the_fleet_size_is_exact_for_the_cvrp_and_a_limit_for_the_darp():
    line = [(x, 0) for x in (0, 1, 2, 3, 4)]
    assert len(tk.solve(tk.CVRP(coords=line, demands=[0] * 5, capacity=1, vehicles=3)).trips) == 3
    assert len(tk.solve(tk.DARP(coords=line, capacity=2, vehicles=3)).trips) == 1


CVRP = tk.CVRP(coords=[(0, 0), (3, 0), (6, 0), (9, 0)], demands=[0, 4, 4, 4], capacity=6)
DARP = tk.DARP(coords=[(0, 0), (3, 0), (9, 0)], loads=[2], capacity=2)


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (CVRP.replace(capacity=3), "customer 1 needs 4, more than the capacity of 3"),
        (CVRP.replace(vehicles=1), "a total demand of 12 needs at least 2 vehicles of 6, perhaps"),
        (CVRP.replace(vehicles=4), "every vehicle must go out"),
        (CVRP.replace(vehicles=2), "branch-and-cut proved that no route"),
        (DARP.replace(capacity=1), "needs 2 seats"),
        (DARP.replace(max_ride=5), "from 1+ to 1− takes at least 6, more than the limit of 5"),
        (DARP.replace(max_ride=5), "a whole route may need a higher limit still"),
        (DARP.replace(max_duration=17), "even with a vehicle to itself"),
    ],
)
def test_infeasibility_is_explained(problem, reason):
    result = tk.solve(problem)
    assert result.status == "infeasible" and reason in result.message


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tk.solve(CVRP, formulation="subtour"), "unknown CVRP formulation"),
        (lambda: tk.solve(CVRP, k=3), "k does not apply"),
        (lambda: tk.solve(CVRP, "gils-rvnd"), "does not solve the CVRP"),
        (lambda: tk.solve(CVRP, preprocess=False), "pickup and delivery models only"),
        (lambda: tk.solve(DARP, objective="makespan"), "one vehicle"),
        (lambda: tk.solve(tk.generate.tsp(4), "mip", k=3), "k does not apply"),
        (lambda: tk.ils.construct(CVRP, "greedy"), "must be a TSP or a TSPTW"),
        (lambda: mip.relaxation(tk.generate.tsptw(4)), "must be a TSP or a CVRP or a DARP"),
        (lambda: mip.relaxation(tk.generate.tsp(1)), "no customers"),
        (lambda: mip.relaxation(CVRP, "mtz", sets=[]), "no cuts for sets"),
        (lambda: mip.relaxation(CVRP, sets=[[0, 1]]), "from 1 to 3"),
        (lambda: mip.relaxation(CVRP, sets=[1, 2]), "must be a list"),
        (lambda: mip.relaxation(tk.generate.tsp(3), sets=[[0, 1, 2]]), "but not all"),
        (lambda: mip.violated_subtours([(0, 1)]), "must be a dictionary"),
        (lambda: mip.violated_subtours({(1, 1): 1}), "two different vertices"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(tk.InputError, match=message):
        call()
