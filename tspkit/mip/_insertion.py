"""Where a request of a dial-a-ride problem fits into the trip of a vehicle."""

from itertools import pairwise

from tspkit._search.budget import Budget
from tspkit.mip._timetable import Timetable, as_rows
from tspkit.problems import DARP

Trip = list[int]  # with the depot at both ends


class Rides:
    """The requests of a DARP. One fits where its two stops leave the trip a timetable."""

    def __init__(self, problem: DARP, budget: Budget) -> None:
        dist = budget.watch(problem.n**2, lambda: problem.dist.copy())
        dist[0, 0] = 0  # a vehicle that stays costs nothing
        self.dist = as_rows(dist)
        self._table = Timetable(problem, budget)
        self._usable = {(a, b % problem.n) for a, b in self._table.usable_arcs(budget)}
        self.numbers = self._table.requests
        self.sizes = self._table.change
        self.iterations = problem.pairs**2
        self.most_trips = problem.vehicles

    def insert(self, trip: Trip, job: int, below: float) -> tuple[float, Trip] | None:
        """Return the least extra distance for a request and the longer trip, if it is `below`."""
        dist, usable = self.dist, self._usable
        delivery = job + self._table.pairs
        picking, dropping = self.detours(trip, job), self.detours(trip, delivery)
        options = []  # the extra distance, and the legs that take the pickup and the delivery
        for i, (a, b) in enumerate(pairwise(trip)):
            if (a, job) in usable and (delivery, b) in usable:
                together = dist[a][job] + dist[job][delivery] + dist[delivery][b] - dist[a][b]
                options.append((together, i, i))
            if (a, job) in usable and (job, b) in usable:
                options += [
                    (picking[i] + dropping[j], i, j)
                    for j in range(i + 1, len(dropping))
                    if (trip[j], delivery) in usable and (delivery, trip[j + 1]) in usable
                ]
        for extra, i, j in sorted(option for option in options if option[0] < below):
            longer = [*trip[: i + 1], job, *trip[i + 1 : j + 1], delivery, *trip[j + 1 :]]
            if self._allows(longer):
                return extra, longer
        return None

    def without(self, trip: Trip, jobs: set[int]) -> Trip:
        gone = jobs | {job + self._table.pairs for job in jobs}
        shorter = [vertex for vertex in trip if vertex not in gone]
        # Without the triangle inequality, a shortcut can be too slow.
        return shorter if len(shorter) > 2 and self._allows(shorter) else [0, 0]

    def detours(self, trip: Trip, vertex: int) -> list[float]:
        """Return what it costs to call at `vertex`, for each leg of the trip."""
        dist = self.dist
        return [dist[a][vertex] + dist[vertex][b] - dist[a][b] for a, b in pairwise(trip)]

    def _allows(self, trip: Trip) -> bool:
        return self._table.allows([*trip[:-1], self._table.end], self._table.direct)
