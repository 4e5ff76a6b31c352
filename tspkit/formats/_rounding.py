"""The ways to round distances. Each changes a matrix in place."""

from collections.abc import Callable

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError

_MOST_FOR_DUMAS = 1000  # its rule takes n³ steps


def _plus_then_down(amount: float) -> Callable[[Floats], object]:
    return lambda dist: np.floor(np.add(dist, amount, out=dist), out=dist)


def _dumas(dist: Floats) -> None:
    """Round down, and make one pass of shortcuts. Only this order gives the published matrices."""
    if len(dist) > _MOST_FOR_DUMAS:
        raise InputError(f"the rounding 'dumas' takes at most {_MOST_FOR_DUMAS:,} vertices")
    np.floor(dist, out=dist)
    for i, j in np.ndindex(dist.shape):
        dist[i, j] = (dist[i] + dist[:, j]).min()


ROUNDINGS: dict[str, Callable[[Floats], object]] = {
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
