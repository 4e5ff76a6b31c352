"""Where to draw the vertices of a problem that may have only a matrix."""

from functools import lru_cache

import numpy as np

from tspkit._base.arrays import Floats
from tspkit.problems import Problem

_MOST_LANDMARKS = 200


def places(problem: Problem) -> Floats:
    return _embedding(problem) if problem.coords is None else problem.coords


@lru_cache(maxsize=4)
def _embedding(problem: Problem) -> Floats:
    """Classical scaling: the plane that fits the squared distances to some landmarks best."""
    marks = np.unique(np.linspace(0, problem.n - 1, _MOST_LANDMARKS).astype(int))
    apart = np.minimum(problem.dist[:, marks], problem.dist[marks].T)
    apart[marks, np.arange(len(marks))] = 0
    for _ in range(4 if problem._lacks_roads else 0):  # go round by the landmarks
        for at, mark in enumerate(marks):
            apart = np.minimum(apart, apart[:, [at]] + apart[mark])
    apart = np.where(np.isinf(apart), 2 * apart.max(where=np.isfinite(apart), initial=1), apart)
    # A huge number for a forbidden arc would flatten the rest of the map.
    squares = apart.clip(max=4 * np.quantile(apart, 0.8) or None) ** 2
    squares -= squares[marks].mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    strengths, axes = np.linalg.eigh(-squares[marks] / 2)
    if len(marks) < 3 or strengths[-1] <= 0:
        angles = 2 * np.pi * np.arange(problem.n) / problem.n
        return np.column_stack([np.cos(angles), np.sin(angles)])
    scales = np.sqrt(strengths[:-3:-1].clip(min=1e-9 * strengths[-1]))
    points = -squares @ axes[:, :-3:-1] / (2 * scales)
    return points * np.where(points[0] > 0, -1, 1)  # the same way round on every machine
