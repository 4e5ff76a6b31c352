"""First routes, for a search to improve. They ignore the battery, and may break windows."""

import math
from random import Random

import numpy as np

from tspkit._base.arrays import Floats, Integers
from tspkit._search.budget import Budget
from tspkit.problems import TSPTW, Problem

_MOST_FOR_NEAREST_NEIGHBOUR = 5000


def greedy(problem: Problem, alpha: float, random: Random, budget: Budget) -> list[int]:
    """Go next to one of the nearest `alpha` of the unvisited customers, at random."""
    route, unvisited = [0], np.array(problem.customers, dtype=np.int64)
    while len(unvisited):
        budget.require_time()
        distances = problem.distance(route[-1], unvisited)
        rank = random.randrange(max(1, int(alpha * len(unvisited) + 1e-9)))
        chosen = np.argsort(distances, kind="stable")[rank] if rank else distances.argmin()
        route.append(int(unvisited[chosen]))
        unvisited = np.delete(unvisited, chosen)
    return [*route, 0]


def nearest_neighbour(problem: Problem, budget: Budget) -> list[int]:
    return greedy(problem, 0, Random(0), budget)


def cheapest_insertion(problem: Problem, budget: Budget) -> list[int]:
    """Grow a tour from the depot, always by the insertion that lengthens it least."""
    route, unvisited = [0, 0], problem.customers
    while unvisited:
        budget.require_time()
        size = len(route) * len(unvisited)
        customer, gap = budget.watch(size, _cheapest_gap, problem, route, unvisited)
        route.insert(gap + 1, unvisited.pop(customer))
    return route


def _cheapest_gap(problem: Problem, route: list[int], unvisited: list[int]) -> tuple[int, int]:
    tails, heads, outside = route[:-1], route[1:], np.array(unvisited)[:, None]
    detours = problem.distance(tails, outside) + problem.distance(outside, heads)
    detours -= problem.distance(tails, heads)
    return divmod(int(detours.argmin()), len(tails))


def by_windows(problem: TSPTW, random: Random) -> list[int]:
    """Sort the customers by a random moment near the middle of each window."""
    moments = {}
    for customer in problem.customers:
        ready, due = problem.windows[customer]
        moments[customer] = ready + (due - ready) * random.uniform(0.4, 0.6), ready
    return [0, *sorted(moments, key=moments.__getitem__), 0]


def short_order(problem: Problem, budget: Budget) -> Integers:
    """Return a sensible city order for a TSP of any size."""
    if problem.n > _MOST_FOR_NEAREST_NEIGHBOUR and problem.coords is not None:
        return _strips(*problem.coords.T)
    return np.array(nearest_neighbour(problem, budget)[:-1], dtype=np.int64)


def _strips(x: Floats, y: Floats) -> Integers:
    """Go up one vertical strip and down the next."""
    strip = np.argsort(np.argsort(x)) // math.isqrt(3 * len(x))
    order = np.lexsort((np.where(strip % 2, -y, y), strip))
    return np.roll(order, -order.argmin())
