"""The distance functions of TSPLIB, as Reinelt's "TSPLIB 95" defines them.

Each takes one point and an array of points, and gives whole numbers.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from tspkit._validate import Floats

# The published optima depend on these very digits.
_PI = 3.141592
_EARTH_RADIUS = 6378.388


def degrees(points: Floats) -> Floats:
    """Convert GEO's DDD.MM, in which the decimals are minutes."""
    whole = np.trunc(points)
    return whole + 5 * (points - whole) / 3


def _nearest(values: Floats) -> Floats:
    return np.floor(values + 0.5)


def _norm(origin: Floats, points: Floats, order: float) -> Floats:
    return _nearest(np.linalg.norm(points - origin, order, axis=1))


def _ceiling(origin: Floats, points: Floats) -> Floats:
    return np.ceil(np.linalg.norm(points - origin, axis=1))


def _pseudo_euclidean(origin: Floats, points: Floats) -> Floats:
    return np.ceil(np.sqrt(((points - origin) ** 2).sum(axis=1) / 10))


def _geographical(origin: Floats, points: Floats) -> Floats:
    latitude, longitude = _PI * degrees(origin) / 180
    latitudes, longitudes = _PI * degrees(points).T / 180
    across = np.cos(longitude - longitudes)
    apart, together = np.cos(latitude - latitudes), np.cos(latitude + latitudes)
    cosine = ((1 + across) * apart - (1 - across) * together) / 2
    return np.floor(_EARTH_RADIUS * np.arccos(cosine.clip(-1, 1)) + 1)


def _crystallography(origin: Floats, points: Floats, speeds: tuple[float, ...]) -> Floats:
    """Three motors turn at once, and the first may go either way round."""
    turns = np.abs(points - origin)
    turns[:, 0] = np.minimum(turns[:, 0], np.abs(turns[:, 0] - 360))
    return _nearest(100 * (turns / speeds).max(axis=1))


# For each EDGE_WEIGHT_TYPE, the number of coordinates and the function.
DISTANCE_TYPES: dict[str, tuple[int, Callable[[Floats, Floats], Floats]]] = {
    "EUC_2D": (2, partial(_norm, order=2)),
    "EUC_3D": (3, partial(_norm, order=2)),
    "MAN_2D": (2, partial(_norm, order=1)),
    "MAN_3D": (3, partial(_norm, order=1)),
    "MAX_2D": (2, partial(_norm, order=np.inf)),
    "MAX_3D": (3, partial(_norm, order=np.inf)),
    "CEIL_2D": (2, _ceiling),
    "ATT": (2, _pseudo_euclidean),
    "GEO": (2, _geographical),
    "XRAY1": (3, partial(_crystallography, speeds=(1, 1, 1))),
    "XRAY2": (3, partial(_crystallography, speeds=(1.25, 1.5, 1.15))),
}
