"""Each exercise yields (arguments, right answer), smallest input first.

The answers come from the package wherever it has them, so that this file gives few away.
"""

import math
import random
from collections.abc import Callable, Iterator
from itertools import combinations, combinations_with_replacement, permutations, product
from typing import Any

import numpy as np

from tspkit import balas, ils
from tspkit.balas._labels import Label
from tspkit.compare import gap
from tspkit.problems import ETSPTW, TSP, TSPTW
from tspkit.routes import check

Cases = Iterator[tuple[tuple[Any, ...], Any]]
EXERCISES: dict[str, Callable[[], Cases]] = {}


def _exercise(cases: Callable[[], Cases]) -> Callable[[], Cases]:
    EXERCISES[cases.__name__] = cases
    return cases


def _tours(largest: int) -> Iterator[list[int]]:
    for n in range(2, largest + 1):
        yield from balas.tours(n, k=n)


def _matrices(largest: int) -> Iterator[list[list[int]]]:
    for n, seed in product(range(2, largest + 1), range(4)):
        rng = random.Random(seed)
        yield [[rng.randint(1, 9) * (a != b) for b in range(n)] for a in range(n)]


def _routes(n: int) -> list[list[int]]:
    return [[0, *middle, 0] for middle in permutations(range(1, n))]


@_exercise
def route_length() -> Cases:
    for dist in _matrices(4):
        for route in _routes(len(dist)):
            yield (dist, route), round(check(TSP(dist), route).distance)


@_exercise
def number_of_tours() -> Cases:
    for n in range(2, 8):
        yield (n,), len(_routes(n))


@_exercise
def shortest_length() -> Cases:
    for dist in _matrices(6):
        yield (dist,), round(min(check(TSP(dist), route).distance for route in _routes(len(dist))))


@_exercise
def respects() -> Cases:
    for tour in _tours(6):
        for k in range(1, len(tour)):
            yield (tour, k), not balas.broken_pairs(tour, k)


@_exercise
def early_and_overdue() -> Cases:
    for tour in _tours(5):
        for i in range(1, len(tour) + 1):
            yield (tour, i), balas.displaced(tour, i)


@_exercise
def smallest_k() -> Cases:
    for tour in _tours(6):
        yield (tour,), next(k for k in range(1, len(tour)) if not balas.broken_pairs(tour, k))


@_exercise
def visited_cities() -> Cases:
    for node in balas.GStar(7, 4).nodes:
        yield (node.i, set(node.minus), set(node.plus)), set(node.visited)


@_exercise
def cases_along() -> Cases:
    for tour in _tours(6):
        yield (tour,), [balas.next_sets(node)[0] for node in balas.path_of(tour)[:-1]]


@_exercise
def count_paths() -> Cases:
    for n, k in product(range(2, 9), range(1, 5)):
        yield (n, k), balas.count_tours(n, k)


@_exercise
def service_starts() -> Cases:
    for n, seed in product(range(1, 5), range(10)):
        rng = random.Random(seed)
        legs = [rng.randint(1, 9) for _ in range(n)]
        ready = [rng.randint(0, 8 * n) for _ in range(n)]
        problem = TSPTW(_chain(legs), [(time, math.inf) for time in [0, *ready]])
        stops = check(problem, [*range(n + 1), 0]).schedule[1:-1]
        yield (legs, ready), [round(stop.start) for stop in stops]


@_exercise
def k_from_windows() -> Cases:
    for n in range(1, 4):
        for chosen in product([(0, 2), (2, 6), (3, 4), (5, 8)], repeat=n):
            windows = [(0, 9), *chosen]
            yield (windows,), balas.window_k(TSPTW(np.zeros((n + 1, n + 1)), windows))


@_exercise
def best_by_deadline() -> Cases:
    for size in range(1, 4):
        for labels in combinations_with_replacement([(7, 2), (5, 4), (6, 5), (3, 6)], size):
            for leg, due in product([1, 2], [4, 6, 8]):
                costs = [cost + leg for cost, time in labels if time + leg <= due]
                yield (list(labels), leg, due), min(costs, default=math.inf)


@_exercise
def leave_station() -> Cases:
    for rate, start, battery, charge, leg in product(
        [0, 0.5, 2], [0, 7], [10, 15], [10, 6], [2, 6]
    ):
        dist, windows = _chain([battery - charge, leg]), [(start, 99)] * 3
        problem = ETSPTW(dist, windows, stations=[2], battery=battery, recharge_time=rate)
        _, before, station, _ = check(problem, [0, 1, 2, 0]).schedule
        yield (round(before.departure), charge, leg, battery, rate), station.departure


@_exercise
def least_battery() -> Cases:
    for n, seed in product(range(1, 6), range(8)):
        rng = random.Random(seed)
        legs = [rng.randint(1, 9) for _ in range(n)]
        recharges = [rng.random() < 0.4 for _ in range(n - 1)] + [False]
        stations = [vertex for vertex, stops in enumerate(recharges, 1) if stops]
        problem = ETSPTW(_chain(legs), [(0, 99)] * (n + 1), stations=stations, battery=99)
        charges = [stop.charge_in or 0 for stop in check(problem, [*range(n + 1), 0]).schedule]
        yield (legs, recharges), round(99 - min(charges))


@_exercise
def undominated() -> Cases:
    pool = [(5, 5, 5), (6, 4, 5), (6, 6, 7), (6, 5, 4), (4, 5, 5), (5, 5, 6)]
    for size in range(1, 4):
        for triples in permutations(pool, size):
            labels = [Label(*triple, route=()) for triple in triples]
            kept = {b[:3] for b in labels if not any(a != b and a.dominates(b) for a in labels)}
            yield (list(triples),), kept


@_exercise
def reversed_or_opt() -> Cases:
    for customers, length in [(3, 2), (4, 1), (4, 2), (5, 3)]:
        route = [0, *range(customers, 0, -1), 0]
        for i, j in product(range(1, customers - length + 2), repeat=2):
            carried = ils.neighbour(route, ils.NEIGHBOURHOODS[length], i, j)
            yield (route, i, j, length), ils.neighbour(carried, "2-opt", j, j + length - 1)


@_exercise
def two_opt_change() -> Cases:
    for dist in _matrices(5):
        route = _routes(len(dist))[-1]
        for i, j in combinations(range(1, len(dist)), 2):
            old, new = (check(TSP(dist), r) for r in (route, ils.neighbour(route, "2-opt", i, j)))
            yield (dist, route, i, j), round(new.distance - old.distance)


@_exercise
def clock_after() -> Cases:
    for warp, (earliest, latest), t in product([0, 2], [(3, 7), (5, 5)], [5, 1, 9]):
        duration, all_warp = 10 + max(earliest - t, 0), warp + max(t - latest, 0)
        yield (10, earliest, latest, warp, t), t + duration - all_warp


@_exercise
def cheapest_insertion_step() -> Cases:
    for dist in _matrices(5):
        customer = len(dist) - 1
        for route in _routes(customer) if customer > 1 else []:
            grown = [[*route[:at], customer, *route[at:]] for at in range(1, len(route))]
            yield (dist, route, customer), min(grown, key=lambda r: check(TSP(dist), r).distance)


@_exercise
def descents_made() -> Cases:
    for size, patience in product(range(1, 7), range(1, 4)):
        for costs in product((3, 2, 1), repeat=size):
            ends = [n for n in range(1, size + 1) if n - costs.index(min(costs[:n])) == patience]
            if ends and ends[0] >= size - 1:
                yield (list(costs), patience), ends[0]


@_exercise
def mean_gap() -> Cases:
    for costs, known in [([100], 100), ([110], 100), ([50, 60], 50), ([198, 200, 211], 200)]:
        yield (costs, known), gap(sum(costs) / len(costs), known)


def _chain(legs: list[int]) -> Any:
    """Return distances in which vertex v is legs[v] away from v + 1, and all else is 0."""
    return np.diag(legs, 1)
