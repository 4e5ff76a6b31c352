"""The compiled step from one layer of states to the next."""

from typing import Any, NamedTuple

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._base.kernels import inner_kernel, kernel
from tspkit.stacks._bounds import spanning_tree, table_row
from tspkit.stacks._truck import DELIVERED, FLOOR, WAITING, Truck


class States(NamedTuple):
    states: Any
    cost: Floats
    estimate: Floats  # the cost, and a lower bound on the rest
    parent: Any  # an index into the layer before


def empty_layer(size: int, n: int) -> States:
    states = np.empty((size, n + 1), np.int16)
    return States(states, np.empty(size), np.empty(size), np.empty(size, np.int64))


@kernel
def extend(truck: Truck, layer: States, start: int, stop: int, cutoff: float, out: States) -> int:
    """Write the successors of these states that might beat `cutoff`. Return their number."""
    n, made, has_table = truck.n, 0, len(truck.finish) > 0
    is_top, targets = np.empty(n + 1, np.bool_), np.empty(n + 1, np.int64)
    outside, nearest, powers = np.empty(2 * n, np.int64), np.empty(2 * n), 3 ** np.arange(n)
    for parent in range(start, stop):
        state = layer.states[parent]
        _mark_tops(state, is_top)
        row = table_row(state) if has_table else 0
        tree = 0.0 if has_table else spanning_tree(truck, state, outside, nearest)
        for item in range(1, n + 1):
            if state[item] != WAITING and not is_top[item]:
                continue
            vertex = n + item if is_top[item] else item
            cost = layer.cost[parent] + truck.dist[state[0], vertex]
            rest = truck.finish[row + powers[item - 1], item - 1] if has_table else tree
            if cost + rest >= cutoff:
                continue
            for way in range(_find_targets(truck, state, item, is_top, targets)):
                for column in range(n + 1):
                    out.states[made, column] = state[column]
                out.states[made, 0], out.states[made, item] = vertex, targets[way]
                out.cost[made], out.estimate[made], out.parent[made] = cost, cost + rest, parent
                made += 1
    return made


@inner_kernel
def _mark_tops(state: Any, is_top: Any) -> None:
    for item in range(1, len(state)):
        is_top[item] = state[item] >= FLOOR
    for item in range(1, len(state)):
        if state[item] > FLOOR:
            is_top[state[item]] = False


@inner_kernel
def _find_targets(truck: Truck, state: Any, item: int, is_top: Any, targets: Any) -> int:
    """List where `item` can go next, and return the number of places."""
    if is_top[item]:
        targets[0] = DELIVERED
        return 1
    count, empty, waiting = 0, truck.stacks, 0
    for other in range(1, truck.n + 1):
        waiting += state[other] == WAITING
        if is_top[other]:
            empty, load, below = empty - 1, truck.sizes[item], other
            while below != FLOOR:
                load, below = load + truck.sizes[below], state[below]
            if load <= truck.room:
                targets[count], count = other, count + 1
    if empty >= waiting:  # with a free stack for everything to come, piling up gains nothing
        count = 0
    targets[count] = FLOOR
    return count + (empty > 0)


@kernel
def keep_cheapest(layer: States, slots: Any, start: int, stop: int) -> None:
    """Enter these states into a hash table, which keeps the index of the cheapest of each."""
    states, mask = layer.states, len(slots) - 1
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
def _same(states: Any, a: int, b: int) -> bool:
    for column in range(states.shape[1]):  # noqa: SIM110 (numba compiles no generator)
        if states[a, column] != states[b, column]:
            return False
    return True
