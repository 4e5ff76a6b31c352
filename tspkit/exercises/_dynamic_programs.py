"""The exercises of lectures 0 to 4."""

import math
import random
from collections.abc import Iterator
from itertools import product

import numpy as np

from tspkit import balas
from tspkit._base.arrays import Integers
from tspkit.balas import Label, Vehicle
from tspkit.exercises._catalogue import Cases, draws, exercise, length, matrices, routes
from tspkit.problems import ETSPTW, TSP, TSPTW
from tspkit.routes import check


@exercise("check")
def route_length() -> Cases:
    for dist in matrices(4):
        for route in routes(len(dist)):
            yield (dist, route), round(check(TSP(dist), route).distance)


@exercise("count_tours")
def number_of_tours() -> Cases:
    for n in range(2, 8):
        yield (n,), len(routes(n))


@exercise("pareto_labels", "GStar.shortest_paths", "traveling_salesman_problem")
def shortest_length() -> Cases:
    for dist in matrices(7, each=8):
        yield (dist,), min(length(dist, route) for route in routes(len(dist)))


@exercise("broken_pairs", "least_k", "tours")
def respects() -> Cases:
    for tour in _tours(6):
        for k in range(1, len(tour)):
            yield (tour, k), not balas.broken_pairs(tour, k)


@exercise("displaced", "path_of")
def early_and_overdue() -> Cases:
    for tour in _tours(5):
        for i in range(1, len(tour) + 1):
            yield (tour, i), balas.displaced(tour, i)


@exercise("least_k")
def smallest_k() -> Cases:
    for tour in _tours(6):
        yield (tour,), balas.least_k(tour)


@exercise("Node.visited")
def visited_cities() -> Cases:
    for node in balas.GStar(7, 4).nodes:
        yield (node.i, set(node.minus), set(node.plus)), set(node.visited)


@exercise("next_sets")
def cases_along() -> Cases:
    for tour in _tours(6):
        yield (tour,), [balas.next_sets(node)[0] for node in balas.path_of(tour)[:-1]]


@exercise("count_tours", "GStar.count_tours", "tours")
def count_paths() -> Cases:
    for n, k in product(range(2, 9), range(1, 5)):
        yield (n, k), balas.count_tours(n, k)


@exercise("check")
def service_starts() -> Cases:
    for n, seed in product(range(1, 5), range(10)):
        rng = random.Random(seed)
        legs = [rng.randint(1, 9) for _ in range(n)]
        ready = [rng.randint(0, 8 * n) for _ in range(n)]
        problem = TSPTW(_chain(legs), [(time, math.inf) for time in [0, *ready]])
        stops = check(problem, [*range(n + 1), 0]).schedule[1:-1]
        yield (legs, ready), [round(stop.start) for stop in stops]


@exercise("window_k")
def k_from_windows() -> Cases:
    for n, rng in draws(range(1, 7), 25):
        windows = [(0, 9), *(tuple(sorted(rng.choices(range(9), k=2))) for _ in range(n))]
        yield (windows,), balas.window_k(TSPTW(np.zeros((n + 1, n + 1)), windows))


@exercise()
def best_by_deadline() -> Cases:
    for size, rng in draws(range(1, 6), 30):
        labels = [(rng.randint(1, 9), rng.randint(1, 9)) for _ in range(size)]
        leg, due = rng.randint(1, 3), rng.randint(3, 10)
        costs = [cost + leg for cost, time in labels if time + leg <= due]
        yield (labels, leg, due), min(costs, default=math.inf)


@exercise("check")
def leave_station() -> Cases:
    for rate, start, battery, charge, leg in product(
        [0, 0.5, 2], [0, 7], [10, 15], [10, 6], [2, 6]
    ):
        dist = _chain([battery - charge, leg])
        windows = [(start, 99)] * 3
        problem = ETSPTW(dist, windows, stations=[2], battery=battery, recharge_time=rate)
        _, before, station, _ = check(problem, [0, 1, 2, 0]).schedule
        yield (round(before.departure), charge, leg, battery, rate), station.departure


@exercise("check")
def least_battery() -> Cases:
    for n, seed in product(range(1, 6), range(8)):
        rng = random.Random(seed)
        legs = [rng.randint(1, 9) for _ in range(n)]
        recharges = [rng.random() < 0.4 for _ in range(n - 1)] + [False]
        stations = [vertex for vertex, stops in enumerate(recharges, 1) if stops]
        problem = ETSPTW(_chain(legs), [(0, 99)] * (n + 1), stations=stations, battery=99)
        charges = [stop.charge_in or 0 for stop in check(problem, [*range(n + 1), 0]).schedule]
        yield (legs, recharges), round(99 - min(charges))


@exercise("Label.dominates", "insert")
def undominated() -> Cases:
    pool = list(product(range(1, 5), repeat=3))
    for size, rng in draws(range(1, 8), 60):
        triples = rng.sample(pool, size)
        front: list[Label] = []
        for cost, time, charge in triples:
            balas.insert(front, Label(cost, time, charge, ()))
        yield (triples,), {label[:3] for label in front}


@exercise("Label.dominates")
def fate() -> Cases:
    for front, due in [([], 5), ([(5, 5, 5)], 6), ([(4, 6, 0), (6, 4, 6), (5, 5, 2)], 6)]:
        van = Vehicle(ETSPTW([[0]], [(0, due)], stations=[], battery=9))
        for triple in product([4, 5, 6], [4, 5, 6, 7], [5, 6, 2, 0, -1]):
            label = Label(*triple, route=(0,))
            is_beaten = any(Label(*other, route=(0,)).dominates(label) for other in front)
            yield (triple, due, front), van.fault(label) or ("dominated" if is_beaten else "kept")


@exercise()
def stations_in_reach() -> Cases:
    for n, seed in product(range(2, 7), range(10)):
        rng = random.Random(seed)
        dist = [[rng.randint(3, 9) * (a != b) for b in range(n)] for a in range(n)]
        start, *others = rng.sample(range(n), n)
        stations, battery = set(others[: max(1, n - 2)]), rng.randint(4, 6)
        van = Vehicle(ETSPTW(dist, [(0, 99)] * n, stations=stations, battery=battery))
        _, *charged = van.with_recharges([Label(0, 0, battery, (start,))])
        yield (dist, stations, start, battery), {label.route[-1] for label in charged}


@exercise()
def ready_to_leave() -> Cases:
    for time, rate, charge, most, needed in product([0, 10], [1, 2], [2, 5], [5, 8], range(1, 10)):
        enough = (t for t in range(time, 99) if min(most, charge + (t - time) / rate) >= needed)
        yield (time, charge, most, rate, needed), next(enough, None)


def _tours(largest: int) -> Iterator[list[int]]:
    for n in range(2, largest + 1):
        yield from balas.tours(n, k=n)


def _chain(legs: list[int]) -> Integers:
    """Return distances in which vertex v is legs[v] away from v + 1, and all else is 0."""
    return np.diag(legs, 1)
