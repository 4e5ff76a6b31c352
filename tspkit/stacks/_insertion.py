"""The cheapest feasible place for an item, in one pass along the route. Compiled.

An item leaves from the pile that it was put on. So for each pile it is enough to remember the
cheapest leg so far for the pickup.
"""

from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Floats, Integers
from tspkit._base.kernels import inner_kernel, kernel
from tspkit.stacks._truck import Truck


class Scratch(NamedTuple):
    pickup: Floats  # by leg: the detour to the pickup,
    delivery: Floats  # to the delivery,
    both: Floats  # and to one after the other
    height: Integers  # by stack: its number of items,
    too_full: Integers  # and the last stop that left no room for the item
    load: Floats  # by stack and height: the size of that pile,
    best_leg: Integers  # and the cheapest leg so far for putting the item on it


@kernel
def scratch_for(truck: Truck) -> Scratch:
    legs, stacks = np.zeros((3, 2 * truck.n + 2)), 1 if truck.stacks == truck.n else truck.stacks
    counts, piles = np.zeros((2, stacks), np.int64), (stacks, truck.n + 2)
    load, best_leg = np.zeros(piles), np.zeros(piles, np.int64)
    return Scratch(legs[0], legs[1], legs[2], counts[0], counts[1], load, best_leg)


@inner_kernel
def insert(
    truck: Truck, route: Integers, length: int, stack_of: Integers, item: int, scratch: Scratch
) -> float:
    """Put `item` into route[:length] where it costs least, and return what that adds."""
    pickup, delivery, both, height, too_full, load, best_leg = scratch
    least_pickup, least_delivery = _detours(truck, route, length, item, scratch)
    room, stacks = truck.room - truck.sizes[item], len(height)
    has_own_stack = truck.stacks == truck.n  # then the others are never in the way
    for stack in range(stacks):
        height[stack], too_full[stack], best_leg[stack, 0] = 0, -1, -1
    offset = np.random.randint(stacks)  # so that ties fall to any stack
    least, first, last, chosen = both[0], 0, 0, offset
    for leg in range(length - 1):
        if leg and not has_own_stack:
            _serve(truck, route[leg], stack_of, leg, room, scratch)
        if min(pickup[leg] + least_delivery, least_pickup + delivery[leg], both[leg]) >= least:
            continue
        for each in range(offset, offset + stacks):
            stack = each - stacks if each >= stacks else each
            if load[stack, height[stack]] > room:
                continue
            start = best_leg[stack, height[stack]]
            if both[leg] < least:
                least, first, last, chosen = both[leg], leg, leg, stack
            if start > too_full[stack] and pickup[start] + delivery[leg] < least:
                least, first, last, chosen = pickup[start] + delivery[leg], start, leg, stack
            if start <= too_full[stack] or pickup[leg] < pickup[start]:
                best_leg[stack, height[stack]] = leg
    for at in range(length - 1, first, -1):
        route[at + (2 if at > last else 1)] = route[at]
    route[first + 1], route[last + 2] = item, item + truck.n
    stack_of[item] = item - 1 if has_own_stack else chosen
    return least


@inner_kernel
def _detours(
    truck: Truck, route: Integers, length: int, item: int, scratch: Scratch
) -> tuple[float, float]:
    """Write each leg's detours, and return the least to the pickup and to the delivery."""
    dist, partner = truck.dist, item + truck.n
    least_pickup = least_delivery = np.inf
    for leg in range(length - 1):
        a, b = np.uint64(route[leg]), np.uint64(route[leg + 1])  # which spares a test for below 0
        there, back = dist[a, item] - dist[a, b], dist[partner, b]
        pickup, delivery = there + dist[item, b], dist[a, partner] + back - dist[a, b]
        scratch.pickup[leg], scratch.delivery[leg] = pickup, delivery
        scratch.both[leg] = there + dist[item, partner] + back
        least_pickup, least_delivery = min(least_pickup, pickup), min(least_delivery, delivery)
    return least_pickup, least_delivery


@inner_kernel
def _serve(
    truck: Truck, vertex: int, stack_of: Integers, leg: int, room: float, scratch: Scratch
) -> None:
    """Load or unload at `vertex`. Writing above the pile either way saves a jump."""
    item = vertex - truck.n if vertex > truck.n else vertex
    stack = stack_of[item]
    height = scratch.height[stack]
    scratch.load[stack, height + 1] = scratch.load[stack, height] + truck.sizes[item]
    scratch.best_leg[stack, height + 1] = -1
    height += 1 if item == vertex else -1
    scratch.height[stack] = height
    is_full = scratch.load[stack, height] > room
    scratch.too_full[stack] = leg if is_full else scratch.too_full[stack]
