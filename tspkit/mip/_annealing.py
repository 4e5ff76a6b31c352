"""Routes for dial-a-ride with limits on the rides, which PyVRP does not know.

Some neighbouring jobs are taken off their trips, and each is put back where it costs least. The
result is kept as simulated annealing would.
"""

import math
from itertools import pairwise
from random import Random

import numpy as np

from tspkit._search.budget import Budget
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.mip._insertion import Rides, Trip

_MOST_REMOVED = 16
_FIRST_TEMPERATURE = 2  # in mean legs


def anneal(jobs: Rides, request: Request, best: Outcome) -> None:
    """Offer `best` each route that serves every job. To leave out fewer counts before length."""
    budget = request.budget
    random = Random(request.seed)
    trips: list[Trip] = []
    left_out, cost = len(jobs.numbers), math.inf
    for iteration in range(jobs.iterations):
        budget.advance("first route", iteration, jobs.iterations)
        trial = _with_some_removed(jobs, trips, random)
        missing = _put_back(jobs, trial, _waiting(jobs, trial, random), budget)
        route = [0, *(vertex for trip in trial for vertex in trip[1:])]
        length = sum(jobs.dist[a][b] for a, b in pairwise(route))
        spent = max(iteration / jobs.iterations, budget.seconds / budget.time_limit)
        temperature = _FIRST_TEMPERATURE * (1 - spent) ** 2 * length / len(route)
        if (missing, length) < (left_out, cost + temperature * random.expovariate(1)):
            trips, left_out, cost = trial, missing, length
        if not missing:
            best.offer(route, length)
            best.stop_at(request.target)


def _with_some_removed(jobs: Rides, trips: list[Trip], random: Random) -> list[Trip]:
    """Return the trips without the jobs around a random one, and without those left empty."""
    centre = random.choice(jobs.numbers)
    nearest_first = 1 + np.argsort(jobs.dist[centre][1 : jobs.numbers.stop], kind="stable")
    removed = set(nearest_first[: random.randint(1, _MOST_REMOVED)].tolist())
    shorter = [jobs.without(trip, removed) for trip in trips]
    return [trip for trip in shorter if len(trip) > 2]


def _waiting(jobs: Rides, trips: list[Trip], random: Random) -> list[int]:
    """Return the jobs that are on no trip, in the order in which to place them."""
    waiting = sorted(set(jobs.numbers).difference(*trips))
    random.shuffle(waiting)
    if random.random() < 0.5:  # the bulky and the remote jobs are the hardest to place late
        difficulty = random.choice([jobs.sizes, jobs.dist[0]])
        waiting.sort(key=lambda job: difficulty[job], reverse=True)
    return waiting


def _put_back(jobs: Rides, trips: list[Trip], waiting: list[int], budget: Budget) -> int:
    """Add each waiting job to `trips` where it costs least. Return how many found no place."""
    missing = 0
    for job in waiting:
        budget.require_time()
        choices = dict(enumerate(trips))
        if len(trips) < jobs.most_trips:
            choices[len(trips)] = [0, 0]
        least, chosen = math.inf, None
        for index, trip in choices.items():
            if found := jobs.insert(trip, job, below=least):
                least, longer = found
                chosen = index
        if chosen is None:
            missing += 1
        elif chosen == len(trips):
            trips.append(longer)
        else:
            trips[chosen] = longer
    return missing
