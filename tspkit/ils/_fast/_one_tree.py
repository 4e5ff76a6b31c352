"""Held and Karp's lower bound for a TSP, and the edges that it marks as likely in a good tour.

A 1-tree is a spanning tree of all cities but 0, with two edges at 0. Every tour is one. A penalty
on a city makes all tours dearer alike, but not all 1-trees, so penalties can raise the bound.
"""

import numpy as np

from tspkit._base.arrays import Floats, Integers
from tspkit._base.kernels import kernel
from tspkit._search.budget import Budget
from tspkit._search.compiling import run_kernel
from tspkit._search.outcome import Outcome
from tspkit.problems import Problem

_TITLE = "the 1-tree bound"
_EFFORT, _BATCH = 6 * 10**8, 10**6  # in entries of the matrix that are looked at
_QUICK_EFFORT, _MOST_FOR_A_QUICK_BOUND = 5 * 10**7, 3000
_FEWEST_STEPS, _MOST_STEPS = 50, 1000
_FIRST_HOPE, _LAST_HOPE = 0.1, 1e-4  # how far above the best bound a step aims, as a share
_SHARE_OF_THE_TIME = 0.25
_CANDIDATES = 5


def add_quick_bound(problem: Problem, budget: Budget, best: Outcome) -> None:
    """For the methods that have no use for the penalties, and must not be held up for long."""
    n = problem.n
    if 2 < n <= _MOST_FOR_A_QUICK_BOUND and budget.fits(32 * n**2):
        budget.require_time()
        either_way = budget.watch(n**2, lambda: np.minimum(problem.dist, problem.dist.T, order="C"))
        raise_bound(either_way, budget, best, most_steps=_QUICK_EFFORT // n**2)


def raise_bound(
    dist: Floats, budget: Budget, best: Outcome, most_steps: int = _MOST_STEPS
) -> Floats:
    """Raise `best.bound` by subgradient steps on a symmetric matrix. Return the best penalties."""
    n = len(dist)
    steps = min(most_steps, _MOST_STEPS, max(_FEWEST_STEPS, min(_EFFORT // n**2, 3 * n)))
    hopes, batch = np.geomspace(_FIRST_HOPE, _LAST_HOPE, steps), max(1, _BATCH // n**2)
    penalties, direction, best_penalties = np.zeros((3, n))
    bound, began = -np.inf, budget.seconds
    for first in range(0, steps, batch):
        arguments = dist, hopes[first : first + batch], penalties, direction, best_penalties, bound
        bound = run_kernel(budget, _TITLE, _ascend, *arguments, size=n**2)
        best.bound = max(best.bound, bound)
        if budget.seconds - began > _SHARE_OF_THE_TIME * (budget.time_limit - began):
            break
    return best_penalties


def likely_neighbours(dist: Floats, penalties: Floats, budget: Budget) -> Integers:
    """For each city, list those whose edge would add least to the tree: Helsgaun's α-nearness."""
    return run_kernel(budget, _TITLE, _least_alphas, dist, penalties, size=dist.size)


@kernel
def _ascend(
    dist: Floats,
    hopes: Floats,
    penalties: Floats,
    direction: Floats,
    best_penalties: Floats,
    bound: float,
) -> float:
    n = len(dist)
    for hope in hopes:
        order, parent, weight = _spanning_tree(dist, penalties, 1)
        excess = np.full(n, -2.0)  # of each city's degree over a tour's
        for city in order[1:]:
            excess[city] += 1
            excess[parent[city]] += 1
        length = weight.sum()
        at_the_depot = dist[0] + penalties[0] + penalties
        at_the_depot[0], excess[0] = np.inf, 0
        for _ in range(2):
            city = at_the_depot.argmin()
            length += at_the_depot[city]
            excess[city] += 1
            at_the_depot[city] = np.inf
        rounding = 1e-11 * (abs(length) + 4 * np.abs(penalties).sum())
        value = length - 2 * penalties.sum() - rounding
        if value > bound:
            bound = value
            for city in range(n):
                best_penalties[city] = penalties[city]
        step = (bound * (1 + hope) - value) / max((excess * excess).sum(), 1)
        for city in range(n):
            direction[city] = 0.5 * excess[city] + 0.5 * direction[city]  # against zigzags
            penalties[city] += step * direction[city]
    return bound


@kernel
def _spanning_tree(
    dist: Floats, penalties: Floats, first: int
) -> tuple[Integers, Integers, Floats]:
    """Prim's tree on the cities from `first` on: their order of joining, parents and weights."""
    order = np.arange(first, len(dist))
    parent, weight = np.full(len(dist), first), np.full(len(dist), np.inf)
    weight[0] = weight[first] = 0
    for joined in range(1, len(order)):
        last, nearest, least = order[joined - 1], joined, np.inf
        for at in range(joined, len(order)):
            city = order[at]
            cost = dist[last, city] + penalties[last] + penalties[city]
            if cost < weight[city]:
                weight[city], parent[city] = cost, last
            if weight[city] < least:
                nearest, least = at, weight[city]
        order[joined], order[nearest] = order[nearest], order[joined]
    return order, parent, weight


@kernel
def _least_alphas(dist: Floats, penalties: Floats) -> Integers:
    n = len(dist)
    order, parent, weight = _spanning_tree(dist, penalties, 0)
    neighbours = np.zeros((n, _CANDIDATES), np.int64)
    dearest, above = np.zeros(n), np.full(n, -1)  # the dearest edge on the tree's path from `city`
    for city in range(n):
        dearest[city], above[city], at = -np.inf, city, city
        while at != 0:
            dearest[parent[at]], above[parent[at]] = max(dearest[at], weight[at]), city
            at = parent[at]
        for other in order:
            if above[other] != city:
                dearest[other] = max(dearest[parent[other]], weight[other])
        alpha = dist[city] * (1 + 1e-9) + penalties[city] + penalties - dearest  # ties: the nearer
        for rank in range(_CANDIDATES):
            neighbours[city, rank] = alpha.argmin()
            alpha[neighbours[city, rank]] = np.inf
    return neighbours
