"""The exercises of lectures 13 and 15."""

import math
from itertools import product
from random import Random

import numpy as np

from tspkit.exercises._catalogue import Cases, draws, exercise, length, matrix


def _wandering(n: int, rng: Random) -> list[int]:
    """Return a tour that may skip customers and repeat them, but not twice in a row."""
    tour = [0]
    for _ in range(rng.randint(1, n + 1)):
        tour.append(rng.choice([city for city in range(1, n) if city != tour[-1]]))
    return [*tour, 0]


@exercise()
def tour_value() -> Cases:
    for n, rng in draws(range(3, 7), 12):
        dist, tour = matrix(n, rng), _wandering(n, rng)
        penalty = {city: rng.randint(-4, 9) for city in range(1, n)}
        missing = 1 - np.bincount(tour, minlength=n)[1:]
        yield (dist, tour, penalty), length(dist, tour) + int(missing @ list(penalty.values()))


@exercise()
def is_ng_route() -> Cases:
    for n, rng in draws(range(3, 7), 60):
        tour, cities = _wandering(n, rng), range(1, n)
        near = {v: {w for w in cities if w != v and rng.random() < 0.6} for v in cities}
        remembered = any(
            all(city in near[other] for other in tour[a + 1 : b] if other != city)
            for a, city in enumerate(tour)
            for b in range(a + 1, len(tour))
            if city and tour[b] == city
        )
        yield (tour, near), not remembered


@exercise()
def is_proved() -> Cases:
    for cost, below in product((10, 11, 242), (0, 0.25, 0.5, 0.75, 0.99, 1, 1.5, 7)):
        yield (cost - below, cost), below < 1


def _times(count: int, rng: Random, failures: int = 0) -> list[float]:
    return rng.choices([0.25, 0.5, 1, 2, 3, 5, 8, *[math.inf] * failures], k=count)


@exercise()
def typical_ratio() -> Cases:
    for count, rng in draws(range(1, 6), 6):
        mine, theirs = _times(count, rng), _times(count, rng)
        yield (mine, theirs), float(np.exp(np.log(np.divide(theirs, mine)).mean()))


@exercise()
def share_within() -> Cases:
    for count, rng in draws(range(1, 6), 30):
        times = {name: _times(count, rng, failures=4) for name in "ABC"[: rng.randint(2, 3)]}
        solver, factor = rng.choice(list(times)), rng.choice([1, 1.5, 2, 4, 10])
        mine = np.array(times[solver])
        fastest = np.min(list(times.values()), axis=0)
        is_within = np.isfinite(mine) & (mine <= factor * fastest)
        yield (times, solver, factor), float(is_within.mean())


@exercise()
def penalised_mean() -> Cases:
    for count, rng in draws(range(1, 6), 12):
        times, limit = _times(count, rng, failures=3), rng.choice([8, 15, 60])
        yield (times, limit), float(np.nan_to_num(times, posinf=10 * limit).mean())
