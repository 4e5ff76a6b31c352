"""What all problems share: vertices, and the distances between them."""

import inspect
import math
import sys
import warnings
from collections.abc import Iterable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any, NamedTuple, Self, overload

import numpy as np
from numpy.typing import ArrayLike

from tspkit._base import validate
from tspkit._base.arrays import Floats, Integers
from tspkit._base.earth import kilometres_from_first, kilometres_to
from tspkit._base.errors import InputError, InputWarning
from tspkit.problems._labelled import (
    Labelled,
    column_order,
    labelled_matrix,
    labelled_points,
    roads,
)
from tspkit.problems._reading import Doubt, Reading
from tspkit.problems._slips import look_like_degrees, matrix_slips, outliers

Vertices = int | list[int] | Integers
ANYWHERE = "anywhere"  # as the end of a route


class Known(NamedTuple):
    """A published value. `status` says whether it was proved optimal, or is the best known."""

    value: float
    status: str
    source: str


class Problem:
    """What all problems share: vertices 0 to n - 1, and the distances between them."""

    n: int
    coords: Floats | None
    names: tuple[str, ...] | None
    name: str | None
    end: int | str
    times: Floats | None = None
    reading: Reading
    _matrix: Floats | None
    # `fetch` sets these two. They are no fields, and `replace` drops them.
    known: Mapping[str, Known] = MappingProxyType({})
    credit: str | None = None
    _has_clock = False  # its file gave the times as times of day

    def __init__(
        self,
        dist: ArrayLike | None = None,
        *,
        coords: ArrayLike | None = None,
        names: Iterable[str] | None = None,
        name: str | None = None,
        end: int | str = 0,
    ) -> None:
        labelled = Labelled(None) if dist is None else labelled_matrix("dist", dist)
        places, is_degrees = labelled_points(labelled.coords if coords is None else coords)
        if labelled.names and places.names and set(labelled.names) == set(places.names):
            places = Labelled(
                [places.values[at] for at in column_order(labelled.names, places.names)]
            )
        matrix = None if dist is None else roads("dist", labelled.values)
        points = None
        if places.values is not None:
            points = validate.table("coords", places.values, least=-validate.LARGEST)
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
        names = _vertex_names((labelled.names or places.names) if names is None else names, n)
        self._set(n=n, _matrix=matrix, coords=points, names=names, name=name)
        self._set(end=self._checked_end(end), reading=Reading(_doubts=list(labelled.doubts)))
        if is_degrees and points is not None:
            self._place_on_earth(points)
        if level := _level_of_the_user():  # the package makes odd problems on purpose
            self.reading._doubts += self._slips()
            for doubt in self.reading.warnings:
                warnings.warn(doubt, InputWarning, stacklevel=level)

    def _checked_end(self, end: int | str) -> int | str:
        if not isinstance(end, str):
            return validate.integer("end", end, most=self.n - 1)
        names = list(map(self.name_of, range(self.n)))
        if validate.one_of("end", end, dict.fromkeys([ANYWHERE, *names])) == ANYWHERE:
            return end
        if names.count(end) > 1:
            raise InputError(f"end: several places are called {end!r}: give a vertex number")
        return names.index(end)

    def _place_on_earth(self, degrees: Floats) -> None:
        if (abs(degrees) > (90, 180)).any():
            raise InputError("coords must have lat from -90 to 90, and lon from -180 to 180")
        self.reading._doubts += outliers(degrees, list(map(self.name_of, range(self.n))))
        self._set(coords=validate.table("coords", kilometres_from_first(degrees), least=-math.inf))
        if self._matrix is None:
            self._set(_matrix=roads("dist", [kilometres_to(point, degrees) for point in degrees]))

    def _slips(self) -> Iterable[Doubt]:
        if self._matrix is not None:
            return matrix_slips(self._matrix)
        if self.coords is not None and look_like_degrees(self.coords):
            advice = (
                "If they are, give a DataFrame with the columns lat and lon, or use tspkit.read"
            )
            return [
                Doubt(
                    "coords look like degrees of latitude and longitude, and were taken as a plane",
                    advice,
                )
            ]
        return []

    @cached_property
    def dist(self) -> Floats:
        """The n × n distances. With `coords` alone they are Euclidean, and built on first use."""
        if self._matrix is not None:
            return self._matrix
        vertices = np.arange(self.n)
        matrix = self.distance(vertices[:, None], vertices)
        matrix.flags.writeable = False
        return matrix

    @overload
    def distance(self, origins: int, destinations: int) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def distance(self, origins: Vertices, destinations: Vertices) -> Floats: ...
    def distance(self, origins: Vertices, destinations: Vertices) -> float | Floats:
        """Return the distance between two vertices, or arrays of them, without building `dist`."""
        if self._matrix is not None:
            return self._matrix[origins, destinations]
        assert self.coords is not None
        x, y = self.coords.T
        return np.hypot(x[origins] - x[destinations], y[origins] - y[destinations])

    def _travel_times(self) -> Floats:
        """Return the time of each leg, without any service."""
        return self.dist / getattr(self, "speed", 1) if self.times is None else self.times

    @cached_property
    def _lacks_roads(self) -> bool:
        return self._matrix is not None and bool(self._matrix.max() == np.inf)

    @property
    def customers(self) -> list[int]:
        """The vertices that a route must visit exactly once."""
        if self.end:
            return [vertex for vertex in range(1, self.n) if vertex != self.end]
        return list(range(1, self.n))

    def name_of(self, vertex: int) -> str:
        """Return the name of a vertex, or its number where there are no names."""
        return self.names[vertex] if self.names else str(vertex)

    def replace(self, **changes: object) -> Self:
        """Return a copy with some fields changed.

        Examples
        --------
        >>> from tspkit import TSP
        >>> TSP([[0, 1], [1, 0]]).replace(name="there and back")
        <TSP 'there and back': 2 vertices>
        """
        changed = self._from_fields(self._fields() | changes)
        changed._set(_has_clock=self._has_clock, reading=self.reading)
        return changed

    def _with(self, **fields: object) -> Self:
        """Return a copy for a solver, without validation."""
        copy = object.__new__(type(self))
        cached = "dist", "_hash", "_lacks_roads"
        copy._set(**{key: each for key, each in vars(self).items() if key not in cached} | fields)
        return copy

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

    def _set(self, **fields: object) -> None:
        self.__dict__.update(fields)

    def __setattr__(self, field: str, value: object) -> None:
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
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """The sums tell apart the many edited copies of one problem that a widget keeps."""
        fields = [value for field, value in self._fields().items() if field != "dist"]
        numbers = (np.asarray(each) for each in fields if isinstance(each, np.ndarray | float))
        sums = (math.fsum(each[np.isfinite(each)]) for each in numbers)
        return hash((type(self), self.n, self.name, *sums))

    def __reduce__(self) -> tuple[object, ...]:
        # Going through the constructor keeps the arrays of a copy read-only.
        notes = {"known": dict(self.known), "credit": self.credit, "_has_clock": self._has_clock}
        return type(self)._from_fields, (self._fields(),), notes | {"reading": self.reading}

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<{type(self).__name__}{name}: {self.n} vertices>"


def require_problem(problem: object, *kinds: type[Problem]) -> None:
    """Refuse anything but a problem or, given `kinds`, anything but one of those."""
    if not isinstance(problem, kinds or Problem):
        wanted = " or a ".join(kind.__name__ for kind in kinds) or "TSP, or another routing problem"
        refusal = f"problem must be a {wanted}, not a {type(problem).__name__}"
        if not isinstance(problem, Problem):
            refusal += ": make one, or use tspkit.read or tspkit.load"
        raise InputError(refusal)


def require_plain(problem: Problem) -> None:
    """Refuse what only `solve` and `check` know."""
    if problem.end != 0 or problem.times is not None or problem._lacks_roads:
        raise InputError(
            "this needs a route that returns, every road, and times that follow from the speed: "
            "use tspkit.solve"
        )


def _level_of_the_user() -> int:
    """Return the `stacklevel` of the code that is making a problem, or 0 if it is our own."""
    frame, level = sys._getframe(1), 1
    while (
        frame.f_back
        and frame.f_code.co_name == "__init__"
        and frame.f_globals.get("__package__") == __package__
    ):
        frame, level = frame.f_back, level + 1
    return 0 if str(frame.f_globals.get("__name__")).startswith("tspkit.") else level


def _vertex_names(names: Iterable[str] | None, n: int) -> tuple[str, ...] | None:
    if names is None:
        return None
    given = validate.items("names", names)
    if len(given) != n or not all(isinstance(name, str) for name in given):
        raise InputError(f"names must hold one text for each of the {n} vertices")
    return tuple(given)
