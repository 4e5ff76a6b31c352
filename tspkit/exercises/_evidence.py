"""The exercises of lectures 13 and 15."""

import math
import random
from itertools import pairwise, product

import numpy as np

from tspkit.exercises._catalogue import Cases, exercise, matrices

_TOURS = [[0, 1, 2, 3, 0], [0, 1, 2, 0], [0, 1, 2, 1, 0], [0, 3, 1, 3, 2, 3, 0], [0, 1, 2, 3, 1, 0]]


@exercise
def tour_value() -> Cases:
    penalty = {1: 3, 2: 5, 3: -1}
    for dist, tour in product((each for each in matrices(4) if len(each) == 4), _TOURS):
        missing = 1 - np.bincount(tour, minlength=4)[1:]
        length = sum(dist[a][b] for a, b in pairwise(tour))
        yield (dist, tour, penalty), length + int(missing @ list(penalty.values()))


@exercise
def is_ng_route() -> Cases:
    rng = random.Random(0)
    for size, tour, _ in product(range(3), _TOURS, range(3)):
        near = {v: set(rng.sample(sorted({1, 2, 3} - {v}), size)) for v in (1, 2, 3)}
        remembered = any(
            all(city in near[other] for other in tour[a + 1 : b] if other != city)
            for a, city in enumerate(tour)
            for b in range(a + 1, len(tour))
            if city and tour[b] == city
        )
        yield (tour, near), not remembered


@exercise
def is_proved() -> Cases:
    for cost, below in product((10, 242), (0, 0.25, 0.75, 1, 1.5)):
        yield (cost - below, cost), below < 1


_TIMES: list[list[float]] = [[1, 4], [2, 8, 4], [0.01, 1, 100], [3, 3, 3, 48]]


@exercise
def typical_ratio() -> Cases:
    for mine in _TIMES:
        theirs = [2 * time if at else time / 2 for at, time in enumerate(mine)]
        yield (mine, theirs), float(np.exp(np.log(np.divide(theirs, mine)).mean()))


@exercise
def share_within() -> Cases:
    tables: list[dict[str, list[float]]] = [
        {"A": [1, 4], "B": [2, 1]},
        {"A": [1, math.inf, 6], "B": [3, math.inf, 2]},
    ]
    for times, solver, factor in product(tables, "AB", (1, 2, 3, 10)):
        mine = np.array(times[solver])
        fastest = np.min(list(times.values()), axis=0)
        is_within = np.isfinite(mine) & (mine <= factor * fastest)
        yield (times, solver, factor), float(is_within.mean())


@exercise
def penalised_mean() -> Cases:
    for times in [1.0, 2.0], [1.0, math.inf], [math.inf, 0.5, math.inf, 1.5]:
        yield (times, 2), float(np.nan_to_num(times, posinf=20).mean())
