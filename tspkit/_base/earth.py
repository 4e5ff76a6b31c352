"""Latitudes and longitudes as kilometres."""

import numpy as np

from tspkit._base.arrays import Floats

_RADIUS = 6371.0088  # the Earth's mean, in kilometres


def kilometres_to(origin: Floats, degrees: Floats) -> Floats:
    """Return the distances from one (latitude, longitude) to many, by the haversine formula."""
    (lat0, lon0), (lat, lon) = np.radians(origin), np.radians(degrees).T
    across = np.cos(lat0) * np.cos(lat) * np.sin((lon - lon0) / 2) ** 2
    return 2 * _RADIUS * np.arcsin(np.sqrt((np.sin((lat - lat0) / 2) ** 2 + across).clip(0, 1)))


def kilometres_from_first(degrees: Floats) -> Floats:
    """Return (east, north) for drawing. The map is true near its middle latitude."""
    lat, lon = np.radians(degrees).T
    east = (lon - lon[0] + np.pi) % (2 * np.pi) - np.pi
    return _RADIUS * np.column_stack([east * np.cos(lat.mean()), lat - lat[0]])
