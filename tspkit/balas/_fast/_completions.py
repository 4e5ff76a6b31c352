"""A table of the relaxation's ways, to look up the cheapest that completes a partial route.

The ways of the table come from the other end of the route, with time running the other way. So
a way and a partial route fit together if their times add up to at most 0, they use no more than
the battery between them, and they remember no city in common.
"""

from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Floats, Integers, Records
from tspkit._base.kernels import inner_kernel, kernel

MEMORY_BITS = 62
_LEVELS = 8  # of charge
_BLOCK = 64  # ways that are compared at once


class Needs(NamedTuple):
    """What a partial route has taken, at the least, by the time that it reaches a place."""

    time: float
    used: float  # the charge since its last station
    full_at: float  # its time, plus the time to recharge that much
    memory: int  # the bits of the place's neighbours that it is known to have visited


class Completions(NamedTuple):
    """The ways at `place` have the indices first[place] to first[place + 1], by time."""

    first: Integers
    time: Floats
    used: Floats
    full_at: Floats
    memory: Integers
    cost: Floats
    least: Floats  # by level of charge: the least cost of this way and those before it
    penalty: Floats
    neighbours: Integers  # a row for each place, padded with -1
    battery: float
    recharge_time: float

    @property
    def nbytes(self) -> int:
        return 5 * self.cost.nbytes + self.least.nbytes


def no_completions() -> Completions:
    whole, real = np.empty(0, np.int64), np.empty(0)
    ways = whole, real, real, real, whole, real, real.reshape(0, 0)
    return Completions(*ways, real, whole.reshape(0, 0), 0.0, 0.0)


@inner_kernel
def bit_of(city: int) -> int:
    """Cities share their bits, but no two neighbours of one place do."""
    return 1 << (city % MEMORY_BITS)


@inner_kernel
def _level(battery: float, used: float) -> int:
    return int(_LEVELS * min(max(used / battery, 0.0), 0.99))


@kernel
def tabulate(
    ways: Records, penalty: Floats, neighbours: Integers, battery: float, recharge_time: float
) -> Completions:
    """Sort by place the ways, which come sorted by time."""
    first, count = np.zeros(len(penalty) + 1, np.int64), len(ways)
    for way in ways:
        first[way.place + 1] += 1
    first = np.cumsum(first)
    time, used, full_at, cost = np.empty(count), np.empty(count), np.empty(count), np.empty(count)
    memory, least, free = np.empty(count, np.int64), np.empty((_LEVELS, count)), first.copy()
    for way in ways:
        at = free[way.place]
        free[way.place] += 1
        time[at], used[at], full_at[at] = way.time, way.used, way.full_at
        memory[at], cost[at] = way.memory, way.cost
        for level in range(_LEVELS):
            earlier = least[level, at - 1] if at > first[way.place] else np.inf
            fits = level >= _level(battery, way.used)
            least[level, at] = min(earlier, way.cost) if fits else earlier
    return Completions(
        first, time, used, full_at, memory, cost, least, penalty, neighbours, battery, recharge_time
    )


@inner_kernel
def _ways_in_time(known: Completions, place: int, time: float) -> int:
    """Return the index after the last way that leaves enough time."""
    low, size = known.first[place], known.first[place + 1] - known.first[place]
    while size > 1:
        low += size // 2 if known.time[low + size // 2 - 1] <= -time else 0
        size -= size // 2
    return low + 1 if size and known.time[low] <= -time else low


@inner_kernel
def rough_cost(known: Completions, place: int, needs: Needs) -> float:
    """Return no more than `cheapest_way`, but at once."""
    end = _ways_in_time(known, place, needs.time)
    level = _level(known.battery, known.battery - needs.used)
    return known.least[level, end - 1] if end > known.first[place] else np.inf


@inner_kernel
def cheapest_way(known: Completions, place: int, needs: Needs, most: float) -> float:
    """Return the least cost of a way that fits, or `most` if that is less."""
    charge = known.battery - needs.used
    spare = known.recharge_time * known.battery - needs.full_at
    least = known.least[_level(known.battery, charge)]
    end = _ways_in_time(known, place, needs.time)
    while end > known.first[place] and least[end - 1] < most:
        start = max(end - _BLOCK, known.first[place])
        costs, uses = known.cost[start:end], known.used[start:end]
        fulls, memories = known.full_at[start:end], known.memory[start:end]
        cheaper = 0  # a bit for each way, since the compiler can gather bits but not minima
        for at in range(end - start):
            fits = (uses[at] <= charge) & (fulls[at] <= spare) & (memories[at] & needs.memory == 0)
            cheaper |= (1 if fits & (costs[at] < most) else 0) << at
        if cheaper:
            for at in range(end - start):
                most = min(most, costs[at] if cheaper >> at & 1 else np.inf)
        end = start
    return most


@kernel
def earliest_starts(out: Completions, home: Completions, room: float) -> Floats:
    """Return the first time at each place on a whole tour that costs less than `room`."""
    earliest = np.full(len(out.penalty), np.inf)
    for place in range(len(earliest)):
        for at in range(out.first[place], out.first[place + 1]):
            needs = Needs(out.time[at], out.used[at], out.full_at[at], out.memory[at])
            most = room - out.cost[at] + out.penalty[place]
            if cheapest_way(home, place, needs, most) < most:
                earliest[place] = needs.time
                break
    return earliest
