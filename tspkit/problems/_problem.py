"""What all problems share: vertices, and the distances between them."""

import inspect
import math
from collections.abc import Iterable, Mapping
from functools import cached_property, partial
from types import MappingProxyType
from typing import Any, NamedTuple, Self, overload

import numpy as np
from numpy.typing import ArrayLike

from tspkit._base import validate
from tspkit._base.arrays import Floats, Integers
from tspkit._base.errors import InputError

Vertices = int | list[int] | Integers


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
    ) -> None:
        matrix = None if dist is None else validate.table("dist", dist)
        points = None
        if coords is not None:
            points = validate.table("coords", coords, least=-validate.LARGEST)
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

    @property
    def customers(self) -> list[int]:
        """The vertices that a route must visit exactly once."""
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
        changed._set(_has_clock=self._has_clock)
        return changed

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
        return partial(type(self), **self._fields()), (), notes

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


def _vertex_names(names: Iterable[str] | None, n: int) -> tuple[str, ...] | None:
    if names is None:
        return None
    given = validate.items("names", names)
    if len(given) != n or not all(isinstance(name, str) for name in given):
        raise InputError(f"names must hold one text for each of the {n} vertices")
    return tuple(given)
