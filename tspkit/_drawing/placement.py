"""Where to put the names on a map. All lengths are in points."""

from functools import lru_cache
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from tspkit._base.arrays import Floats
from tspkit._drawing import style
from tspkit._drawing.lettering import text_size

Point = tuple[float, float]

_SPOTS = np.array([(1, 0), (-1, 0), *product((0, 0.45, -0.45, 0.9, -0.9), (0.9, -0.9))])
_CLEARANCE = 9


@lru_cache(maxsize=32)
def place_names(points: tuple[Point, ...], names: tuple[str, ...], room: Point) -> list[Point]:
    """Return an offset for each name that keeps it in `room` and off the other names and markers.

    The route is not consulted, so that names hold still while a slider moves.
    """
    markers = np.array(points)
    sizes = np.array([text_size(name, style.SMALL) for name in names]) + np.array([3, 0])
    roads = _likely_roads(markers)
    others = ~np.eye(len(names), dtype=bool)
    spots = markers[:, None] + _SPOTS * (sizes[:, None] / 2 + _CLEARANCE)
    penalties = [
        5 * (size.prod() - _overlap(spots[index], size, np.array([room]) / 2, room))
        + 5 * _overlap(spots[index], size, markers[others[index]], 16)
        + 0.3 * _overlap(spots[index], size, markers[others[index]], 34)  # whose name is it?
        + 0.2 * _overlap(spots[index], size, roads, 3)
        + 30 * np.abs(_SPOTS).prod(axis=1)  # a name at a corner looks further away
        for index, size in enumerate(sizes)
    ]
    centres = markers.copy()
    for _, index in product(range(4), range(len(names))):  # later rounds undo early bad choices
        rest = others[index]
        crowding = 5 * _overlap(spots[index], sizes[index], centres[rest], sizes[rest])
        centres[index] = spots[index, (penalties[index] + crowding).round(6).argmin()]
    return [(x, y) for x, y in (centres - markers).tolist()]


def _overlap(spots: Floats, size: Floats, centres: Floats, sizes: ArrayLike) -> Floats:
    """Return, for a box at each spot, the area that it shares with the other boxes."""
    starts, ends = centres - np.divide(sizes, 2), centres + np.divide(sizes, 2)
    across, up = (
        np.minimum(spots[:, axis, None] + size[axis] / 2, ends[:, axis])
        - np.maximum(spots[:, axis, None] - size[axis] / 2, starts[:, axis])
        for axis in (0, 1)
    )
    return (np.maximum(across, 0) * np.maximum(up, 0)).sum(axis=1)


def _likely_roads(markers: Floats) -> Floats:
    """Return points along the lines from each marker to its nearest neighbours."""
    steps = markers[None] - markers[:, None]
    nearest = np.linalg.norm(steps, axis=2).argsort(axis=1)[:, 1:5]
    shares = np.linspace(0.05, 0.95, 16)[:, None, None, None]
    return (markers[:, None] + shares * (markers[nearest] - markers[:, None])).reshape(-1, 2)
