"""The distance functions of TSPLIB, as Reinelt's "TSPLIB 95" defines them.

Each takes one point and an array of points, and gives the distances before rounding.
"""

from functools import partial

import numpy as np

from tspkit._base.arrays import Floats
from tspkit.formats._matrix import Metric

# The published optima depend on these very digits.
_PI = 3.141592
_EARTH_RADIUS = 6378.388


def degrees(points: Floats) -> Floats:
    """Convert GEO's DDD.MM, in which the decimals are minutes."""
    whole = np.trunc(points)
    return whole + 5 * (points - whole) / 3


def _norm(origin: Floats, points: Floats, order: float) -> Floats:
    return np.linalg.norm(points - origin, order, axis=1)


def _pseudo_euclidean(origin: Floats, points: Floats) -> Floats:
    return np.sqrt(((points - origin) ** 2).sum(axis=1) / 10)


def _geographical(origin: Floats, points: Floats) -> Floats:
    latitude, longitude = _PI * degrees(origin) / 180
    latitudes, longitudes = _PI * degrees(points).T / 180
    across = np.cos(longitude - longitudes)
    apart, together = np.cos(latitude - latitudes), np.cos(latitude + latitudes)
    cosine = ((1 + across) * apart - (1 - across) * together) / 2
    return _EARTH_RADIUS * np.arccos(cosine.clip(-1, 1))


def _crystallography(origin: Floats, points: Floats, speeds: tuple[float, ...]) -> Floats:
    """Three motors turn at once, and the first may go either way round."""
    turns = np.abs(points - origin)
    turns[:, 0] = np.minimum(turns[:, 0], np.abs(turns[:, 0] - 360))
    return 100 * (turns / speeds).max(axis=1)


# For each EDGE_WEIGHT_TYPE, the number of coordinates, the function and its rounding.
DISTANCE_TYPES: dict[str, tuple[int, Metric, str]] = {
    "EUC_2D": (2, partial(_norm, order=2), "nearest"),
    "EXACT_2D": (2, partial(_norm, order=2), "none"),
    "FLOOR_2D": (2, partial(_norm, order=2), "down"),
    "EUC_3D": (3, partial(_norm, order=2), "nearest"),
    "MAN_2D": (2, partial(_norm, order=1), "nearest"),
    "MAN_3D": (3, partial(_norm, order=1), "nearest"),
    "MAX_2D": (2, partial(_norm, order=np.inf), "nearest"),
    "MAX_3D": (3, partial(_norm, order=np.inf), "nearest"),
    "CEIL_2D": (2, partial(_norm, order=2), "up"),
    "ATT": (2, _pseudo_euclidean, "up"),
    "GEO": (2, _geographical, "geo"),
    "XRAY1": (3, partial(_crystallography, speeds=(1, 1, 1)), "nearest"),
    "XRAY2": (3, partial(_crystallography, speeds=(1.25, 1.5, 1.15)), "nearest"),
}
