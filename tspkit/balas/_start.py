"""A sensible city order for a TSP that comes with none."""

import math

import numpy as np

from tspkit._search import Budget
from tspkit._validate import Integers
from tspkit.problems import Problem

_MOST_FOR_NEAREST_NEIGHBOUR = 5000


def short_order(problem: Problem, budget: Budget) -> Integers:
    if problem.n > _MOST_FOR_NEAREST_NEIGHBOUR and problem.coords is not None:
        return _strips(*problem.coords.T)
    order, unvisited = [0], np.arange(1, problem.n)
    while len(unvisited):
        budget.require_time()
        nearest = problem.distance(order[-1], unvisited).argmin()
        order.append(int(unvisited[nearest]))
        unvisited = np.delete(unvisited, nearest)
    return np.array(order, dtype=np.int64)


def _strips(x: np.ndarray, y: np.ndarray) -> Integers:
    """Go up one vertical strip and down the next."""
    strip = np.argsort(np.argsort(x)) // math.isqrt(3 * len(x))
    order = np.lexsort((np.where(strip % 2, -y, y), strip))
    return np.roll(order, -order.argmin())
