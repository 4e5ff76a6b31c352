"""A good route before the proof begins. It prunes the search, and is the answer if time runs out.

For a fleet: take some neighbouring jobs off their trips, put each back where it costs least, and
keep the result as simulated annealing would. A job is a customer, or a request with its two stops.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from random import Random

import numpy as np

from tspkit._search import Budget, Outcome, Request, forgiven
from tspkit.ils._tuned import solve_ils
from tspkit.mip._timetable import Timetable, as_rows
from tspkit.problems import CVRP, DARP, PDTSPMS, Problem
from tspkit.stacks._solvers import find_good_route

Trip = list[int]  # with the depot at both ends

_MOST_REMOVED = 16
_FIRST_TEMPERATURE = 2  # in mean legs


def find_first_route(problem: Problem, request: Request, best: Outcome) -> None:
    if isinstance(problem, CVRP | DARP):
        request.budget.require_memory(50 * problem.n**2)
        budget = request.budget
        rules = _Parcels(problem, budget) if isinstance(problem, CVRP) else _Rides(problem, budget)
        return _anneal(rules, request, best)
    found = Outcome()  # so that only the route is taken over, and no bound or trace
    try:
        if isinstance(problem, PDTSPMS):
            find_good_route(problem, request, found)
        else:
            solve_ils(problem, replace(request, k=None), found, iterations=20 * problem.n)
    finally:
        best.offer(found.route, found.cost, found.loading)


class _Rules:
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


class _Parcels(_Rules):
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


class _Rides(_Rules):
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


def _anneal(rules: _Rules, request: Request, best: Outcome) -> None:
    random, budget = Random(request.seed), request.budget
    trips: list[Trip] = []
    left_out, cost = len(rules.jobs), math.inf
    for iteration in range(rules.iterations):
        budget.advance("first route", iteration, rules.iterations)
        trial, missing = _rebuilt(rules, trips, random, budget)
        route = [0, *(vertex for trip in trial for vertex in trip[1:])]
        length = sum(rules.dist[a][b] for a, b in pairwise(route))
        spent = max(iteration / rules.iterations, budget.seconds / budget.time_limit)
        temperature = _FIRST_TEMPERATURE * (1 - spent) ** 2 * length / len(route)
        if (missing, length) < (left_out, cost + temperature * random.expovariate(1)):
            trips, left_out, cost = trial, missing, length
        if not missing:
            best.offer(route, length)
            best.stop_at(request.target)


def _rebuilt(
    rules: _Rules, trips: list[Trip], random: Random, budget: Budget
) -> tuple[list[Trip], int]:
    """Remove and reinsert. Return the trips, and how many jobs found no place."""
    jobs = rules.jobs
    nearest_first = np.argsort(rules.dist[random.choice(jobs)][1 : jobs.stop], kind="stable") + 1
    removed = set(nearest_first[: random.randint(1, _MOST_REMOVED)].tolist())
    trips = [trip for old in trips if len(trip := rules.without(old, removed)) > 2]
    waiting = sorted(set(jobs).difference(*trips))
    random.shuffle(waiting)
    if random.random() < 0.5:  # the bulky and the remote jobs are the hardest to place late
        waiting.sort(key=random.choice([rules.sizes, rules.dist[0]]).__getitem__, reverse=True)
    missing = 0
    for done, job in enumerate(waiting):
        budget.require_time()
        must_start_a_trip = rules.fewest_trips - len(trips) >= len(waiting) - done
        choices = {} if must_start_a_trip else dict(enumerate(trips))
        if len(trips) < rules.most_trips:
            choices[len(trips)] = [0, 0]
        least, chosen = math.inf, None
        for index, trip in choices.items():
            if found := next(rules.insertions(trip, job, least), None):
                least, chosen = found[0], (index, found[1])
        if chosen:
            trips[chosen[0] : chosen[0] + 1] = [chosen[1]]
        else:
            missing += 1
    return trips, missing
