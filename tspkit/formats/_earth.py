"""Latitudes and longitudes as kilometres, and the speed that goes with them."""

import re
from numbers import Real

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError
from tspkit.formats._matrix import require_matrix_size

_RADIUS = 6371.0088  # the Earth's mean, in kilometres
_FASTEST_LIKELY = 3  # kilometres per minute


def great_circles(degrees: Floats) -> Floats:
    """Return the distances between (latitude, longitude) pairs, by the haversine formula."""
    require_matrix_size(len(degrees))
    lat, lon = np.radians(degrees).T
    width = np.cos(lat)
    matrix = np.empty((len(lat), len(lat)))
    for v in range(len(lat)):
        share = np.sin((lat - lat[v]) / 2) ** 2 + width[v] * width * np.sin((lon - lon[v]) / 2) ** 2
        matrix[v] = 2 * _RADIUS * np.arcsin(np.sqrt(share.clip(0, 1)))
    return matrix


def kilometres_from_first(degrees: Floats) -> Floats:
    """Return (east, north) for drawing. The map is true near its middle latitude."""
    lat, lon = np.radians(degrees).T
    east = (lon - lon[0] + np.pi) % (2 * np.pi) - np.pi
    return _RADIUS * np.column_stack([east * np.cos(lat.mean()), lat - lat[0]])


def speed_in_field_units(speed: object) -> object:
    """Turn a text such as "40 km/h" into kilometres per minute."""
    if not isinstance(speed, str):
        return speed
    match = re.fullmatch(r"\s*(\d+(?:[.,]\d+)?)\s*km/?h\s*", speed, re.IGNORECASE)
    if not match:
        raise InputError(f"speed must be a number, or a text such as '40 km/h', not {speed!r}")
    return float(match[1].replace(",", ".")) / 60


def require_stated_speed(speed: object, is_clocked: bool) -> None:
    if speed is None:
        raise InputError("kilometres and times need a speed: give it, as in speed='40 km/h'")
    if is_clocked and isinstance(speed, Real) and float(speed) > _FASTEST_LIKELY:
        raise InputError(
            f"a bare speed counts kilometres per minute, so {speed:g} is very fast: "
            f"write speed='{speed:g} km/h' if that is meant"
        )
