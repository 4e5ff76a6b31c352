"""Bounds from trucks that serve only some of the items. They prune the graph of `_heap`.

A table has a row for each way in which its items can be waiting (digit 0), aboard (1) or delivered
(2). Column i holds the distance to finish from the next stop of item i. The distances are rounded
down to small whole numbers, which is valid, and makes the tables small and quick.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspkit._base.arrays import Flags, Floats, Integers
from tspkit._base.kernels import inner_kernel, kernel
from tspkit._search.budget import Budget
from tspkit._search.compiling import run_kernel
from tspkit._search.shortest_paths import shortest_paths
from tspkit.stacks._truck import TITLE, Truck

_CUTOFF = 30_000  # in the tables' units
_TOO_FAR = _CUTOFF + 1
_ALWAYS_KEPT, _MOST_KEPT = 10, 13  # 1 MB and 41 MB a table
_MOST_TABLES = 4
_ROWS_PER_BATCH = 1 << 18


class Tables(NamedTuple):
    """Each array has an entry for each table."""

    finish: NDArray[np.uint16]
    items: Integers  # from 0: its own, and then those that it leaves out
    dist: NDArray[np.int32]  # past any stops that it leaves out
    scale: float


def tables_for(truck: Truck, route: list[int], cutoff: float, budget: Budget) -> Tables:
    """Leave out the items that `route` serves at the least expense, and others in each table."""
    n = truck.n
    kept = min(n, max(_ALWAYS_KEPT, min(n - 6, _MOST_KEPT)))
    while kept > 1 and not budget.fits(3 * _MOST_TABLES * 2 * kept * 3**kept):
        kept -= 1
    count, scale = min(_MOST_TABLES, n - kept + 1), _CUTOFF / cutoff
    finish = np.empty((count, 3**kept, kept), np.uint16)
    tables = Tables(
        finish,
        np.empty((count, n), np.int64),
        np.empty((count, *truck.dist.shape), np.int32),
        scale,
    )
    times_left_out = np.zeros(n + 1)
    for index in range(count):
        left_out = _cheapest_items(truck, route, n - kept, times_left_out * cutoff / n / 3)
        times_left_out[left_out] += 1
        own = np.setdiff1d(np.arange(1, n + 1), left_out)
        tables.items[index] = np.append(own, left_out) - 1
        dist = shortest_paths(truck.dist, through=[*left_out, *(item + n for item in left_out)])
        tables.dist[index] = np.minimum(dist * (scale * (1 - 1e-12)), _TOO_FAR)
        stops = np.concatenate([own, own + n, [0]])
        into = tables.dist[index][np.ix_(stops, stops)].T.copy()
        fits = loadable(truck, truck.sizes[own], budget)
        budget.watch(finish[index].size // 16, finish[index].fill, _TOO_FAR)
        for stop in range(3**kept, 0, -_ROWS_PER_BATCH):
            budget.advance("bounds", (index + 1) * 3**kept - stop, count * 3**kept)
            rows = max(0, stop - _ROWS_PER_BATCH), stop
            run_kernel(budget, TITLE, _fill, finish[index], into, fits, *rows)
    return tables


def _cheapest_items(truck: Truck, route: list[int], count: int, toll: Floats) -> list[int]:
    def without(item: int) -> list[int]:
        return [vertex for vertex in route if vertex not in (item, item + truck.n)]

    def length_without(item: int) -> float:
        return float(sum(truck.dist[leg] for leg in pairwise(without(item))) - toll[item])

    chosen = []
    for _ in range(count):
        chosen.append(max((item for item in route if 0 < item <= truck.n), key=length_without))
        route = without(chosen[-1])
    return chosen


def loadable(truck: Truck, sizes: Floats, budget: Budget) -> Flags:
    """Return, for each set of these items as bits, whether they can be aboard together."""
    if truck.room == np.inf:
        return np.ones(1 << len(sizes), bool)
    room = truck.room * (1 + 1e-14)  # the sums are taken in another order here
    size = len(sizes) << len(sizes)
    return run_kernel(budget, TITLE, _packs, sizes, truck.stacks, room, size=size // 8)


@kernel
def _packs(sizes: Floats, stacks: int, room: float) -> Flags:
    """Bin packing: keep for each set the fewest stacks, and then the least load on the last."""
    used, load = np.ones(1 << len(sizes), np.int8), np.zeros(1 << len(sizes))
    for items in range(1, len(used)):
        used[items] = stacks + 1
        for last in range(len(sizes)):
            others = items & ~(1 << last)
            if others != items:
                packing = np.int64(used[others]), load[others] + sizes[last]
                if packing[1] > room:
                    packing = packing[0] + 1, sizes[last]
                if packing < (np.int64(used[items]), load[items]):
                    used[items], load[items] = packing
                if used[others] > stacks:
                    break
    return used <= stacks


@kernel
def _fill(
    finish: NDArray[np.uint16], into: NDArray[np.int32], fits: Flags, start: int, stop: int
) -> None:
    """From these rows, last first, fill the entries that lead to them. into[b, a] is a leg."""
    n = finish.shape[1]
    powers = 3 ** np.arange(n)
    digits, least = (stop - 1) // powers % 3, np.empty(2 * n, np.int32)
    for row in range(stop - 1, start - 1, -1):
        aboard = 0
        for i in range(n):
            aboard |= (digits[i] & 1) << i
        if fits[aboard]:
            for vertex in range(2 * n):
                least[vertex] = into[2 * n, vertex] if row == len(finish) - 1 else _TOO_FAR
            for i in range(n):
                if digits[i] < 2:
                    _lower(least, into[i + n * digits[i]], finish[row, i])
            for i in range(n):
                if digits[i] > 0:
                    finish[row - powers[i], i] = least[i + n * (digits[i] - 1)]
        for i in range(n):  # count down
            digits[i] = (digits[i] + 2) % 3
            if digits[i] < 2:
                break


@inner_kernel
def _lower(least: NDArray[np.int32], legs: NDArray[np.int32], rest: int) -> None:
    for vertex in range(len(least)):
        least[vertex] = min(least[vertex], np.int32(legs[vertex] + rest))


@inner_kernel
def within(tables: Tables, picked: int, delivered: int, items: int, spare: Floats) -> int:
    """Return those of `items`, as bits, from whose next stop the rest may be below `spare`."""
    n, kept = tables.items.shape[1], tables.finish.shape[2]
    for index in range(len(tables.finish)):
        order, dist, row = tables.items[index], tables.dist[index], 0
        for column in range(kept - 1, -1, -1):
            row = 3 * row + (picked >> order[column] & 1) + (delivered >> order[column] & 1)
        finish = tables.finish[index, row]
        for column in range(n):
            item = order[column]
            if not items >> item & 1:
                continue
            here = item + 1 + n * (picked >> item & 1)
            if column < kept:
                rest = int(finish[column])
            else:  # the entry of a delivered item is too far to matter
                rest = dist[here, 0] if row == tables.finish.shape[1] - 1 else _TOO_FAR
                for own in range(kept):
                    there = order[own] + 1 + n * (picked >> order[own] & 1)
                    rest = min(rest, dist[here, there] + finish[own])
            if rest >= spare[item] * tables.scale:
                items &= ~(1 << item)
        if not items:
            break
    return items
