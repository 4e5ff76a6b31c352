"""Changed copies of a problem, for a reader who drags its towns and windows about."""

import math
from collections.abc import Callable
from itertools import count, product
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from tspkit._base.arrays import Floats
from tspkit.problems import ETSPTW, Problem

Edited = TypeVar("Edited", bound=Problem)

FIXED_MAP = "The distances do not come from the map, so nothing on it can be dragged."
_ROUNDINGS: list[Callable[[Floats], Floats]] = [np.positive, np.ceil, np.round, np.floor]
_EARTH_ERROR = 0.01  # a flat map of a region is that close to the great circles


class MapEditor:
    """Gives a place that moves new distances, rounded as the problem's own are."""

    def __init__(self, problem: Problem) -> None:
        self._rounding = None
        if problem.coords is None:
            return
        self._span = np.ptp(problem.coords, axis=0).max()
        roads = ~np.eye(problem.n, dtype=bool)
        given, straight = problem.dist[roads], _straight_lines(problem.coords)[roads]
        for error, rounding in product((1e-9, _EARTH_ERROR), _ROUNDINGS):
            least, most = rounding(straight * (1 - error)), rounding(straight * (1 + error))
            if np.all((least <= given) & (given <= most)):
                self._rounding = rounding
                return

    @property
    def can_move(self) -> bool:
        return self._rounding is not None

    def moved(self, problem: Edited, vertex: int, point: ArrayLike) -> Edited:
        assert problem.coords is not None and self._rounding is not None
        coords, dist = problem.coords.copy(), problem.dist.copy()
        coords[vertex] = [tidy(each, self._span) for each in np.ravel(point)]
        dist[vertex] = dist[:, vertex] = self._rounding(_straight_lines(coords)[vertex])
        return problem.replace(coords=coords, dist=dist)

    def with_station(self, problem: ETSPTW, point: ArrayLike) -> ETSPTW:
        """It is the last vertex, and takes as long to use as the last station so far."""
        assert problem.coords is not None
        others = [station for station in problem.stations if station]
        grown = problem.replace(
            dist=np.pad(problem.dist, (0, 1)),
            coords=np.vstack([problem.coords, point]),
            windows=np.vstack([problem.windows, problem.windows[0]]),
            service=np.append(problem.service, problem.service[others[-1]] if others else 0),
            stations=[*problem.stations, problem.n],
            names=problem.names and [*problem.names, _free_name(problem.names)],
        )
        return self.moved(grown, problem.n, point)


def without_station(problem: ETSPTW, station: int) -> ETSPTW:
    """The depot stays, and only loses its charger."""
    others = [each for each in problem.stations if each != station]
    if not station:
        return problem.replace(stations=others)
    kept = [vertex for vertex in range(problem.n) if vertex != station]
    return problem.replace(
        dist=problem.dist[np.ix_(kept, kept)],
        coords=None if problem.coords is None else problem.coords[kept],
        windows=problem.windows[kept],
        service=problem.service[kept],
        stations=map(kept.index, others),
        names=problem.names and [problem.names[vertex] for vertex in kept],
    )


def emptiest_spot(problem: ETSPTW) -> Floats:
    """Return the point halfway between two places that is furthest from every place."""
    assert problem.coords is not None
    middles = ((problem.coords[:, None] + problem.coords) / 2).reshape(-1, 2)
    return middles[np.linalg.norm(middles[:, None] - problem.coords, axis=2).min(axis=1).argmax()]


def dragged_window(
    window: Floats, part: str, time: float, day: tuple[float, float]
) -> tuple[float, float]:
    """Return the window with its end that "opens" or "closes", or else its middle, at `time`."""
    (ready, due), (first, last) = window.tolist(), day
    time = min(max(tidy(time, last - first), first), last)
    if part == "opens":
        return min(time, due), due
    if part == "closes":
        return ready, max(time, ready)
    width = max(min(due, last) - ready, 0)
    ready = max(first, min(tidy(time - width / 2, last - first), last - width))
    return ready, ready + width


def tidy(value: float, span: float) -> float:
    """Round away the digits that are finer than a hand can aim, in a picture so wide."""
    return round(float(value), 2 - math.floor(math.log10(span or 1)))


def _straight_lines(coords: Floats) -> Floats:
    return np.linalg.norm(coords[:, None] - coords, axis=2)


def _free_name(names: tuple[str, ...]) -> str:
    stem = "S" if max(map(len, names)) <= 2 else "Station "
    return next(name for number in count(1) if (name := f"{stem}{number}") not in names)
