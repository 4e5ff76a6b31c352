"""The compiled step from one layer to the next: every successor, then the cheapest of each."""

from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Flags, Floats, Integers, Records
from tspkit._base.kernels import inner_kernel, kernel
from tspkit.stacks._look_ahead import STEP, can_unload
from tspkit.stacks._spanning import spanning_tree
from tspkit.stacks._truck import DELIVERED, FLOOR, WAITING, State, Truck


class StackLayer(NamedTuple):
    """The states after some number of stops. Each array has an entry for each of them."""

    states: State
    cost: Floats
    estimate: Floats  # the cost, and a lower bound on the rest
    parent: Integers  # an index into the layer before
    stop: Integers  # an index into the heap's graph


def empty_layer(size: int, n: int) -> StackLayer:
    states = np.empty((size, n + 1), np.int16)
    parent, stop = np.empty(size, np.int64), np.empty(size, np.int64)
    return StackLayer(states, np.empty(size), np.empty(size), parent, stop)


@kernel
def extend(
    truck: Truck, heap: Records, layer: StackLayer, start: int, stop: int, cutoff: float,
    out: StackLayer,
) -> int:  # fmt: skip
    """Write the successors of these states that might beat `cutoff`. Return their number.

    `heap` is the graph of `_heap`. If it is empty, the bound is a spanning tree.
    """
    n = truck.n
    is_top = np.empty(n + 1, np.bool_)
    targets = np.empty(n + 1, np.int64)
    outside, nearest = np.empty(2 * n, np.int64), np.empty(2 * n)  # for `spanning_tree`
    above, path = np.empty(n + 1, np.int64), np.empty(2 * n + 1, STEP)  # for `can_unload`
    made = 0
    for parent in range(start, stop):
        state, last = layer.states[parent], layer.stop[parent]
        _mark_tops(state, is_top)
        tree = 0.0 if len(heap) else spanning_tree(truck, state, outside, nearest)
        first, end = (heap[last].first, heap[last].end) if len(heap) else (1, 2 * n + 1)
        for following in range(first, end):
            vertex = heap[following].vertex if len(heap) else following
            rest = heap[following].rest if len(heap) else tree
            item = vertex - n if vertex > n else vertex
            cost = layer.cost[parent] + truck.dist[state[0], vertex]
            if cost + rest >= cutoff or not (
                is_top[item] if vertex > n else state[item] == WAITING
            ):
                continue
            for way in range(_find_targets(truck, state, item, is_top, targets)):
                new = out.states[made]
                for column in range(n + 1):
                    new[column] = state[column]
                new[0], new[item] = vertex, targets[way]
                if len(heap) and not can_unload(
                    truck, heap, new, following, cutoff - cost, above, path
                ):
                    continue
                out.cost[made], out.estimate[made] = cost, cost + rest
                out.parent[made], out.stop[made] = parent, following
                made += 1
    return made


@inner_kernel
def _mark_tops(state: State, is_top: Flags) -> None:
    for item in range(1, len(state)):
        is_top[item] = state[item] >= FLOOR
    for item in range(1, len(state)):
        if state[item] > FLOOR:
            is_top[state[item]] = False


@inner_kernel
def _find_targets(truck: Truck, state: State, item: int, is_top: Flags, targets: Integers) -> int:
    """List where `item` can go next, and return the number of places."""
    if is_top[item]:
        targets[0] = DELIVERED
        return 1
    count = waiting = 0
    empty = truck.stacks
    for other in range(1, truck.n + 1):
        if state[other] == WAITING:
            waiting += 1
        if is_top[other]:
            empty -= 1
            load = truck.sizes[item]
            below = other
            while below != FLOOR:
                load += truck.sizes[below]
                below = state[below]
            if load <= truck.room:
                targets[count] = other
                count += 1
    if empty >= waiting:  # with a free stack for everything to come, piling up gains nothing
        count = 0
    if empty > 0:
        targets[count] = FLOOR
        count += 1
    return count


@kernel
def keep_cheapest(layer: StackLayer, slots: Integers, start: int, stop: int) -> None:
    """Enter these states into a hash table, which keeps the index of the cheapest of each."""
    states = layer.states
    mask = len(slots) - 1
    for index in range(start, stop):
        code = 0
        for column in range(states.shape[1]):
            code = (code + states[index, column]) * 0x2545F4914F6CDD1D
            code ^= code >> 29
        slot = code & mask
        while slots[slot] >= 0 and not _same(states, slots[slot], index):
            slot = (slot + 1) & mask
        if slots[slot] < 0 or layer.cost[index] < layer.cost[slots[slot]]:
            slots[slot] = index


@inner_kernel
def _same(states: State, a: int, b: int) -> bool:
    for column in range(states.shape[1]):  # noqa: SIM110 (numba compiles no generator)
        if states[a, column] != states[b, column]:
            return False
    return True
