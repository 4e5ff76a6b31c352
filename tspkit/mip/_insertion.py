"""Where a job fits into the trip of a vehicle. A job is a customer, or a request."""

import math
from collections.abc import Iterator
from itertools import pairwise

from tspkit._search.budget import Budget
from tspkit._search.tolerance import forgiven
from tspkit.mip._timetable import Timetable, as_rows
from tspkit.problems import CVRP, DARP, Problem

Trip = list[int]  # with the depot at both ends


class Jobs:
    jobs: range
    sizes: list[float]
    iterations: int
    fewest_trips = 0
    most_trips: int

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.dist = as_rows(budget.watch(problem.n**2, lambda: problem.dist.copy()))
        self.dist[0][0] = 0  # a vehicle that stays costs nothing

    def insertions(self, trip: Trip, job: int, below: float) -> Iterator[tuple[float, Trip]]:
        """Yield the extra distance and the trip for feasible ways to add `job`, best first."""
        raise NotImplementedError

    def without(self, trip: Trip, jobs: set[int]) -> Trip:
        return [vertex for vertex in trip if vertex not in jobs]

    def detours(self, trip: Trip, vertex: int) -> list[float]:
        dist = self.dist
        return [dist[a][vertex] + dist[vertex][b] - dist[a][b] for a, b in pairwise(trip)]


class Parcels(Jobs):
    def __init__(self, problem: CVRP, budget: Budget) -> None:
        super().__init__(problem, budget)
        self.jobs, self.iterations = range(1, problem.n), 2 * problem.n**2
        self.fewest_trips, self.most_trips = problem.vehicles or 0, problem.vehicles or problem.n
        self.sizes = problem.demands.tolist()
        self._room = problem.capacity + forgiven(problem.capacity)

    def insertions(self, trip: Trip, job: int, below: float) -> Iterator[tuple[float, Trip]]:
        if math.fsum([self.sizes[vertex] for vertex in (*trip, job)]) <= self._room:
            detours = self.detours(trip, job)
            if (extra := min(detours)) < below:
                at = detours.index(extra) + 1
                yield extra, [*trip[:at], job, *trip[at:]]


class Rides(Jobs):
    def __init__(self, problem: DARP, budget: Budget) -> None:
        super().__init__(problem, budget)
        self._table = Timetable(problem, budget)
        self._usable = {(a, b % problem.n) for a, b in self._table.usable_arcs(budget)}
        self.jobs, self.iterations = self._table.requests, problem.pairs**2
        self.most_trips, self.sizes = problem.vehicles, self._table.change

    def insertions(self, trip: Trip, job: int, below: float) -> Iterator[tuple[float, Trip]]:
        delivery, dist, usable = job + self._table.pairs, self.dist, self._usable
        picking, dropping = self.detours(trip, job), self.detours(trip, delivery)
        options = []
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
                yield extra, longer

    def without(self, trip: Trip, jobs: set[int]) -> Trip:
        shorter = super().without(trip, jobs | {job + self._table.pairs for job in jobs})
        # Without the triangle inequality, a shortcut can be too slow.
        return shorter if len(shorter) > 2 and self._allows(shorter) else [0, 0]

    def _allows(self, trip: Trip) -> bool:
        return self._table.allows([*trip[:-1], self._table.end], self._table.direct)
