"""The cheapest ways home in a relaxation that may skip cities and repeat them, compiled.

A way keeps the windows, and earns a city's penalty at each visit. Each city has a few neighbours.
A way remembers a city for as long as it passes only cities that have it as a neighbour, and never
repeats one that it remembers. These are the ng-routes of Baldacci, Mingozzi and Roberti. Without
any neighbours, they are the t-tours of Christofides, Mingozzi and Toth.

Ways are built backwards from the depot, the one that can start latest first.
"""

import heapq
from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Flags, Floats, Integers, Records
from tspkit._base.kernels import inner_kernel, kernel

WAY = np.dtype(
    [
        ("latest", "f8"),  # the last start of service at its first city
        ("cost", "f8"),  # its distance, less the penalties of the cities after the first
        ("least", "f8"),  # the least cost among this city's ways that can start as late
        ("place", "i4"),
        ("memory", "i4"),  # a bit for each neighbour of the place that it is known to visit
        ("rest", "i8"),  # the way from the second city on
    ]
)
TOO_MANY = -1


class Cities(NamedTuple):
    """The places from the start, 0, to the return. Stations are hidden in the arcs."""

    dist: Floats
    travel: Floats
    usable: Flags
    ready: Floats
    due: Floats


class Completions(NamedTuple):
    """The ways from `place` are ways[first[place] : first[place + 1]], the latest first."""

    ways: Records
    first: Integers
    penalty: Floats
    neighbours: Integers  # a row for each place, padded with -1


def no_completions() -> Completions:
    none = np.empty(0, np.int64)
    return Completions(np.empty(0, WAY), none, np.empty(0), none.reshape(0, 0))


@kernel
def find_ways(cities: Cities, penalty: Floats, neighbours: Integers, ways: Records) -> int:
    """Write the undominated ways, and return their number."""
    size, end = len(penalty), len(penalty) - 1
    bit, full = _bits(neighbours)
    tails = [np.flatnonzero(cities.usable[:, place]) for place in range(size)]
    # By place and memory: the least cost of a finished way that remembers no more than that,
    # and of a waiting one that can start as late as the window allows.
    cheapest = np.full((size, full.max() + 1), np.inf)
    cheapest_at_due, least = cheapest.copy(), np.full(size, np.inf)
    waiting: list[tuple[float, float, int, int, int]] = [(-cities.due[end], 0.0, end, 0, -1)]
    count = 0
    while waiting:
        minus_latest, cost, place, memory, rest = heapq.heappop(waiting)
        if cost >= cheapest[place, memory]:
            continue
        if count == len(ways) or len(waiting) > len(ways):
            return TOO_MANY
        least[place] = min(least[place], cost)
        way = ways[count]
        way.latest, way.cost, way.least = -minus_latest, cost, least[place]
        way.place, way.memory, way.rest = place, memory, rest
        _lower_supersets(cheapest[place], memory, full[place], cost)
        for tail in tails[place]:
            latest = min(way.latest - cities.travel[tail, place], cities.due[tail])
            longer = cost + cities.dist[tail, place] - penalty[place]
            if latest < cities.ready[tail] or longer >= cheapest[tail, 0]:
                continue
            kept = _carried(neighbours[place], memory, bit[tail]) | bit[tail, place]
            if memory & bit[place, tail] or longer >= cheapest[tail, kept]:
                continue
            if longer >= cheapest_at_due[tail, kept]:
                continue
            if latest == cities.due[tail]:
                cheapest_at_due[tail, kept] = longer
            heapq.heappush(waiting, (-latest, longer, int(tail), kept, count))
        count += 1
    return count


@kernel
def _bits(neighbours: Integers) -> tuple[Integers, Integers]:
    """Return the bit that stands for each city at each place, and each place's bits together."""
    bit = np.zeros((len(neighbours), len(neighbours)), np.int64)
    full = np.zeros(len(neighbours), np.int64)
    for place in range(len(neighbours)):
        for index, city in enumerate(neighbours[place]):
            if city >= 0:
                bit[place, city] = 1 << index
                full[place] |= 1 << index
    return bit, full


@inner_kernel
def _carried(neighbours: Integers, memory: int, bit: Integers) -> int:
    """Write a memory in the bits of another place, forgetting what is no neighbour there."""
    carried = index = 0
    while memory >> index:
        if memory >> index & 1:
            carried |= bit[neighbours[index]]
        index += 1
    return carried


@inner_kernel
def _lower_supersets(cheapest: Floats, memory: int, full: int, cost: float) -> None:
    larger = memory
    while larger <= full:
        cheapest[larger] = min(cheapest[larger], cost)
        larger = (larger + 1) | memory  # the next superset


@inner_kernel
def cheapest_way(known: Completions, place: int, time: float, visited: int) -> float:
    """Return the least cost from `place` at `time`, avoiding the neighbours in `visited`."""
    ways, first = known.ways, known.first[place]
    low, high = first, known.first[place + 1]
    while low < high:
        middle = (low + high) // 2
        if ways[middle].latest >= time:
            low = middle + 1
        else:
            high = middle
    best, index = np.inf, low - 1
    while index >= first and ways[index].least < best:
        if not ways[index].memory & visited:
            best = min(best, ways[index].cost)
        index -= 1
    return best


@kernel
def join(
    cities: Cities, starts: Records, known: Completions, cutoff: float
) -> tuple[Flags, Floats]:
    """Join each way out from the depot with each arc and the cheapest way home.

    Return the arcs on some whole tour below `cutoff`, and the earliest such start at each place.
    """
    size, penalty, neighbours = len(known.penalty), known.penalty, known.neighbours
    bit, _ = _bits(neighbours)
    useful, earliest = np.zeros((size, size), np.bool_), np.full(size, np.inf)
    advance = penalty.sum()  # all penalties are charged at the start
    for start in starts:
        tail, time = size - 1 - start.place, -start.latest  # they were found in the mirror
        so_far = start.cost + advance - penalty[tail]
        if so_far + cheapest_way(known, tail, time, start.memory) >= cutoff:
            continue
        earliest[tail] = min(earliest[tail], time)
        for head in range(size):
            if cities.usable[tail, head] and not (
                useful[tail, head] or start.memory & bit[tail, head]
            ):
                arrival = max(time + cities.travel[tail, head], cities.ready[head])
                visited = _carried(neighbours[tail], start.memory, bit[head]) | bit[head, tail]
                home = cheapest_way(known, head, arrival, visited)
                useful[tail, head] = (
                    so_far + cities.dist[tail, head] - penalty[head] + home < cutoff
                )
    return useful, earliest
