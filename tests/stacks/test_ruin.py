"""Ruin and recreate, plain and compiled, against enumeration and against each other."""

import _thread
import math
import random
from itertools import combinations_with_replacement, product

import numpy as np
import pytest

import tspkit as tk
from tests import stack_oracles as oracles
from tests.clock import on_batch, pass_time
from tspkit import stacks
from tspkit.stacks import _insertion, _truck

TRUCKS = [oracles.random_truck(seed) for seed in range(70)]


def ruined_trucks():
    """Yield a truck, a plan that lacks one item, and that item."""
    for seed in range(80):
        truck = oracles.random_truck(seed, pairs=4)
        if not stacks.obstacle(truck):
            rng, plan = random.Random(seed), stacks.TruckPlan([0, 0], {})
            for item in rng.sample(range(1, 5), 4):
                way = rng.choice(list(stacks.insertions(truck, plan, item)))
                plan = way.applied(truck, plan, item)
            item = rng.randint(1, 4)
            yield (
                truck,
                stacks.without(truck, plan, [item]),
                item,
            )


def test_the_insertions_are_exactly_the_feasible_ones():
    for truck, plan, item in ruined_trucks():
        listed = {way[1:]: way.extra for way in stacks.insertions(truck, plan, item)}
        before = sum(truck.dist[plan.route[:-1], plan.route[1:]])
        legs = combinations_with_replacement(range(len(plan.route) - 1), 2)
        for stack, (i, j) in product(range(1, min(truck.stacks, 4) + 1), legs):
            report = tk.check(truck, *stacks.Insertion(0, stack, i, j).applied(truck, plan, item))
            assert report.feasible == ((stack, i, j) in listed)
            if report.feasible:
                assert report.distance == pytest.approx(before + listed[stack, i, j])


def test_the_compiled_insertion_is_the_cheapest():
    for truck, plan, item in ruined_trucks():
        route, on = (
            np.array(plan.route),
            np.array([0, *(plan.loading.get(i, 0) - 1 for i in range(1, 5))]),
        )
        if truck.stacks < 4:
            compiled, route = _truck.truck_for(truck), np.resize(route, 10)
            _insertion.insert(compiled, route, 8, on, item, _insertion.scratch_for(compiled))
            report = tk.check(truck, route, dict(enumerate((on[1:] + 1).tolist(), 1)))
            plain = min(stacks.insertions(truck, plan, item)).applied(truck, plan, item)
            assert report.feasible
            assert report.distance == pytest.approx(tk.check(truck, *plain).distance)


def test_both_searches_reach_nearly_every_optimum():
    missed = 0
    for truck in TRUCKS:
        best, result = oracles.optimum(truck), tk.solve(truck, "lns", iterations=500)
        if best == math.inf:
            assert result.status == "infeasible"
            with pytest.raises(tk.InputError, match="no route exists"):
                stacks.ruin_and_recreate(truck)
            continue
        report = tk.check(truck, *stacks.ruin_and_recreate(truck, iterations=60))
        assert report.feasible and min(report.distance, result.cost) >= best - 1e-9
        assert result.status == ("feasible" if truck.pairs else "optimal")
        missed += (result.cost > best + 1e-9) + (report.distance > best + 1e-9)
    assert missed <= 10  # of 140: a greedy insertion cannot build every route


def test_the_seed_decides_the_route():
    truck = tk.generate.pdtspms(30, kind="C2")
    first, again, other = (
        tk.solve(truck, "lns", iterations=300, seed=seed, time_limit=limit)
        for seed, limit in [(1, None), (1, 500), (2, None)]
    )
    assert first.route == again.route != other.route
    assert "300 iterations" in first.message


def test_a_target_ends_the_search():
    truck = tk.generate.pdtspms(30)
    target = 1.1 * tk.solve(truck, "lns", iterations=2000).cost
    result = tk.solve(truck, "lns", target=target, time_limit=500)
    assert result.cost <= target and "target" in result.message


@pytest.mark.parametrize("method", ["lns", "auto"])
@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda budget: pass_time(budget, 1000), "time limit of 500 s"),
        (lambda budget: _thread.interrupt_main(), "interrupted"),
    ],
)
def test_a_stopped_search_has_a_route(monkeypatch, method, action, message):
    on_batch(monkeypatch, 3, action)
    result = tk.solve(tk.generate.pdtspms(40), method, time_limit=500, progress=False)
    assert result.status == "feasible" and message in result.message


@pytest.mark.parametrize("method", ["auto", "dp", "mip"])
def test_the_exact_methods_start_from_its_route(method):
    truck = tk.generate.pdtspms(9, kind="C2", seed=1)
    first = tk.solve(truck, "lns")
    assert tk.solve(truck, method, target=first.cost).route == first.route


def test_missing_roads_are_avoided():
    truck = tk.generate.pdtspms(6)
    route, dist = tk.solve(truck).route, truck.dist.copy()
    dist[route[:-1], route[1:]] = np.inf
    closed = truck.replace(dist=dist)
    assert tk.solve(closed, "lns").cost == pytest.approx(tk.solve(closed, "mip").cost)
    assert tk.solve(closed, "dp").status == "optimal"
    with pytest.raises(tk.InputError, match="a road is missing"):
        stacks.ruin_and_recreate(closed)
