"""The optimum of a small dial-a-ride problem on a path, to measure the approximation against.

A* search over states (where the vehicle is, who waits, who is aboard), guided by the flow bound
of the work that remains. There are up to 3^m ways to split m passengers.
"""

import heapq
import math
from collections.abc import Iterator
from itertools import count, pairwise

import numpy as np

from tspkit._base import background
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.approx._lift import solve_chains
from tspkit.problems import PathDARP

_BYTES_PER_STATE = 500
_STATES_PER_REPORT = 200
_MANY_STATES = 100_000

# The floor, who waits and who is aboard, with bit i for request i. A plain tuple, because the
# garbage collector would halt the search for a second to look through millions of named ones.
_State = tuple[int, int, int]
_Reached = dict[_State, tuple[float, _State, int]]  # the distance, the state before, and the stop
_Queue = list[tuple[float, float, _State]]


def solve_exactly(problem: PathDARP, request: Request, best: Outcome) -> None:
    solve_chains(problem, request, best)
    if best.proved:
        return
    best.trace = None  # that of the chains does not explain this route
    shaft = _Shaft(problem)
    first = 0, sum(1 << i for i in shaft.requests), 0
    reached: _Reached = {first: (0.0, first, 0)}
    # Among equal bounds, go on from the state that has driven furthest.
    queue: _Queue = [(best.bound, -0.0, first)]
    try:
        _search(shaft, reached, queue, request, best)
    finally:
        if len(reached) > _MANY_STATES:  # to free them takes longer than anybody should wait
            background.start(_forget, reached, queue)


def _forget(reached: _Reached, queue: _Queue) -> None:
    while queue:
        queue.pop()
    while reached:
        reached.popitem()


def _search(
    shaft: "_Shaft", reached: _Reached, queue: _Queue, request: Request, best: Outcome
) -> None:
    for expanded in count():
        if not queue or queue[0][0] >= best.cost:
            break
        bound, minus_driven, state = heapq.heappop(queue)
        driven = -minus_driven
        best.bound = max(best.bound, bound)
        if expanded % _STATES_PER_REPORT == 0:
            best.stop_at(request.target)
            request.budget.require_memory(len(reached) * _BYTES_PER_STATE)
            request.budget.advance(
                "bound, in % of the best route", int(100 * bound / best.cost), 100
            )
        if driven > reached[state][0]:
            continue
        floor, waiting, aboard = state
        if not (waiting or aboard):
            best.offer(_route_to(state, reached), driven + shaft.heights[floor])
        for vertex, after in shaft.next_stops(state):
            request.budget.require_time()
            total = driven + abs(shaft.heights[after[0]] - shaft.heights[floor])
            if after not in reached or total < reached[after][0]:
                reached[after] = total, state, vertex
                heapq.heappush(queue, (total + shaft.remaining_bound(after), -total, after))
    best.proved, best.message = True, "the search over all states found no shorter route"


def _route_to(state: _State, reached: _Reached) -> list[int]:
    backwards = [0]
    while True:
        _, state, vertex = reached[state]
        backwards.append(vertex)
        if vertex == 0:
            return backwards[::-1]


class _Shaft:
    """The moves and the bound of the search. Floors are the positions in use, from the bottom."""

    def __init__(self, problem: PathDARP) -> None:
        heights, floors = np.unique(problem.positions, return_inverse=True)
        self.heights: list[float] = heights.tolist()
        self.requests = range(1, problem.pairs + 1)
        self._capacity = problem.capacity
        self._floors: list[int] = floors.tolist()

    def next_stops(self, state: _State) -> Iterator[tuple[int, _State]]:
        _, waiting, aboard = state
        for i in self.requests:
            bit = 1 << i
            delivery = i + len(self.requests)
            if aboard & bit:
                yield delivery, (self._floors[delivery], waiting, aboard - bit)
            elif waiting & bit and aboard.bit_count() < self._capacity:
                yield i, (self._floors[i], waiting - bit, aboard + bit)

    def remaining_bound(self, state: _State) -> float:
        """The flow bound for a vehicle that is under way, and must end at the bottom."""
        here, waiting, aboard = state
        # At each floor: how many rides begin to cover the way above it, less those that cease to.
        up, down = [0] * len(self.heights), [0] * len(self.heights)
        top = here
        for i in self.requests:
            if (waiting | aboard) >> i & 1:
                start = self._floors[i] if waiting >> i & 1 else here
                end = self._floors[i + len(self.requests)]
                flow, low, high = (up, start, end) if start < end else (down, end, start)
                flow[low] += 1
                flow[high] -= 1
                top = max(top, high)
        total = 0.0
        rising = falling = 0
        for floor, (low_end, high_end) in enumerate(pairwise(self.heights[: top + 1])):
            rising += up[floor]
            falling += down[floor]
            surplus = 1 if floor < here else 0  # of downward crossings, on the way to the bottom
            downward = max(
                1,
                math.ceil(rising / self._capacity) + surplus,
                math.ceil(falling / self._capacity),
            )
            total += (2 * downward - surplus) * (high_end - low_end)
        return total
