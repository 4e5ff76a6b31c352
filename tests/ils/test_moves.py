"""Every quick price against a full replay, on asymmetric and infeasible routes too."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest

import tspkit as tk
from tests import oracles
from tspkit import ils
from tspkit._search.budget import Budget
from tspkit.balas._fast._reorder import best_reordering
from tspkit.ils import _moves
from tspkit.ils._fast import _neighbourhoods, _tour
from tspkit.ils._fast._network import local_search_network, places_of

OBJECTIVES = ["distance", "makespan"]


def replay(problem, route, start=None):
    """Return the distance, the time taken and the time warp, by plain simulation."""
    clock = problem.windows[0, 0] if start is None else start
    warp = max(clock - problem.windows[route[0], 1], 0)
    duration = max(problem.windows[route[0], 0] - clock, 0)
    distance, clock = 0, clock + duration - warp
    for tail, head in pairwise(route):
        leg, (ready, due) = problem.dist[tail, head] * (tail != head), problem.windows[head]
        begin = max(clock + problem.service[tail] + leg / problem.speed, ready)
        distance, duration = distance + leg, duration + begin - clock
        warp, clock = warp + max(begin - due, 0), min(begin, due)
    return distance, duration + (problem.service[route[-1]] if route[-1] else 0), warp


def price(problem, route, objective):
    distance, duration, warp = replay(problem, route)
    return (distance if objective == "distance" else problem.windows[0, 0] + duration), warp


def plain_tour(roads):
    """Outside a kernel, only a recarray has its fields as attributes."""
    tour = _tour.empty_tour(roads, 40)
    return tour._replace(stops=tour.stops.view(np.recarray))


def random_case(seed, most=11):
    rng = random.Random(seed)
    n = rng.randint(2, most)
    problem = tk.TSPTW(**oracles.random_time_fields(rng, n, horizon=rng.choice([10, 40]) * n))
    customers = rng.sample(range(1, n), n - 1)
    if seed % 2:
        customers.sort(key=lambda customer: problem.windows[customer, 1])
    return problem, [0, *customers, 0], rng


@pytest.mark.parametrize(
    ("name", "i", "j", "expected"),
    [
        ("swap", 2, 5, "153426"),
        ("reinsertion", 2, 5, "134526"),
        ("reinsertion", 5, 2, "152346"),
        ("or-opt2", 2, 4, "145236"),
        ("or-opt3", 4, 1, "456123"),
        ("2-opt", 5, 2, "154326"),
        ("swap", 3, 3, "123456"),
    ],
)
def test_what_each_move_does(name, i, j, expected):
    assert ils.neighbour([0, 1, 2, 3, 4, 5, 6, 0], name, i, j) == [0, *map(int, expected), 0]


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("name", ils.NEIGHBOURHOODS)
def test_constant_time_prices_equal_a_replay(name, objective):
    feasible = set()
    for seed in range(40):
        problem, route, _ = random_case(seed)
        prices = ils.neighbours(problem, route, name, objective)
        kind = ils.NEIGHBOURHOODS.index(name)
        assert len(prices) == _moves.neighbourhood_size(kind, len(route) - 2)
        for (i, j), quick in prices.items():
            moved = ils.neighbour(route, name, i, j)
            assert quick == pytest.approx(price(problem, moved, objective), abs=1e-5)
            assert (quick.warp == 0) == tk.check(problem, moved).feasible
            feasible.add(quick.warp == 0)
    assert feasible == {True, False}


@pytest.mark.parametrize("penalty", [0.5, 1e4])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_compiled_descent_always_takes_the_best_neighbour(objective, penalty):
    """This covers the bound that skips moves, and the table's partial renewal."""
    moves = 0
    for seed in range(40):
        problem, route, rng = random_case(seed)
        roads = local_search_network(problem, objective)
        places, table = places_of(roads, route), _neighbourhoods.empty_table(len(route))
        changed, backwards = (0, len(route)), seed % 3 > 0
        for _ in range(6):
            cost, warp = _neighbourhoods.fill_table(roads, places, table, *changed, backwards)
            assert (cost, warp) == pytest.approx(price(problem, route, objective), abs=1e-6)
            kind, value = rng.randrange(4 + backwards), cost + penalty * warp
            prices = ils.neighbours(problem, route, ils.NEIGHBOURHOODS[kind], objective)
            values = {move: cost + penalty * warp for move, (cost, warp) in prices.items()}
            i, j = _neighbourhoods.best_move(roads, places, table, kind, penalty, value)
            assert values.get((i, j), value) == pytest.approx(
                min(value, *values.values(), value), abs=0.02
            )
            if i != j:
                move, moves = _moves.move_at(kind, i, j), moves + 1
                places, changed = _moves.applied(places, move), (move.a, move.d)
                route = roads.vertex[places].tolist()
    assert moves > 50


def test_a_segment_predicts_every_start_time():
    for seed in range(100):
        problem, route, rng = random_case(seed)
        visits = route[1 : rng.randint(2, len(route))]
        segment = ils.segment(problem, visits)
        for start in np.linspace(0, 300, 13):
            wait, late = max(segment.earliest - start, 0), max(start - segment.latest, 0)
            expected = segment.distance, segment.duration + wait, segment.warp + late
            assert replay(problem, visits, start) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_tuned_search_prices_any_change_as_check_does(objective):
    feasible = set()
    for seed in range(150):
        rng = random.Random(seed)
        problem = oracles.random_etsptw(seed) if seed % 3 else random_case(seed)[0]
        roads = local_search_network(problem, objective)
        stations = list(range(roads.end + 1, len(roads.vertex)))
        places = [0, *range(1, roads.end), roads.end]
        tour, fresh = plain_tour(roads), plain_tour(roads)
        _tour.load(roads, tour, np.array(places))
        for _ in range(12):
            start, stop = sorted(rng.randint(1, len(places) - 1) for _ in range(2))
            patch = [place for place in places[start:stop] if place < roads.end]
            patch += rng.choices(stations, k=rng.randint(0, 2)) if stations else []
            rng.shuffle(patch)
            places[start:stop] = patch
            quick = _tour.price(roads, tour, start, stop, np.array(patch, int), math.inf)
            _tour.replace(roads, tour, start, stop, np.array(patch, int))
            _tour.load(roads, fresh, np.array(places))
            assert quick == pytest.approx(_tour.finish(roads, fresh), abs=1e-9)
            assert quick == pytest.approx(_tour.finish(roads, tour), abs=1e-9)
            report = tk.check(problem, roads.vertex[places])
            assert report.feasible == (_tour.excess(quick) == 0)
            if report.feasible:
                assert _tour.cost(roads, quick) == pytest.approx(getattr(report, objective))
            feasible.add(report.feasible)
    assert feasible == {True, False}


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_balas_neighbourhood_holds_the_best_reordering(objective):
    for seed in range(60):
        problem, route, rng = random_case(seed, most=7)
        k = rng.randint(1, 4)
        tours = oracles.restricted_tours(problem.n, [1] + [k] * problem.n)
        routes = [[*(route[index] for index in tour), 0] for tour in tours]
        reports = [tk.check(problem, each) for each in routes]
        best = min([getattr(each, objective) for each in reports if each.feasible] or [math.inf])
        assert best_reordering(
            problem, objective, route, k, math.inf, Budget()
        ).cost == pytest.approx(best)
        plain = best_reordering(tk.TSP(problem.dist), "distance", route, k, math.inf, Budget())
        assert plain.cost == pytest.approx(min(each.distance for each in reports))


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_charging_stops_are_placed_optimally(objective):
    found = 0
    for seed in range(150):
        problem = oracles.random_etsptw(seed)
        if problem.customers:
            order = (0, *sorted(problem.customers, key=lambda city: problem.windows[city, 1]))
            placed = best_reordering(problem, objective, [*order, 0], 1, math.inf, Budget())
            assert placed.cost == pytest.approx(
                oracles.optimum(problem, objective, allowed=order.__eq__)
            )
            found += bool(placed.route)
    assert found > 20


def test_a_double_bridge_always_changes_the_route():
    rng, most_arcs = random.Random(0), 0
    for customers in [2, 3, 4, 9, 50] * 40:
        route = np.arange(customers + 2)
        kicked = _moves.applied(route, _moves.double_bridge(customers, rng)).tolist()
        assert sorted(kicked) == route.tolist() != kicked
        assert (kicked[0], kicked[-1]) == (0, customers + 1)
        most_arcs = max(most_arcs, sum(b != a + 1 for a, b in pairwise(kicked)))
    assert most_arcs == 4


def test_greedy_chooses_among_the_nearest_share():
    problem = tk.generate.tsp(41)
    assert ils.construct(problem, alpha=0) == ils.construct(problem, "nearest-neighbour")
    firsts = {ils.construct(problem, alpha=0.1, seed=seed)[1] for seed in range(60)}
    assert firsts == set(np.argsort(problem.dist[0])[1:5])


def test_cheapest_insertion():
    problem = tk.TSP(coords=[(0, 0), (1, 0), (9, 0), (9, 5), (0, 2)])
    assert ils.construct(problem, "cheapest-insertion") in ([0, 1, 2, 3, 4, 0], [0, 4, 3, 2, 1, 0])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ils.neighbour([0, 1, 2, 0], "swop", 1, 2), "did you mean 'swap'"),
        (lambda: ils.neighbour([0, 1, 2, 0], "swap", 0, 2), "i must be from 1 to 2"),
        (lambda: ils.neighbour([0, 1, 2, 0], "or-opt3", 1, 1), "too few customers"),
        (lambda: ils.neighbours(tk.generate.tsp(4), [0, 1, 2, 0], "swap"), "every customer once"),
        (lambda: ils.neighbours(tk.generate.etsptw(2), [0, 1, 0], "swap"), "battery"),
        (lambda: ils.segment(tk.generate.tsp(4), [1]), "must have time windows"),
        (lambda: ils.segment(tk.generate.tsptw(4), []), "at least one vertex"),
        (lambda: ils.construct(tk.generate.tsp(4), "windows"), "must have time windows"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(tk.InputError, match=message):
        call()
