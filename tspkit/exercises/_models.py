"""The exercises of lectures 7 to 10."""

import math
from itertools import combinations, pairwise, permutations, product

import numpy as np

from tspkit import approx, generate
from tspkit.exercises._catalogue import Cases, draws, exercise, routes, shuffled_route
from tspkit.problems import DARP, TSP
from tspkit.routes import check


@exercise()
def proved_bound() -> Cases:
    for count, rng in draws(range(1, 5), 40):
        limits = [(rng.randint(-1, 4), rng.randint(-1, 4), rng.randint(1, 9)) for _ in range(count)]
        weights = rng.choices([0, 0.5, 1, 2, 3], k=count)
        *coefficients, bound = np.dot(weights, limits).tolist()
        profit = tuple(each + rng.choice([0, 0, -1, -3, 0.5, 2]) for each in coefficients)
        is_proof = np.less_equal(profit, coefficients).all()
        yield (profit, limits, weights), bound if is_proof else math.inf


@exercise()
def longest_first() -> Cases:
    for count, rng in draws(range(1, 9), 15):
        jobs, printers = rng.choices(range(1, 8), k=count), rng.randint(1, 4)
        busy = np.zeros(printers, dtype=int)
        for job in np.sort(jobs)[::-1]:
            busy[busy.argmin()] += job
        yield (jobs, printers), int(busy.max())


@exercise()
def rounded_cover() -> Cases:
    for values in [(1, 0), (0.5, 0.5), (0.499, 0.501), (0.25, 0.75, 0.5), (0, 1, 0.1, 0.9)]:
        x = dict(zip("ABCD", values, strict=False))
        yield (x,), {vertex for vertex in x if math.floor(2 * x[vertex])}


@exercise("double_tree", "christofides")
def odd_cities() -> Cases:
    for n, rng in draws(range(2, 11), 8):  # unlike trees on a map, these have hubs
        cities = rng.sample(range(n), n)
        tree = [(cities[rng.randrange(1 + at // 3)], cities[at]) for at in range(1, n)]
        tree = [rng.choice([(i, j), (j, i)]) for i, j in rng.sample(tree, n - 1)]
        yield (tree,), set(np.flatnonzero(np.bincount(np.ravel(tree)) & 1).tolist())


@exercise()
def shortcut_saving() -> Cases:
    for n, seed in product(range(2, 7), range(4)):
        problem = TSP(np.ceil(generate.tsp(n, seed=seed).dist / 10))
        steps = approx.double_tree(problem)
        dist = problem.dist.astype(int).tolist()
        yield (dist, steps.euler_tour), round(2 * steps.bound - steps.cost)


@exercise()
def subtour_violation() -> Cases:
    for joined in (0, 0.5, 1):  # two triangles, which trade an edge each for two edges between them
        x = dict.fromkeys([(0, 1), (0, 2), (3, 5), (4, 5)], 1.0)
        x |= {(1, 2): 1 - joined, (3, 4): 1 - joined, (1, 3): joined, (2, 4): joined}
        for size in range(1, 6):
            for cities in map(set, combinations(range(6), size)):
                inside = sum(use for edge, use in x.items() if cities.issuperset(edge))
                used = {edge: use for edge, use in x.items() if use}
                yield (used, cities), max(0.0, 2 * (inside - size + 1))


@exercise()
def loads_so_far() -> Cases:
    for n, rng in draws(range(2, 9), 6):
        route, demands = shuffled_route(n, rng), [0, *rng.choices(range(1, 10), k=n - 1)]
        for at in range(n - 1, 1, -1):
            route[at:at] = [0] * (rng.random() < 0.3)
        trips = np.split(route, np.flatnonzero(np.equal(route, 0))[1:])
        loads = [
            zip(trip.tolist(), np.take(demands, trip).cumsum().tolist(), strict=True)
            for trip in trips
        ]
        yield (route, demands), {vertex: load for trip in loads for vertex, load in trip if vertex}


@exercise()
def capacity_violation() -> Cases:
    for n, rng in draws(range(3, 7), 25):
        demands, capacity = [0, *rng.choices(range(1, 6), k=n - 1)], rng.randint(5, 9)
        x: dict[tuple[int, int], float] = {}
        for share in rng.choice([[1.0], [0.5, 0.5], [0.25, 0.75]]):
            plan = shuffled_route(n, rng)
            plan[2:2] = [0] * rng.randint(0, 1)
            x |= {arc: x.get(arc, 0) + share for arc in pairwise(plan)}
        members = rng.sample(range(1, n), rng.randint(1, n - 1))
        inside = sum(x.get(arc, 0) for arc in permutations(members, 2))
        most = len(members) - math.ceil(sum(demands[i] for i in members) / capacity)
        yield (x, set(members), demands, capacity), max(0.0, inside - most)


@exercise()
def fewest_vehicles() -> Cases:
    small = [
        (list(each), q) for n in (1, 2, 3) for each in product((2, 5, 6), repeat=n) for q in (7, 10)
    ]
    # In the last three, neither the given order nor "largest first" is best.
    tricky = [4, 4, 6, 6], [6, 6, 6, 1], [4, 4, 3, 3, 3, 3], [5, 4, 4, 3, 2, 2], [3, 5, 2, 4, 3, 3]
    for demands, capacity in [*small, *product(tricky, [10])]:
        count = next(
            count
            for count in range(1, len(demands) + 1)
            for vehicles in product(range(count), repeat=len(demands))
            if np.bincount(vehicles, demands).max() <= capacity
        )
        yield (demands, capacity), count


@exercise()
def delivery_window() -> Cases:
    for service, rng in draws(range(4), 15):
        pickup = rng.randint(0, 5), rng.randint(5, 12)
        delivery, direct = (rng.randint(0, 14), rng.randint(16, 30)), rng.randint(1, 6)
        limit = rng.randint(9, 15)
        starts = product(range(pickup[0], pickup[1] + 1), range(delivery[0], delivery[1] + 1))
        possible = [then for first, then in starts if direct <= then - first - service <= limit]
        yield (pickup, delivery, service, direct, limit), (min(possible), max(possible))


@exercise("check")
def seats_needed() -> Cases:
    for seats in [1], [2, 1], [1, 3, 2]:
        problem = DARP(np.ones((2 * len(seats) + 1,) * 2), seats, capacity=9)
        for route in routes(problem.n):
            report = check(problem, route)
            if report.feasible:
                yield (route, seats), round(max(stop.load or 0 for stop in report.schedule))


@exercise("flow_bound")
def lift_bound() -> Cases:
    for count, capacity, seed in product(range(1, 7), (1, 2), range(4)):
        problem = generate.path_darp(count, capacity=capacity, floors=5, seed=seed)
        requests = list(map(tuple, problem.requests.astype(int).tolist()))
        yield (requests, capacity), round(approx.flow_bound(problem))
