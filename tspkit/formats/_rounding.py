"""The ways to round distances. Each changes a matrix in place."""

from collections.abc import Callable
from typing import Any

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError

MOST_FOR_A_MATRIX = 10_000  # vertices; it then takes 800 MB
_MOST_FOR_DUMAS = 1000  # its rule takes n³ steps


def require_matrix_size(n: float) -> None:
    if n > MOST_FOR_A_MATRIX:
        raise InputError(
            f"{n:,.0f} vertices are too many for a matrix: at most {MOST_FOR_A_MATRIX:,}"
        )


def euclidean(coords: Any) -> Floats:
    require_matrix_size(len(coords))
    x, y = np.transpose(coords)
    matrix = np.empty((len(x), len(x)))
    for vertex, row in enumerate(matrix):
        np.hypot(x - x[vertex], y - y[vertex], out=row)
    return matrix


def _plus_then_down(amount: float) -> Callable[[Floats], Any]:
    return lambda dist: np.floor(np.add(dist, amount, out=dist), out=dist)


def _dumas(dist: Floats) -> None:
    """Round down, and make one pass of shortcuts. Only this order gives the published matrices."""
    if len(dist) > _MOST_FOR_DUMAS:
        raise InputError(f"the rounding 'dumas' takes at most {_MOST_FOR_DUMAS:,} vertices")
    np.floor(dist, out=dist)
    for i, j in np.ndindex(dist.shape):
        dist[i, j] = (dist[i] + dist[:, j]).min()


ROUNDINGS: dict[str, Callable[[Floats], Any]] = {
    "none": lambda dist: None,
    "nearest": _plus_then_down(0.5),
    "down": _plus_then_down(0),
    "up": lambda dist: np.ceil(dist, out=dist),
    "geo": _plus_then_down(1),
    "dumas": _dumas,
}


def rounded(dist: Floats, rounding: str) -> Floats:
    diagonal = dist.diagonal().copy()
    ROUNDINGS[rounding](dist)
    np.fill_diagonal(dist, diagonal)
    return dist
