"""Search a whole neighbourhood, pricing each move in constant time.

A table holds the `Segment` of every stretch of the route, so the route after a move is the
concatenation of at most five entries.
"""

import numpy as np

from tspkit._base.arrays import Floats, Integers
from tspkit._base.kernels import inner_kernel, kernel
from tspkit._search.network import Network
from tspkit.ils._moves import SWAP, Move, block_length, directions, move_at
from tspkit.ils._segments import Segment, concatenate

TITLE = "GILS-RVND"
_WARP = Segment._fields.index("warp")


def empty_table(size: int) -> Floats:
    """table[:, i, j] is the stretch from position i to position j. With j < i it runs backwards."""
    return np.zeros((len(Segment._fields), size, size))


@inner_kernel
def _stretch(table: Floats, i: int, j: int) -> Segment:
    return Segment(table[0, i, j], table[1, i, j], table[2, i, j], table[3, i, j], table[4, i, j])


@inner_kernel
def _store(table: Floats, i: int, j: int, segment: Segment) -> None:
    table[0, i, j], table[1, i, j], table[2, i, j], table[3, i, j], table[4, i, j] = segment


@inner_kernel
def _join(net: Network, first: Segment, tail: int, head: int, second: Segment) -> Segment:
    return concatenate(first, second, net.dist[tail, head], net.drive[tail, head])


@inner_kernel
def _price(net: Network, whole: Segment) -> tuple[float, float]:
    """Return the cost and the time warp of a whole route."""
    cost = net.ready[0] + whole.duration if net.makespan else whole.distance
    return cost, whole.warp


@kernel
def fill_table(
    net: Network, route: Integers, table: Floats, start: int, stop: int, backwards: bool
) -> tuple[float, float]:
    """Renew the stretches that touch positions start to stop - 1. Return the route's price."""
    for i in range(start, stop):
        place = route[i]
        visit = Segment(0.0, net.service[place], net.ready[place], net.due[place], 0.0)
        _store(table, i, i, visit)
    for i in range(stop - 1, -1, -1):
        visit = _stretch(table, i, i)
        for j in range(max(i + 1, start), len(route)):
            rest = _stretch(table, i + 1, j)
            _store(table, i, j, _join(net, visit, route[i], route[i + 1], rest))
            if backwards:
                rest = _stretch(table, j, i + 1)
                _store(table, j, i, _join(net, rest, route[i + 1], route[i], visit))
    return _price(net, _stretch(table, 0, len(route) - 1))


@inner_kernel
def evaluate(net: Network, route: Integers, table: Floats, move: Move) -> tuple[float, float]:
    """Return the cost and the time warp of `route` after `move`."""
    a, b, c, d, flip = move
    whole, tail = _stretch(table, 0, a - 1), route[a - 1]
    if c < d:
        whole = _join(net, whole, tail, route[c], _stretch(table, c, d - 1))
        tail = route[d - 1]
    if b < c:
        whole = _join(net, whole, tail, route[b], _stretch(table, b, c - 1))
        tail = route[c - 1]
    first, last = (b - 1, a) if flip else (a, b - 1)
    whole = _join(net, whole, tail, route[first], _stretch(table, first, last))
    whole = _join(net, whole, route[last], route[d], _stretch(table, d, len(route) - 1))
    return _price(net, whole)


@kernel
def price_moves(
    net: Network, route: Integers, table: Floats, neighbourhood: int, pairs: Integers
) -> list[tuple[float, float]]:
    return [evaluate(net, route, table, move_at(neighbourhood, i, j)) for i, j in pairs]


@kernel
def best_move(
    net: Network, route: Integers, table: Floats, neighbourhood: int, penalty: float, value: float
) -> tuple[int, int]:
    """Return i and j of the neighbour with the least penalised cost, or 0, 0 if none is below
    `value`. A move is not priced if its penalty alone is sure to be too high."""
    best, best_i, best_j = value, 0, 0
    length = block_length(neighbourhood)
    ready, warp_from = net.ready[route], table[_WARP, :, -1].copy()
    for backwards in range(directions(neighbourhood)):
        for low in range(1, len(route) - length - 1):
            # The move that pairs low with low + 1 + step ends `step` positions later than this one.
            a, b, c, d, flip = move_at(neighbourhood, low + backwards, low + 1 - backwards)
            before, after, last_ready = table[_WARP, 0, a - 1], warp_from[d:], ready[d - 1 :]
            if neighbourhood == SWAP:
                first, last = b, d - 2
            elif backwards:
                first, last = a, b - 1
            else:
                first, last = c, d - 1
            passed = table[_WARP, first, last:]  # the stretch that the move leaves whole
            due = net.due[route[b if neighbourhood == SWAP else a]]
            for step in range(len(after)):
                # Whole stretches keep their warp. And route[d - 1] jumps ahead of an earlier
                # visit, so the clock must go back from its ready time to that visit's due time.
                warp = before + after[step] + max(last_ready[step] - due, 0.0)
                warp += 0.0 if flip else passed[step]
                if penalty * warp < best:
                    high = low + 1 + step
                    i, j = (high, low) if backwards else (low, high)
                    cost, warp = evaluate(net, route, table, move_at(neighbourhood, i, j))
                    if cost + penalty * warp < best:
                        best, best_i, best_j = cost + penalty * warp, i, j
    return best_i, best_j
