"""Ruin and recreate, compiled. It finds the best insertion in one pass for each stack."""

from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Floats, Integers
from tspkit._base.kernels import inner_kernel, kernel
from tspkit.stacks._truck import Truck

CURRENT, TRIAL, BEST = range(3)
_OFF = -1  # the stack of an item that is not on the route


class Plans(NamedTuple):
    """Each table has a row for the current plan, the trial and the best."""

    routes: Integers
    stacks: Integers  # of each item, from 0
    costs: Floats


class _Gaps(NamedTuple):
    """Scratch space for one insertion."""

    pickup: Floats  # by leg: the detour to the pickup,
    delivery: Floats  # to the delivery,
    both: Floats  # and to one after the other
    load: Floats  # by the height of a pile: its size,
    best_leg: Integers  # and the cheapest leg so far for putting the item on it


@kernel
def anneal(
    truck: Truck, plans: Plans, iterations: int, most_removed: int, temperature: float, seed: int
) -> None:
    """If the current plan costs infinity, the first iteration builds one from nothing."""
    np.random.seed(seed)
    n, size = truck.n, 2 * truck.n + 2
    gaps = _Gaps(
        np.empty(size), np.empty(size), np.empty(size), np.zeros(size), np.empty(size, np.int64)
    )
    route, stack_of, removed = plans.routes[TRIAL], plans.stacks[TRIAL], np.arange(1, n + 1)
    for _ in range(iterations):
        _copy(plans, CURRENT, TRIAL)
        count = n if plans.costs[CURRENT] == np.inf else np.random.randint(1, most_removed + 1)
        _choose(truck, route, stack_of, count, removed)
        length = 0
        for vertex in plans.routes[CURRENT]:
            route[length] = vertex
            length += 1 if stack_of[_item(n, vertex)] != _OFF else 0
        for left in range(count, 0, -1):
            at = np.random.randint(left)
            item, removed[at] = removed[at], removed[left - 1]
            _insert(truck, route, length, stack_of, item, gaps)
            length += 2
        cost = 0.0
        for at in range(size - 1):
            cost += truck.dist[route[at], route[at + 1]]
        plans.costs[TRIAL] = cost
        if cost <= plans.costs[CURRENT] + temperature * np.random.exponential():
            _copy(plans, TRIAL, CURRENT)
        if cost < plans.costs[BEST]:
            _copy(plans, TRIAL, BEST)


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
    while taken < count:
        item = _item(n, route[1 + at])
        if stack_of[item] != _OFF:
            stack_of[item], out[taken] = _OFF, item
            taken += 1
        at = np.random.randint(2 * n) if np.random.random() < jump else (at + 1) % (2 * n)


@inner_kernel
def _insert(
    truck: Truck, route: Integers, length: int, stack_of: Integers, item: int, gaps: _Gaps
) -> None:
    """Put `item` into route[:length] where it costs least."""
    dist, partner = truck.dist, item + truck.n
    for leg in range(length - 1):
        a, b = route[leg], route[leg + 1]
        there, back = dist[a, item] - dist[a, b], dist[partner, b]
        gaps.pickup[leg] = there + dist[item, b]
        gaps.delivery[leg] = dist[a, partner] + back - dist[a, b]
        gaps.both[leg] = there + dist[item, partner] + back
    least, first, last = np.inf, 0, 0
    offset = np.random.randint(truck.stacks)  # so that ties fall to any stack
    for each in range(1 if truck.stacks == truck.n else truck.stacks):
        stack = item - 1 if truck.stacks == truck.n else (each + offset) % truck.stacks
        extra, i, j = _cheapest_on(truck, route, length, stack_of, stack, truck.sizes[item], gaps)
        if extra < least or each == 0:
            least, first, last, stack_of[item] = extra, i, j, stack
    for at in range(length - 1, first, -1):
        route[at + (2 if at > last else 1)] = route[at]
    route[first + 1], route[last + 2] = item, partner


@inner_kernel
def _cheapest_on(
    truck: Truck, route: Integers, length: int, stack_of: Integers, stack: int, size: float,
    gaps: _Gaps,
) -> tuple[float, int, int]:  # fmt: skip
    """Return the least detour on this stack, and the legs of the pickup and the delivery."""
    least, first, last = np.inf, 0, 0
    height, too_full = 0, -1  # the last leg on which the item would not fit
    gaps.best_leg[0] = -1
    for leg in range(length - 1):
        vertex = route[leg]
        if vertex and stack_of[_item(truck.n, vertex)] == stack:
            height += -1 if vertex > truck.n else 1
            if vertex <= truck.n:
                gaps.load[height] = gaps.load[height - 1] + truck.sizes[vertex]
                gaps.best_leg[height] = -1
        if gaps.load[height] + size > truck.room:
            too_full = leg
            continue
        pickup = gaps.best_leg[height]
        if gaps.both[leg] < least:
            least, first, last = gaps.both[leg], leg, leg
        if pickup > too_full and gaps.pickup[pickup] + gaps.delivery[leg] < least:
            least, first, last = gaps.pickup[pickup] + gaps.delivery[leg], pickup, leg
        if pickup <= too_full or gaps.pickup[leg] < gaps.pickup[pickup]:
            gaps.best_leg[height] = leg
    return least, first, last
