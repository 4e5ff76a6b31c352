"""Build a distance matrix, unless it would be too large."""

from collections.abc import Callable

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError

MOST_FOR_A_MATRIX = 10_000  # vertices; it then takes 800 MB

Metric = Callable[[Floats, Floats], Floats]  # from one point to each of an array of points


def require_matrix_size(n: int) -> None:
    if n > MOST_FOR_A_MATRIX:
        raise InputError(f"{n:,} vertices are too many for a matrix: at most {MOST_FOR_A_MATRIX:,}")


def matrix_of(points: Floats, metric: Metric) -> Floats:
    """Go row by row, since all at once would take several times the matrix's memory."""
    require_matrix_size(len(points))
    matrix = np.empty((len(points), len(points)))
    for vertex, point in enumerate(points):
        matrix[vertex] = metric(point, points)
    np.fill_diagonal(matrix, 0)
    return matrix


def euclidean(origin: Floats, points: Floats) -> Floats:
    return np.hypot(points[:, 0] - origin[0], points[:, 1] - origin[1])
