"""The lengths and the times of a route's legs. A road that does not exist counts as 0 here."""

from collections.abc import Sequence

import numpy as np

from tspkit._base.arrays import Floats
from tspkit.problems import Problem


def lengths(problem: Problem, route: Sequence[int]) -> list[float]:
    path = np.array(route, dtype=int)
    return _driven(path, problem.distance(path[:-1], path[1:]))


def durations(problem: Problem, route: Sequence[int]) -> list[float]:
    if problem.times is None:
        return [leg / getattr(problem, "speed", 1) for leg in lengths(problem, route)]
    path = np.array(route, dtype=int)
    return _driven(path, problem.times[path[:-1], path[1:]])


def _driven(path: np.ndarray, legs: Floats) -> list[float]:
    return np.where((path[:-1] == path[1:]) | np.isinf(legs), 0.0, legs).tolist()
