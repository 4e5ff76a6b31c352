"""Compiled searches for a set of vertices in the support graph. x is a matrix here."""

import numpy as np

from tspkit._base.arrays import Flags, Floats, Integers
from tspkit._base.kernels import inner_kernel, kernel

_NOTHING = 1e-9
_ENOUGH = 2.0  # every inequality that a flow separates can be written as "at least 2"


@kernel
def minimum_cut(
    x: Floats, member: int, barred: tuple[int, int, int], if_in: Floats, if_out: Floats
) -> tuple[float, Flags]:
    """Find the set S with `member`, and without the depot and `barred`, that minimises

        x(S, not S) + the sum of `if_in` over S + the sum of `if_out` over the rest.

    A source supplies `if_out` to each vertex, and each can pass `if_in` on to a sink. Then that sum
    is the capacity of a cut, and its minimum is the maximum flow, found as Edmonds and Karp do.
    Return it and S. On reaching _ENOUGH the search ends, and S means nothing.
    """
    source, sink = len(x), len(x) + 1
    room = np.zeros((sink + 1, sink + 1))
    for v in range(source):
        room[source, v] = if_out[v]
        room[v, sink] = if_in[v]
        for w in range(source):
            room[v, w] = x[v, w]
    room[source, member] = room[0, sink] = _ENOUGH
    for v in barred:
        room[v, sink] = _ENOUGH
    before = np.empty(sink + 1, np.int64)
    queue = np.empty(sink + 1, np.int64)
    flow = 0.0
    while flow < _ENOUGH - _NOTHING and _find_path(room, source, sink, before, queue):
        step = _ENOUGH
        v = sink
        while v != source:
            step = min(step, room[before[v], v])
            v = before[v]
        flow += step
        v = sink
        while v != source:
            room[before[v], v] -= step
            room[v, before[v]] += step
            v = before[v]
    return flow, before[:source] >= 0


@inner_kernel
def _find_path(room: Floats, source: int, sink: int, before: Integers, queue: Integers) -> bool:
    """Search breadth first. `before` ends up -1 at the vertices that were not reached."""
    before[:] = -1
    before[source] = queue[0] = source
    head, tail = 0, 1
    while head < tail and before[sink] < 0:
        v = queue[head]
        head += 1
        for w in range(len(room)):
            if before[w] < 0 and room[v, w] > _NOTHING:
                before[w] = v
                queue[tail] = w
                tail += 1
    return before[sink] >= 0


@kernel
def grown_sets(ties: Floats, first: int, stop: int) -> Floats:
    """Grow a set from each of the vertices `first` to `stop` - 1, by the one most tied to it.

    Return each stage as a row of zeros and ones. A set stops growing when nothing is tied to it.
    """
    rows = np.zeros(((stop - first) ** 2, len(ties)))
    count = 0
    for seed in range(first, stop):
        inside = np.zeros(len(ties))
        pull = np.zeros(len(ties))  # the sum of each vertex's ties to the set
        chosen = seed
        while chosen:  # the depot stands for none
            latest = chosen
            inside[latest] = 1
            chosen, strongest = 0, _NOTHING
            for v in range(first, stop):
                rows[count, v] = inside[v]
                pull[v] += ties[latest, v]
                if not inside[v] and pull[v] > strongest:
                    chosen, strongest = v, pull[v]
            count += 1
    return rows[:count]
