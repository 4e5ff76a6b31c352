"""Routes for a fleet: take some neighbouring jobs off their trips, and put each back.

Each goes where it costs least, and the result is kept as simulated annealing would.
"""

import math
from itertools import pairwise
from random import Random

import numpy as np

from tspkit._search.budget import Budget
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.mip._insertion import Jobs, Trip

_MOST_REMOVED = 16
_FIRST_TEMPERATURE = 2  # in mean legs


def anneal(rules: Jobs, request: Request, best: Outcome) -> None:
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
    rules: Jobs, trips: list[Trip], random: Random, budget: Budget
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
