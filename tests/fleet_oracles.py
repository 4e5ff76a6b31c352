"""Random tiny fleet problems, and their optima by enumeration, without a solver or `check`."""

import math
import random
from functools import cache
from itertools import combinations, pairwise, permutations

import networkx as nx
import numpy as np

import tspkit as tk
from tests.oracles import ROUNDING, random_matrix, tour_length


def random_tsp(seed):
    rng = random.Random(seed)
    return tk.TSP(random_matrix(rng, rng.randint(1, 8)))


def random_cvrp(seed):
    rng = random.Random(seed)
    n, step = rng.randint(1, 7), rng.choice([1, 0.1])
    demands = [0] + [step * rng.choice([0, 0, 1, 2, 3, 4, 4, 5, 6]) for _ in range(n - 1)]
    vehicles = rng.choice([None, None, 1, 2, 2, 3])
    return tk.CVRP(random_matrix(rng, n), demands, step * rng.randint(5, 10), vehicles)


def random_darp(seed):
    """Some have stops that are no time apart, which the model's clock cannot put in order."""
    rng = random.Random(seed)
    pairs = rng.choice([0, 1, 2, 2, 3, 3, 3, 3, 4])
    n, windows = 2 * pairs + 1, [(rng.choice([0, 7]), rng.choice([150, 250, math.inf]))]
    dist, service = np.array(random_matrix(rng, n)), [rng.choice([0, 1, 3]) for _ in range(n)]
    if rng.random() < 0.2:
        places = [0, *rng.choices(range(n // 2, n), k=n - 1)]
        dist, service = dist[places][:, places] * np.not_equal.outer(places, places), None
    for vertex in range(1, n):
        ready = rng.randint(0, 50) + 20 * (vertex > pairs)
        windows.append(rng.choice([(0, math.inf), (ready, ready + rng.randint(10, 50))]))
    return tk.DARP(
        dist,
        [rng.choice([0, 1, 1, 2, 2]) for _ in range(pairs)],
        rng.choice([1.5, 2, 2, 3, 3, 4]),
        rng.randint(1, 3),
        windows=rng.choice([None, windows, windows, windows]),
        service=service,
        speed=rng.choice([1, 1, 2]),
        max_ride=rng.choice([None, 20, 30, [rng.randint(10, 45) for _ in range(pairs)]]),
        max_duration=rng.choice([None, 60, 90]),
    )


def random_darp_with_shortcuts(seed):
    """Each road is quick or very slow, so a detour to another passenger often saves time."""
    rng = random.Random(seed)
    pairs = rng.choice([2, 3, 3, 3])
    n = 2 * pairs + 1
    quick, slow = (1, 4), (25, 60)
    dist = [[rng.randint(*rng.choice([quick, quick, slow])) for _ in range(n)] for _ in range(n)]
    readies = [rng.randint(0, 15) for _ in range(n - 1)]
    return tk.DARP(
        dist,
        capacity=rng.choice([2, 3]),
        vehicles=rng.randint(1, 2),
        windows=[(0, 80), *((ready, ready + rng.randint(15, 45)) for ready in readies)],
        service=[0, *(rng.choice([0, 1]) for _ in range(n - 1))],
        max_ride=rng.choice([None, 10, 14]),
        max_duration=rng.choice([None, 35, 50]),
    )


def random_lift(seed, most=4):
    rng = random.Random(seed)
    floors = rng.choice([range(4), range(9), [0, 0.5, 1, 30, 30.25, 31], [5, 6, 7, 20, 90]])
    requests = [rng.sample(floors, 2) for _ in range(rng.randint(0, most))]
    return tk.PathDARP(requests, rng.randint(1, 3))


def tsp_optimum(problem):
    return min(tour_length(problem, (0, *rest)) for rest in permutations(problem.customers))


@cache
def cvrp_optimum(problem):
    def trip(customers):
        if sum(problem.demands[list(customers)]) > problem.capacity + ROUNDING:
            return math.inf
        return min(tour_length(problem, (0, *order)) for order in permutations(customers))

    counts = [problem.vehicles] if problem.vehicles else range(problem.n)
    return _best_partition(problem.customers, counts, trip)


@cache
def pickup_optimum(problem):
    def trip(requests):
        orders = sorted(orders_of(problem, requests), key=lambda o: tour_length(problem, (0, *o)))
        feasible = (order for order in orders if can_drive(problem, order))
        return next((tour_length(problem, (0, *order)) for order in feasible), math.inf)

    return _best_partition(range(1, problem.pairs + 1), range(problem.vehicles + 1), trip)


def orders_of(problem, waiting, aboard=()):
    """Yield the orders of the stops in which each pickup comes before its delivery."""
    if not waiting and not aboard:
        yield ()
    for i in waiting:
        for rest in orders_of(problem, [j for j in waiting if j != i], (*aboard, i)):
            yield (i, *rest)
    for i in aboard:
        for rest in orders_of(problem, waiting, [j for j in aboard if j != i]):
            yield (i + problem.pairs, *rest)


def can_drive(problem, order):
    """A timetable exists exactly if its difference constraints have no negative cycle."""
    changes = [0, *problem.loads, *-problem.loads]
    if np.cumsum([changes[vertex] for vertex in order]).max() > problem.capacity + ROUNDING:
        return False
    if isinstance(problem, tk.PathDARP):
        return True
    trip, at_most = [0, *order, 0], []  # (a, b, w) says that time[b] - time[a] <= w
    for at, vertex in enumerate(trip):
        ready, due = problem.windows[vertex]
        at_most += [("zero", at, due), (at, "zero", -ready)]
        if 1 <= vertex <= problem.pairs:
            ride = problem.ride_limit(vertex) + problem.service[vertex]
            at_most.append((at, trip.index(vertex + problem.pairs), ride))
    for at, (a, b) in enumerate(pairwise(trip)):
        at_most.append((at + 1, at, -problem.service[a] - problem.dist[a, b] / problem.speed))
    if problem.max_duration is not None:
        at_most.append((0, len(trip) - 1, problem.max_duration))
    graph = nx.DiGraph()
    graph.add_weighted_edges_from((a, b, w + ROUNDING) for a, b, w in at_most if w < math.inf)
    return not nx.negative_edge_cycle(graph)


def _best_partition(jobs, counts, trip):
    trip = cache(trip)

    def best(left, trips):
        if not left or not trips:
            return math.inf if left or trips else 0
        first, *others = left
        return min(
            trip((first, *mates)) + best([j for j in others if j not in mates], trips - 1)
            for size in range(len(left))
            for mates in combinations(others, size)
        )

    return min(best(list(jobs), count) for count in counts)
