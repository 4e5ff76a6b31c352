"""Ruin and recreate, compiled. `_ruin` is the plain version."""

from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Floats, Integers
from tspkit._base.kernels import inner_kernel, kernel
from tspkit.stacks._insertion import insert, scratch_for
from tspkit.stacks._truck import Truck

CURRENT, TRIAL, BEST = range(3)
# With more than a few items, a trial is given up once it would be too long even if those still off
# came back for this share of what their removal saved.
_FEW, _HOPE = 25, 0.7
_NEAR = 16  # a new string begins at the nearest of so many random stops
_OFF = -1  # the stack of an item that is not on the route


class Plans(NamedTuple):
    """Each table has a row for the current plan, the trial and the best."""

    routes: Integers
    stacks: Integers  # of each item, from 0
    costs: Floats


@kernel
def anneal(
    truck: Truck, plans: Plans, iterations: int, most_removed: int, temperature: float, seed: int
) -> None:
    """If the current plan costs infinity, the first iteration builds one from nothing."""
    np.random.seed(seed)
    n, size = truck.n, 2 * truck.n + 2
    scratch = scratch_for(truck)
    route, stack_of, removed = plans.routes[TRIAL], plans.stacks[TRIAL], np.arange(1, n + 1)
    for _ in range(iterations):
        _copy(plans, CURRENT, TRIAL)
        count = n if plans.costs[CURRENT] == np.inf else np.random.randint(1, most_removed + 1)
        _choose(truck, route, stack_of, count, removed)
        length = 0
        for vertex in plans.routes[CURRENT]:
            route[length] = vertex
            length += 1 if stack_of[_item(n, vertex)] != _OFF else 0
        cost = _length(truck, route, length)
        most = plans.costs[CURRENT] + temperature * np.random.exponential()
        due = _HOPE * (plans.costs[CURRENT] - cost) / count if most < np.inf else 0.0
        while count and (cost + due * count <= most or n <= _FEW):
            at = np.random.randint(count)
            item, removed[at] = removed[at], removed[count - 1]
            cost += insert(truck, route, length, stack_of, item, scratch)
            length, count = length + 2, count - 1
        if not count and cost <= most:
            plans.costs[TRIAL] = _length(truck, route, size)  # afresh, so that no error builds up
            _copy(plans, TRIAL, CURRENT)
            if plans.costs[TRIAL] < plans.costs[BEST]:
                _copy(plans, TRIAL, BEST)


@inner_kernel
def _length(truck: Truck, route: Integers, stops: int) -> float:
    length = 0.0
    for at in range(stops - 1):
        length += truck.dist[route[at], route[at + 1]]
    return length


@inner_kernel
def _item(n: int, vertex: int) -> int:
    return vertex - n if vertex > n else vertex


@inner_kernel
def _copy(plans: Plans, source: int, target: int) -> None:
    for at in range(plans.routes.shape[1]):
        plans.routes[target, at] = plans.routes[source, at]
    for item in range(plans.stacks.shape[1]):
        plans.stacks[target, item] = plans.stacks[source, item]
    plans.costs[target] = plans.costs[source]


@inner_kernel
def _choose(truck: Truck, route: Integers, stack_of: Integers, count: int, out: Integers) -> None:
    """Take off `count` items: strings of stops in a row, from one to all of them long."""
    n, taken = truck.n, 0
    jump = (1.0, 0.3, 0.1, 0.0)[np.random.randint(4)]
    at = np.random.randint(2 * n)
    centre, tries = route[1 + at], 1 if np.random.random() < 0.3 else min(_NEAR, 1 + n // 4)
    while taken < count:
        item = _item(n, route[1 + at])
        if stack_of[item] != _OFF:
            stack_of[item], out[taken] = _OFF, item
            taken += 1
        at = (at + 1) % (2 * n)
        for each in range(tries if np.random.random() < jump else 0):
            other = int(2 * n * np.random.random())
            if (
                each == 0
                or truck.dist[centre, route[1 + other]] < truck.dist[centre, route[1 + at]]
            ):
                at = other
