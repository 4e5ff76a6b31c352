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
    centres = markers.copy()
    for _, index in product(range(4), range(len(names))):  # later rounds undo early bad choices
        size = sizes[index]
        others = np.arange(len(names)) != index
        spots = markers[index] + _SPOTS * (size / 2 + _CLEARANCE)
        penalty = (
            5 * (size.prod() - _overlap(spots, size, np.array([room]) / 2, room))
            + 5 * _overlap(spots, size, centres[others], sizes[others])
            + 5 * _overlap(spots, size, markers[others], 16)
            + 0.3 * _overlap(spots, size, markers[others], 34)  # whose name is it?
            + 0.2 * _overlap(spots, size, roads, 3)
            + 30 * np.abs(_SPOTS).prod(axis=1)  # a name at a corner looks further away
        )
        centres[index] = spots[penalty.round(6).argmin()]
    return [(x, y) for x, y in (centres - markers).tolist()]


def _overlap(spots: Floats, size: Floats, centres: Floats, sizes: ArrayLike) -> Floats:
    """Return, for a box at each spot, the area that it shares with the other boxes."""
    low = np.maximum(spots[:, None] - size / 2, centres - np.divide(sizes, 2))
    high = np.minimum(spots[:, None] + size / 2, centres + np.divide(sizes, 2))
    return np.maximum(high - low, 0).prod(axis=2).sum(axis=1)


def _likely_roads(markers: Floats) -> Floats:
    """Return points along the lines from each marker to its nearest neighbours."""
    steps = markers[None] - markers[:, None]
    nearest = np.linalg.norm(steps, axis=2).argsort(axis=1)[:, 1:5]
    shares = np.linspace(0.05, 0.95, 16)[:, None, None, None]
    return (markers[:, None] + shares * (markers[nearest] - markers[:, None])).reshape(-1, 2)
