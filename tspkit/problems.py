"""The problems: validated when made, and never changed afterwards."""

import inspect
from collections.abc import Iterable
from functools import cached_property, partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from tspkit import _validate as validate
from tspkit._validate import Floats, InputError

__all__ = ["ETSPTW", "TSP", "TSPTW"]


class Problem:
    """What all problems share: vertices 0 to n - 1, and the distances between them."""

    n: int
    coords: Floats | None
    names: tuple[str, ...] | None
    name: str | None
    _matrix: Floats | None

    def __init__(
        self,
        dist: ArrayLike | None = None,
        *,
        coords: ArrayLike | None = None,
        names: Iterable[str] | None = None,
        name: str | None = None,
    ) -> None:
        matrix = None if dist is None else validate.table("dist", dist)
        points = (
            None if coords is None else validate.table("coords", coords, least=-validate.LARGEST)
        )
        vertices = matrix if matrix is not None else points
        if vertices is None:
            raise InputError("dist or coords is required")
        if vertices.ndim == 0 or len(vertices) == 0:
            raise InputError(f"{'coords' if matrix is None else 'dist'} needs a row per vertex")
        n = len(vertices)
        if matrix is not None:
            validate.require_shape("dist", matrix, (n, n), "as many columns as rows")
        if points is not None:
            validate.require_shape("coords", points, (n, 2), "one (x, y) per vertex")
        if name is not None and not isinstance(name, str):
            raise InputError(f"name must be text, not {name!r}")
        self._set(n=n, _matrix=matrix, coords=points, names=_vertex_names(names, n), name=name)

    @cached_property
    def dist(self) -> Floats:
        """The n × n distances. With `coords` alone they are Euclidean, and built on first use."""
        if self._matrix is not None:
            return self._matrix
        vertices = np.arange(self.n)
        matrix = self.distance(vertices[:, None], vertices)
        matrix.flags.writeable = False
        return matrix

    def distance(self, origins: Any, destinations: Any) -> Any:
        """Return the distance between two vertices, or arrays of them, without building `dist`."""
        if self._matrix is not None:
            return self._matrix[origins, destinations]
        assert self.coords is not None
        x, y = self.coords.T
        return np.hypot(x[origins] - x[destinations], y[origins] - y[destinations])

    @property
    def customers(self) -> list[int]:
        """The vertices that a route must visit exactly once."""
        return list(range(1, self.n))

    def name_of(self, vertex: int) -> str:
        """Return the name of a vertex, or its number where there are no names."""
        return self.names[vertex] if self.names else str(vertex)

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some fields changed.

        Examples
        --------
        >>> TSP([[0, 1], [1, 0]]).replace(name="there and back")
        <TSP 'there and back': 2 vertices>
        """
        return self._from_fields(self._fields() | changes)

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        known = inspect.signature(cls).parameters
        for field in fields:
            validate.one_of(f"{cls.__name__} field", field, known)
        return cls(**fields)

    def _fields(self) -> dict[str, Any]:
        return {
            field: self._matrix if field == "dist" else getattr(self, field)
            for field in inspect.signature(type(self)).parameters
        }

    def _set(self, **fields: Any) -> None:
        self.__dict__.update(fields)

    def __setattr__(self, field: str, value: Any) -> None:
        raise AttributeError(f"a problem cannot be changed: use problem.replace({field}=...)")

    def __delattr__(self, field: str) -> None:
        self.__setattr__(field, None)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Problem) or type(other) is not type(self):
            return NotImplemented
        return all(
            np.array_equal(mine, theirs)
            for mine, theirs in zip(self._fields().values(), other._fields().values(), strict=True)
        )

    def __hash__(self) -> int:
        return hash((type(self), self.n, self.name))

    def __reduce__(self) -> tuple[Any, ...]:
        # Going through the constructor keeps the arrays of a copy read-only.
        return partial(type(self), **self._fields()), ()

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<{type(self).__name__}{name}: {self.n} vertices>"


class TSP(Problem):
    """The travelling salesman problem: leave vertex 0, visit every other once, and return.

    Parameters
    ----------
    dist
        `dist[i][j]` is the distance from i to j. It need not be symmetric nor obey the triangle
        inequality. The diagonal is never used.
    coords
        One (x, y) per vertex, for drawing. Without `dist` they also give Euclidean distances.
    names, name
        A name for each vertex, and one for the problem.

    Examples
    --------
    >>> TSP(coords=[(0, 0), (3, 4)]).dist.tolist()
    [[0.0, 5.0], [5.0, 0.0]]
    """


class TSPTW(Problem):
    """The TSP with time windows. Vertex 0 is the depot; other fields are as in `TSP`.

    Parameters
    ----------
    windows
        One (ready, due) per vertex. Service starts within the window, and an early vehicle waits.
        The route starts at the depot's ready time and must be back by its due time.
        `due` may be infinite.
    service
        The time spent at each vertex before leaving it. Zero by default.
    speed
        Travel time is distance / speed.
    """

    windows: Floats
    service: Floats
    speed: float

    def __init__(
        self,
        dist: ArrayLike | None = None,
        windows: ArrayLike | None = None,
        service: ArrayLike | None = None,
        speed: float = 1,
        *,
        coords: ArrayLike | None = None,
        names: Iterable[str] | None = None,
        name: str | None = None,
    ) -> None:
        super().__init__(dist, coords=coords, names=names, name=name)
        durations = validate.table("service", np.zeros(self.n) if service is None else service)
        validate.require_shape("service", durations, (self.n,), "one time per vertex")
        self._set(
            windows=_time_windows(windows, self.n),
            service=durations,
            speed=validate.number("speed", speed, least=1 / validate.LARGEST),
        )


class ETSPTW(TSPTW):
    """The TSPTW for an electric vehicle, which starts full and may arrive with exactly 0.

    Parameters
    ----------
    stations
        The vertices where the battery is refilled completely; 0 may be one. They are always open,
        and may be visited any number of times. Every other vertex but 0 is a customer.
    battery
        The charge of a full battery.
    consumption
        The charge used per unit of distance.
    recharge_time
        The time taken per unit of charge. A station's service time is added to it.
    """

    stations: tuple[int, ...]
    battery: float
    consumption: float
    recharge_time: float

    def __init__(
        self,
        dist: ArrayLike | None = None,
        windows: ArrayLike | None = None,
        service: ArrayLike | None = None,
        speed: float = 1,
        stations: Iterable[int] | None = None,
        battery: float | None = None,
        consumption: float = 1,
        recharge_time: float = 0,
        *,
        coords: ArrayLike | None = None,
        names: Iterable[str] | None = None,
        name: str | None = None,
    ) -> None:
        super().__init__(dist, windows, service, speed, coords=coords, names=names, name=name)
        if stations is None or battery is None:
            raise InputError(f"{'stations' if stations is None else 'battery'} is required")
        vertices = validate.integers("stations", stations, most=self.n - 1)
        if len(set(vertices)) < len(vertices):
            raise InputError("stations lists a vertex twice")
        self._set(
            stations=tuple(vertices),
            battery=validate.number("battery", battery),
            consumption=validate.number("consumption", consumption),
            recharge_time=validate.number("recharge_time", recharge_time),
        )

    @property
    def customers(self) -> list[int]:
        """The vertices that a route must visit exactly once."""
        return sorted(set(range(1, self.n)) - set(self.stations))


def require_problem(problem: Any) -> None:
    if not isinstance(problem, Problem):
        raise InputError(
            f"problem must be a TSP, TSPTW or ETSPTW, not a {type(problem).__name__}: "
            "make one, or use tspkit.read or tspkit.load"
        )


def _vertex_names(names: Iterable[str] | None, n: int) -> tuple[str, ...] | None:
    if names is None:
        return None
    given = validate.items("names", names)
    if len(given) != n or not all(isinstance(name, str) for name in given):
        raise InputError(f"names must hold one text for each of the {n} vertices")
    return tuple(given)


def _time_windows(windows: ArrayLike | None, n: int) -> Floats:
    if windows is None:
        raise InputError("windows is required")
    table = validate.table("windows", windows, infinite=True)
    validate.require_shape("windows", table, (n, 2), "one (ready, due) per vertex")
    for vertex, (ready, due) in enumerate(table):
        if ready == np.inf:
            raise InputError(f"windows[{vertex}] never opens")
        if ready > due:
            raise InputError(f"windows[{vertex}] is reversed: ready {ready:g} is after due {due:g}")
    return table
