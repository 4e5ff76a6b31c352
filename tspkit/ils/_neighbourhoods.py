"""Search a whole neighbourhood, pricing each move in constant time.

A table holds the `Segment` of every stretch of the route, so the route after a move is the
concatenation of at most five entries.
"""

import numpy as np

from tspkit._compile import inner_kernel, kernel
from tspkit._validate import Floats, Integers
from tspkit.ils._moves import SWAP, Move, block_length, directions, move_at
from tspkit.ils._roads import Roads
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
def _join(roads: Roads, first: Segment, tail: int, head: int, second: Segment) -> Segment:
    leg = roads.dist[tail, head]
    return concatenate(first, second, leg, leg * roads.pace)


@inner_kernel
def _price(roads: Roads, whole: Segment) -> tuple[float, float]:
    """Return the cost and the time warp of a whole route."""
    return roads.ready[0] + whole.duration if roads.makespan else whole.distance, whole.warp


@kernel
def fill_table(
    roads: Roads, route: Integers, table: Floats, start: int, stop: int, backwards: bool
) -> tuple[float, float]:
    """Renew the stretches that touch positions start to stop - 1. Return the route's price."""
    for i in range(start, stop):
        place = route[i]
        _store(
            table,
            i,
            i,
            Segment(0.0, roads.service[place], roads.ready[place], roads.due[place], 0.0),
        )
    for i in range(stop - 1, -1, -1):
        visit = _stretch(table, i, i)
        for j in range(max(i + 1, start), len(route)):
            _store(
                table, i, j, _join(roads, visit, route[i], route[i + 1], _stretch(table, i + 1, j))
            )
            if backwards:
                _store(
                    table,
                    j,
                    i,
                    _join(roads, _stretch(table, j, i + 1), route[i + 1], route[i], visit),
                )
    return _price(roads, _stretch(table, 0, len(route) - 1))


@inner_kernel
def evaluate(roads: Roads, route: Integers, table: Floats, move: Move) -> tuple[float, float]:
    """Return the cost and the time warp of `route` after `move`."""
    a, b, c, d, flip = move
    whole, tail = _stretch(table, 0, a - 1), route[a - 1]
    if c < d:
        whole, tail = _join(roads, whole, tail, route[c], _stretch(table, c, d - 1)), route[d - 1]
    if b < c:
        whole, tail = _join(roads, whole, tail, route[b], _stretch(table, b, c - 1)), route[c - 1]
    first, last = (b - 1, a) if flip else (a, b - 1)
    whole = _join(roads, whole, tail, route[first], _stretch(table, first, last))
    return _price(
        roads, _join(roads, whole, route[last], route[d], _stretch(table, d, len(route) - 1))
    )


@kernel
def price_moves(
    roads: Roads, route: Integers, table: Floats, neighbourhood: int, pairs: Integers
) -> list[tuple[float, float]]:
    return [evaluate(roads, route, table, move_at(neighbourhood, i, j)) for i, j in pairs]


@kernel
def best_move(
    roads: Roads, route: Integers, table: Floats, neighbourhood: int, penalty: float, value: float
) -> tuple[int, int]:
    """Return i and j of the neighbour with the least penalised cost, or 0, 0 if none is below
    `value`. A move is not priced if its penalty alone is sure to be too high."""
    best, best_i, best_j = value, 0, 0
    length = block_length(neighbourhood)
    ready, warp_from = roads.ready[route], table[_WARP, :, -1].copy()
    for backwards in range(directions(neighbourhood)):
        for low in range(1, len(route) - length - 1):
            # The move that pairs low with low + 1 + step ends `step` positions later than this one.
            a, b, c, d, flip = move_at(neighbourhood, low + backwards, low + 1 - backwards)
            before, after, last_ready = table[_WARP, 0, a - 1], warp_from[d:], ready[d - 1 :]
            first, last = (
                (b, d - 2) if neighbourhood == SWAP else (a, b - 1) if backwards else (c, d - 1)
            )
            passed = table[_WARP, first, last:]  # the stretch that the move leaves whole
            due = roads.due[route[b if neighbourhood == SWAP else a]]
            for step in range(len(after)):
                # Whole stretches keep their warp. And route[d - 1] jumps ahead of an earlier
                # visit, so the clock must go back from its ready time to that visit's due time.
                warp = before + after[step] + max(last_ready[step] - due, 0.0)
                warp += 0.0 if flip else passed[step]
                if penalty * warp < best:
                    high = low + 1 + step
                    i, j = (high, low) if backwards else (low, high)
                    cost, warp = evaluate(roads, route, table, move_at(neighbourhood, i, j))
                    if cost + penalty * warp < best:
                        best, best_i, best_j = cost + penalty * warp, i, j
    return best_i, best_j
