"""Ruin and recreate: take some items off the route, and put each back where it costs least.

Lecture 11b develops it. `_annealing` is the same search, compiled.
"""

import math
from collections.abc import Collection, Iterator
from itertools import pairwise
from random import Random
from typing import NamedTuple

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit.problems import PDTSPMS, require_problem
from tspkit.routes import Loading
from tspkit.stacks._rules import binding_rules, obstacle


class TruckPlan(NamedTuple):
    route: list[int]
    loading: Loading


class Insertion(NamedTuple):
    extra: float  # the distance that it adds
    stack: int
    pickup: int  # it comes after this position of the route,
    delivery: int  # and the delivery after this one

    def applied(self, problem: PDTSPMS, plan: TruckPlan, item: int) -> TruckPlan:
        route, i, j = plan.route, self.pickup + 1, self.delivery + 1
        longer = [*route[:i], item, *route[i:j], item + problem.pairs, *route[j:]]
        return TruckPlan(longer, plan.loading | {item: self.stack})


def without(problem: PDTSPMS, plan: TruckPlan, items: Collection[int]) -> TruckPlan:
    """What is left is still feasible: no stack gets fuller, and nothing new is in the way."""
    gone = {*items, *(item + problem.pairs for item in items)}
    loading = {item: stack for item, stack in plan.loading.items() if item not in items}
    return TruckPlan([vertex for vertex in plan.route if vertex not in gone], loading)


def insertions(problem: PDTSPMS, plan: TruckPlan, item: int) -> Iterator[Insertion]:
    """Yield every feasible way to add `item`. It leaves from the same pile that it was put on."""
    dist, rules, partner = problem.dist, binding_rules(problem), item + problem.pairs
    legs = list(pairwise(plan.route))
    direct = [dist[a, b] if a != b else 0 for a, b in legs]
    for stack in range(1, rules.stacks + 1):
        piles = _piles(problem, plan, stack)
        fits = [sum(problem.sizes[i - 1] for i in (*pile, item)) <= rules.room for pile in piles]
        for i, (a, b) in enumerate(legs):
            for j, (c, d) in enumerate(legs[i:], i):
                if not fits[j] or piles[j][: len(piles[i])] != piles[i]:
                    break  # the stack would overflow, or something below the item has to leave
                if i == j:
                    extra = dist[a, item] + dist[item, partner] + dist[partner, b] - direct[i]
                    yield Insertion(float(extra), stack, i, j)
                elif piles[j] == piles[i]:
                    extra = dist[a, item] + dist[item, b] + dist[c, partner] + dist[partner, d]
                    yield Insertion(float(extra - direct[i] - direct[j]), stack, i, j)


def _piles(problem: PDTSPMS, plan: TruckPlan, stack: int) -> list[tuple[int, ...]]:
    """Return what is on `stack` along each leg of the route."""
    piles: list[tuple[int, ...]] = [()]
    for vertex in plan.route[1:-1]:
        if plan.loading.get(vertex) == stack:
            piles.append((*piles[-1], vertex))
        elif plan.loading.get(vertex - problem.pairs) == stack:
            piles.append(piles[-1][:-1])
        else:
            piles.append(piles[-1])
    return piles


def ruin_and_recreate(
    problem: PDTSPMS, iterations: int = 200, seed: int = 0
) -> tuple[list[int], Loading]:
    """Return the best route found, and its loading. `solve(problem, "lns")` is far faster.

    Examples
    --------
    >>> import tspkit as tk
    >>> pallets = tk.load("pallets")
    >>> tk.check(pallets, *tk.stacks.ruin_and_recreate(pallets)).distance
    230.0
    """
    require_problem(problem, PDTSPMS)
    iterations = validate.integer("iterations", iterations)
    random, items = Random(validate.integer("seed", seed)), range(1, problem.pairs + 1)
    if reason := obstacle(problem):
        raise InputError(f"no route exists: {reason}")
    if not math.isfinite(problem.dist.max()):
        raise InputError('a road is missing. Use solve(problem, "lns")')

    def length(plan: TruckPlan) -> float:
        return float(sum(problem.dist[a, b] for a, b in pairwise(plan.route) if a != b))

    def recreated(plan: TruckPlan, removed: Collection[int]) -> TruckPlan:
        for item in removed:
            plan = min(insertions(problem, plan, item)).applied(problem, plan, item)
        return plan

    best = current = recreated(TruckPlan([0, 0], {}), items)
    for iteration in range(iterations if items else 0):
        removed = random.sample(items, random.randint(1, min(len(items), len(items) // 2 + 2)))
        trial = recreated(without(problem, current, removed), removed)
        # Simulated annealing: at first, a plan that is longer by about a leg is accepted too.
        temperature = length(best) / problem.n * (1 - iteration / iterations)
        if length(trial) < length(current) + temperature * random.expovariate(1):
            current = trial
        best = min(best, current, key=length)
    return best.route, dict(sorted(best.loading.items()))
