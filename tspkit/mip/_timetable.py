"""What can be said about a dial-a-ride problem without solving it.

Vertices are those of Cordeau's model: the depot is 0 at the start of a trip and 2m + 1 at its end.
Every deduction uses shortest paths, because without the triangle inequality a detour can be faster.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, combinations, pairwise, permutations

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._search.budget import Budget
from tspkit._search.shortest_paths import shortest_paths
from tspkit._search.tolerance import forgiven
from tspkit.problems import DARP

Matrix = Sequence[Sequence[float]]  # from each vertex to each

_MOST_FOR_LISTS = 1_000_000


def as_rows(table: Floats) -> Matrix:
    """Plain Python reads lists fastest. But large ones take seconds to make, and to free."""
    if table.size <= _MOST_FOR_LISTS:
        return table.tolist()
    return [row.data for row in table]


class Timetable:
    """The times, windows and loads of a problem by vertex, and the trips that they allow."""

    def __init__(self, problem: DARP, budget: Budget) -> None:
        self.pairs = problem.pairs
        self.end = problem.n
        self.requests = range(1, self.pairs + 1)
        budget.require_memory(100 * problem.n**2)
        vertices = [*range(problem.n), 0]
        direct = budget.watch(problem.n**2, _direct_times, problem, vertices)
        direct[self.end, :] = direct[:, 0] = direct[0, self.end] = math.inf
        # Both count from the start of service at one vertex to the arrival at the other.
        self.direct = as_rows(direct)
        self.fastest = as_rows(shortest_paths(direct, budget))
        self.ready, self.due = problem.windows[vertices].T.tolist()
        self.change = [0, *problem.loads.tolist(), *(-problem.loads).tolist(), 0]
        self.capacity = problem.capacity
        # The most time from the start of service at a vertex to that at its partner.
        duration = math.inf if problem.max_duration is None else problem.max_duration
        self.span = [duration, *(problem.ride_limit(i) + problem.service[i] for i in self.requests)]

    def allows(self, path: Sequence[int], times: Matrix) -> bool:
        """Say whether one vehicle can serve `path` in order, by waiting in the right places."""
        load = 0.0
        aboard: dict[int, int] = {}  # the position of each pickup; the trip is a ride from 0
        rides = []
        for position, vertex in enumerate(path):
            load += self.change[vertex]
            if load > self.capacity + forgiven(self.capacity):
                return False
            if vertex <= self.pairs:
                aboard[vertex] = position
                continue
            pickup = 0 if vertex == self.end else vertex - self.pairs
            if pickup not in aboard:
                return False
            rides.append((aboard.pop(pickup), position, self.span[pickup]))
        return not aboard and self._can_be_timed(path, times, rides)

    def _can_be_timed(
        self, path: Sequence[int], times: Matrix, rides: list[tuple[int, int, float]]
    ) -> bool:
        """Start everywhere as early as possible, and put off the pickup of each overlong ride."""
        start = [self.ready[vertex] for vertex in path]
        for _ in range(len(rides) + 1):  # after that, the delays are chasing each other
            for position, (a, b) in enumerate(pairwise(path), 1):
                start[position] = max(start[position], start[position - 1] + times[a][b])
                if start[position] > self.due[b] + forgiven(self.due[b]):
                    return False
            too_long = [
                (first, start[last] - most)
                for first, last, most in rides
                if start[last] - start[first] > most + forgiven(start[last])
            ]
            if not too_long:
                return True
            for first, later in too_long:
                start[first] = later
        return False

    def orders(self, *requests: int) -> Iterator[list[int]]:
        """Yield the orders in which a trip might serve these requests, among others."""
        for order in permutations([*requests, *(i + self.pairs for i in requests)]):
            path = [0, *order, self.end]
            if self.allows(path, self.fastest):
                yield path

    def usable_arcs(self, budget: Budget) -> set[tuple[int, int]]:
        """Arc elimination: an arc stays only if some order of its one or two requests uses it."""
        groups = chain(combinations(self.requests, 1), combinations(self.requests, 2))
        arcs: set[tuple[int, int]] = set()
        for group in groups:
            budget.require_time()
            arcs.update(arc for path in self.orders(*group) for arc in pairwise(path))
        return arcs

    def finite_windows(self) -> tuple[list[float], list[float]]:
        """Close every window by a time that no earliest timetable can pass."""
        legs = np.array(self.direct)
        horizon = max(self.ready) + np.where(np.isinf(legs), 0, legs).max(axis=1).sum()
        return self.ready.copy(), [min(due, float(horizon)) for due in self.due]

    def tight_windows(self) -> tuple[list[float], list[float]]:
        """Window tightening: each end of a ride passes its window on to the other."""
        e, l = self.finite_windows()
        fastest = self.fastest
        for i in self.requests:
            j = i + self.pairs
            e[i] = max(e[i], e[0] + fastest[0][i], e[j] - self.span[i])
            l[j] = min(l[j], l[self.end] - fastest[j][self.end], l[i] + self.span[i])
            e[j] = max(e[j], e[i] + fastest[i][j])
            l[i] = min(l[i], l[j] - fastest[i][j])
        return e, list(map(max, e, l))  # a request without any time has no usable arc either


def _direct_times(problem: DARP, vertices: list[int]) -> Floats:
    return (problem.service[:, None] + problem._travel_times())[np.ix_(vertices, vertices)]
