import random

import pytest

import tspkit as tk
from tests import fleet_oracles as oracles

LINE = [(x, 0) for x in (0, 1, 2, 3, 4)]
CVRP = tk.CVRP(coords=LINE, demands=[0, 1, 2, 3, 4], capacity=6)
DARP = tk.DARP(coords=LINE, loads=[1, 2], capacity=3, vehicles=2)


@pytest.mark.parametrize(
    ("problem", "route", "violation"),
    [
        (CVRP, [0, 1, 2, 0, 3, 4, 0], "from 0 to 3 carries 7, above the capacity of 6"),
        (CVRP, [0, 1, 2, 0, 3, 0], "4 is never visited"),
        (CVRP, [1, 2, 0, 3, 0, 4, 0], "must start and end at 0"),
        (CVRP.replace(vehicles=3), [0, 1, 4, 0, 0, 2, 3, 0], "uses 2 vehicles, but exactly 3"),
        (DARP.replace(vehicles=1), [0, 1, 3, 0, 2, 4, 0], "but the fleet has 1"),
        (DARP, [0, 3, 1, 0, 2, 4, 0], "1− is visited by a vehicle that has not been to 1+"),
        (DARP, [0, 1, 0, 2, 4, 3, 0], "1− is visited by a vehicle that has not been to 1+"),
        (DARP.replace(capacity=2), [0, 1, 2, 3, 4, 0], "from 2+ to 1− carries 3"),
        (DARP.replace(max_ride=[3, 9]), [0, 1, 2, 4, 3, 0], "from 1+ to 1− within 3"),
        (DARP.replace(max_duration=7), [0, 1, 2, 3, 4, 0], "the trip to 1+ within 7"),
        (DARP.replace(windows=[(0, 7)] * 5), [0, 1, 2, 3, 4, 0], "0 is reached at 8"),
        (tk.PathDARP([(1, 3), (2, 4)], 1), [0, 1, 2, 3, 4, 0], "carries 2"),
        (tk.PathDARP([(1, 3), (2, 4)], 1), [0, 1, 3, 0, 2, 4, 0], "the fleet has 1"),
    ],
)
def test_each_rule(problem, route, violation):
    (found,) = tk.check(problem, route).violations
    assert violation in found


def test_each_vehicle_has_its_own_clock_and_load():
    report = tk.check(CVRP, [0, 1, 4, 0, 2, 3, 0])
    assert (report.feasible, report.distance, report.makespan) == (True, 14, 8)
    assert [stop.load for stop in report.schedule] == [5, 4, 0, 5, 3, 0, 0]
    assert report.schedule[3][:4] == (0, 8, 0, 0)


def test_a_pickup_is_put_off_to_shorten_the_ride():
    windows = [(0, 99), (0, 99), (0, 99), (50, 60), (0, 99)]
    problem = DARP.replace(windows=windows, service=[0, 1, 1, 1, 1], max_ride=5, max_duration=20)
    report = tk.check(problem, [0, 1, 2, 3, 4, 0])
    assert report.feasible
    assert [stop.start for stop in report.schedule] == [37, 44, 46, 50, 52, 57]


def test_timetables_against_negative_cycles():
    verdicts = []
    for seed in range(150):
        problem = oracles.random_darp(seed)
        orders = list(oracles.orders_of(problem, range(1, problem.pairs + 1)))
        for order in random.Random(seed).choices(orders, k=8) if problem.pairs else []:
            verdicts.append(tk.check(problem, [0, *order, 0]).feasible)
            assert verdicts[-1] == oracles.can_drive(problem, order), (seed, order)
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.9


@pytest.mark.parametrize("make", [oracles.random_cvrp, oracles.random_darp, oracles.random_lift])
def test_any_list_of_vertices_gets_a_report(make):
    for seed in range(200):
        problem, rng = make(seed), random.Random(seed)
        route = rng.choices(range(problem.n), k=rng.randint(0, 9))
        report = tk.check(problem, route)
        assert [stop.vertex for stop in report.schedule] == (route if len(route) > 1 else [])
        assert not report.feasible or sorted(filter(None, route)) == problem.customers


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: tk.CVRP(coords=LINE, capacity=1), "demands is required"),
        (lambda: CVRP.replace(demands=[1, 2, 3, 4]), "the depot included"),
        (lambda: CVRP.replace(demands=[1] * 5), "belongs to the depot"),
        (lambda: CVRP.replace(demands=[0, -1, 0, 0, 0]), r"demands\[1\]"),
        (lambda: CVRP.replace(capacity=0), "capacity must be at least"),
        (lambda: CVRP.replace(vehicles=0), "vehicles"),
        (lambda: DARP.replace(coords=LINE[:4]), "odd number"),
        (lambda: DARP.replace(loads=[1] * 5), "one per request"),
        (lambda: DARP.replace(max_ride=[1, 2, 3]), "max_ride"),
        (lambda: DARP.replace(max_ride="soon"), "max_ride"),
        (lambda: DARP.replace(max_duration=-1), "max_duration"),
        (lambda: DARP.replace(capacity=None), "capacity is required"),
        (lambda: tk.PathDARP([(1, 1)], 1), "starts and ends at 1"),
        (lambda: tk.PathDARP([(-1, 1)], 1), "requests"),
        (lambda: tk.PathDARP([1, 2], 1), "origin, destination"),
        (lambda: tk.PathDARP(3, 1), "origin, destination"),
        (lambda: tk.PathDARP([(0, 1)], 1.5), "whole number"),
    ],
)
def test_bad_fields_are_named(make, message):
    with pytest.raises(tk.InputError, match=message):
        make()
