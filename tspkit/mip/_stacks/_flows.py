"""Compiled searches for a set of vertices in the support graph. x is a matrix here."""

from typing import Any

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._base.kernels import inner_kernel, kernel

_NOTHING = 1e-9
ENOUGH = 2.0  # every inequality that a flow separates can be written as "at least 2"


@kernel
def minimum_cut(
    x: Floats, member: int, barred: tuple[int, int, int], if_in: Floats, if_out: Floats
) -> tuple[float, Any]:
    """Find the set S with `member`, and without the depot and `barred`, that minimises

        x(S, not S) + the sum of `if_in` over S + the sum of `if_out` over the rest.

    A source supplies `if_out` to each vertex, and each can pass `if_in` on to a sink. Then that sum
    is the capacity of a cut, and its minimum is the maximum flow, found as Edmonds and Karp do.
    Return it and S. On reaching ENOUGH the search ends, and S means nothing.
    """
    source, sink = len(x), len(x) + 1
    room = np.zeros((sink + 1, sink + 1))
    for v in range(source):
        room[source, v], room[v, sink] = if_out[v], if_in[v]
        for w in range(source):
            room[v, w] = x[v, w]
    room[source, member] = room[0, sink] = ENOUGH
    for v in barred:
        room[v, sink] = ENOUGH
    flow, before, queue = 0.0, np.empty(sink + 1, np.int64), np.empty(sink + 1, np.int64)
    while flow < ENOUGH - _NOTHING and _find_path(room, source, sink, before, queue):
        step, v = ENOUGH, sink
        while v != source:
            step, v = min(step, room[before[v], v]), before[v]
        flow, v = flow + step, sink
        while v != source:
            room[before[v], v] -= step
            room[v, before[v]] += step
            v = before[v]
    return flow, before[:source] >= 0


@inner_kernel
def _find_path(room: Floats, source: int, sink: int, before: Any, queue: Any) -> bool:
    """Search breadth first. `before` ends up -1 at the vertices that were not reached."""
    before[:] = -1
    before[source], queue[0], head, tail = source, source, 0, 1
    while head < tail and before[sink] < 0:
        v, head = queue[head], head + 1
        for w in range(len(room)):
            if before[w] < 0 and room[v, w] > _NOTHING:
                before[w], queue[tail], tail = v, w, tail + 1
    return before[sink] >= 0


@kernel
def grown_sets(ties: Floats, first: int, stop: int) -> Floats:
    """Grow a set from each of the vertices `first` to `stop` - 1, by the one most tied to it.

    Return each stage as a row of zeros and ones. A set stops growing when nothing is tied to it.
    """
    rows, count = np.zeros(((stop - first) ** 2, len(ties))), 0
    for seed in range(first, stop):
        inside, pull, chosen = np.zeros(len(ties)), np.zeros(len(ties)), seed
        while chosen:
            inside[chosen], latest, chosen, strongest = 1, chosen, 0, _NOTHING
            for v in range(first, stop):
                rows[count, v] = inside[v]
                pull[v] += ties[latest, v]
                if not inside[v] and pull[v] > strongest:
                    chosen, strongest = v, pull[v]
            count += 1
    return rows[:count]
