"""The exercises of lectures 7 to 10."""

import math
from itertools import combinations, combinations_with_replacement, pairwise, permutations, product

import numpy as np

from tspkit import approx, generate
from tspkit.exercises._catalogue import Cases, exercise, routes
from tspkit.problems import DARP, TSP
from tspkit.routes import check


@exercise
def proved_bound() -> Cases:
    limits = [(1, 1, 7), (3, 7, 35)]
    for profit, weights in product(
        [(6, 9), (4, 9)], [(3.75, 0.75), (9, 0), (0, 1), (6, 0), (0, 1.5)]
    ):
        *coefficients, bound = np.dot(weights, limits).tolist()
        is_proof = np.less_equal(profit, coefficients).all()
        yield (profit, limits, weights), bound if is_proof else math.inf


@exercise
def longest_first() -> Cases:
    for count, printers in product(range(1, 6), (2, 3)):
        for jobs in combinations_with_replacement((1, 2, 3), count):
            busy = np.zeros(printers, dtype=int)
            for job in reversed(jobs):
                busy[busy.argmin()] += job
            yield ([*jobs[1:], jobs[0]], printers), int(busy.max())


@exercise
def rounded_cover() -> Cases:
    for values in [(1, 0), (0.5, 0.5), (0.49, 0.51), (0.25, 0.75, 0.5), (0, 1, 0.1, 0.9)]:
        x = dict(zip("ABCD", values, strict=False))
        yield (x,), {vertex for vertex in x if math.floor(2 * x[vertex])}


@exercise
def odd_cities() -> Cases:
    for n, seed in product(range(2, 10), range(4)):
        steps = approx.double_tree(generate.tsp(n, seed=seed))
        yield (steps.tree,), set(steps.odd)


@exercise
def shortcut_saving() -> Cases:
    for n, seed in product(range(2, 7), range(4)):
        problem = TSP(np.ceil(generate.tsp(n, seed=seed).dist / 10))
        steps = approx.double_tree(problem)
        dist = problem.dist.astype(int).tolist()
        yield (dist, steps.euler_tour), round(2 * steps.bound - steps.cost)


@exercise
def subtour_violation() -> Cases:
    for joined in (0, 0.5, 1):  # two triangles, which trade an edge each for two edges between them
        x = dict.fromkeys([(0, 1), (0, 2), (3, 5), (4, 5)], 1.0)
        x |= {(1, 2): 1 - joined, (3, 4): 1 - joined, (1, 3): joined, (2, 4): joined}
        for size in range(1, 6):
            for cities in map(set, combinations(range(6), size)):
                inside = sum(use for edge, use in x.items() if cities.issuperset(edge))
                used = {edge: use for edge, use in x.items() if use}
                yield (used, cities), max(0.0, 2 * (inside - size + 1))


@exercise
def loads_so_far() -> Cases:
    for route in [[0, 1, 0], [0, 2, 1, 0], [0, 1, 0, 2, 0], [0, 3, 1, 0, 2, 4, 0]]:
        demands = [0, 3, 5, 2, 4][: max(route) + 1]
        trips = np.split(route, np.flatnonzero(np.equal(route, 0))[1:])
        loads = [
            zip(trip.tolist(), np.take(demands, trip).cumsum().tolist(), strict=True)
            for trip in trips
        ]
        yield (route, demands), {vertex: load for trip in loads for vertex, load in trip if vertex}


@exercise
def capacity_violation() -> Cases:
    demands = [0, 3, 5, 4]
    one_trip, two_trips = [0, 1, 2, 3, 0], [0, 2, 1, 0, 3, 0]
    for share, capacity, size in product((1, 0.5), (12, 8, 5), (1, 2, 3)):
        x = dict.fromkeys(pairwise(one_trip), share)
        if share < 1:
            for arc in pairwise(two_trips):
                x[arc] = x.get(arc, 0) + 1 - share
        for members in combinations((1, 2, 3), size):
            inside = sum(x.get(arc, 0) for arc in permutations(members, 2))
            most = size - math.ceil(sum(demands[i] for i in members) / capacity)
            yield (x, set(members), demands, capacity), max(0.0, inside - most)


@exercise
def fewest_vehicles() -> Cases:
    small = [list(each) for n in (1, 2, 3) for each in product((2, 5, 6), repeat=n)]
    # In the last two, neither the given order nor "largest first" is best.
    for demands in [*small, [4, 4, 6, 6], [4, 4, 3, 3, 3, 3], [5, 4, 4, 3, 2, 2]]:
        count = next(
            count
            for count in range(1, len(demands) + 1)
            for vehicles in product(range(count), repeat=len(demands))
            if np.bincount(vehicles, demands).max() <= 10
        )
        yield (demands, 10), count


@exercise
def delivery_window() -> Cases:
    for service, delivery, limit in product((0, 2), [(0, 99), (30, 99), (0, 35)], (15, 40)):
        starts = product(range(10, 21), range(delivery[0], delivery[1] + 1))
        possible = [then for first, then in starts if 8 <= then - first - service <= limit]
        yield ((10, 20), delivery, service, 8, limit), (min(possible), max(possible))


@exercise
def seats_needed() -> Cases:
    for seats in [1], [2, 1], [1, 3, 2]:
        problem = DARP(np.ones((2 * len(seats) + 1,) * 2), seats, capacity=9)
        for route in routes(problem.n):
            report = check(problem, route)
            if report.feasible:
                yield (route, seats), round(max(stop.load or 0 for stop in report.schedule))


@exercise
def lift_bound() -> Cases:
    for count, capacity, seed in product(range(1, 7), (1, 2), range(4)):
        problem = generate.path_darp(count, capacity=capacity, floors=5, seed=seed)
        requests = list(map(tuple, problem.requests.astype(int).tolist()))
        yield (requests, capacity), round(approx.flow_bound(problem))
