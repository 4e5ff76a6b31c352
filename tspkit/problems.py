"""The problems: validated when made, and never changed afterwards."""

import inspect
from collections.abc import Iterable, Mapping
from functools import cached_property, partial
from types import MappingProxyType
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from tspkit import _validate as validate
from tspkit._validate import Floats, InputError

__all__ = ["CVRP", "DARP", "ETSPTW", "PDTSPMS", "TSP", "TSPTW", "PathDARP"]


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
        notes = {"known": dict(self.known), "credit": self.credit, "_has_clock": self._has_clock}
        return partial(type(self), **self._fields()), (), notes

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
        self._set(**_timing(windows, service, speed, self.n))


class ETSPTW(TSPTW):
    """The TSPTW for an electric vehicle, which starts full and may arrive with exactly 0.

    Parameters
    ----------
    stations
        The vertices where the battery is refilled; 0 may be one. They are always open,
        and may be visited any number of times. Every other vertex but 0 is a customer.
    battery
        The charge of a full battery.
    consumption
        The charge used per unit of distance.
    recharge_time
        The time taken per unit of charge. A station's service time is added to it.
    recharge
        "full", or "partial" to let the vehicle take any amount at a station.
    """

    stations: tuple[int, ...]
    battery: float
    consumption: float
    recharge_time: float
    recharge: str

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
        recharge: str = "full",
        coords: ArrayLike | None = None,
        names: Iterable[str] | None = None,
        name: str | None = None,
    ) -> None:
        super().__init__(dist, windows, service, speed, coords=coords, names=names, name=name)
        vertices = validate.integers("stations", _required("stations", stations), most=self.n - 1)
        if len(set(vertices)) < len(vertices):
            raise InputError("stations lists a vertex twice")
        self._set(
            stations=tuple(vertices),
            battery=validate.number("battery", _required("battery", battery)),
            consumption=validate.number("consumption", consumption),
            recharge_time=validate.number("recharge_time", recharge_time),
            recharge=validate.one_of("recharge", recharge, ("full", "partial")),
        )

    @property
    def customers(self) -> list[int]:
        """The vertices that a route must visit exactly once."""
        return sorted(set(range(1, self.n)) - set(self.stations))


class CVRP(Problem):
    """Capacitated vehicle routing. Each vehicle makes one trip from the depot, vertex 0.

    Parameters
    ----------
    demands
        One per vertex, and 0 for the depot. A customer's demand comes on one vehicle.
    capacity
        The most that the demands of one trip may add up to.
    vehicles
        Exactly this many go out, each to at least one customer. By default, any number may.

    Examples
    --------
    >>> CVRP(coords=[(0, 0), (1, 0), (2, 0)], demands=[0, 3, 4], capacity=5)
    <CVRP: 3 vertices>
    """

    demands: Floats
    capacity: float
    vehicles: int | None

    def __init__(
        self,
        dist: ArrayLike | None = None,
        demands: ArrayLike | None = None,
        capacity: float | None = None,
        vehicles: int | None = None,
        *,
        coords: ArrayLike | None = None,
        names: Iterable[str] | None = None,
        name: str | None = None,
    ) -> None:
        super().__init__(dist, coords=coords, names=names, name=name)
        amounts = validate.table("demands", _required("demands", demands))
        validate.require_shape("demands", amounts, (self.n,), "one per vertex, the depot included")
        if amounts[0] != 0:
            raise InputError(f"demands[0] belongs to the depot and must be 0, not {amounts[0]:g}")
        self._set(
            demands=amounts,
            capacity=_positive("capacity", _required("capacity", capacity)),
            vehicles=None if vehicles is None else validate.integer("vehicles", vehicles, least=1),
        )


class PickupDelivery(Problem):
    """Request i is picked up at vertex i and delivered at vertex `pairs` + i, by one vehicle."""

    capacity: float

    @property
    def pairs(self) -> int:
        """The number of requests."""
        return self.n // 2

    def name_of(self, vertex: int) -> str:
        """Return the name of a vertex. Without names, request 3 goes from "3+" to "3−"."""
        if self.names or vertex == 0:
            return super().name_of(vertex)
        return f"{vertex}+" if vertex <= self.pairs else f"{vertex - self.pairs}−"

    def _per_request(self, field: str, values: ArrayLike | None) -> Floats:
        if self.n % 2 == 0:
            raise InputError(
                f"{'coords' if self._matrix is None else 'dist'} has {self.n} rows, but a depot "
                "with pickups and their deliveries makes an odd number"
            )
        amounts = validate.table(field, np.ones(self.pairs) if values is None else values)
        validate.require_shape(field, amounts, (self.pairs,), "one per request")
        return amounts


class PDTSPMS(PickupDelivery):
    """Pickup and delivery with multiple stacks, by one truck. Only a stack's top can be unloaded.

    Vertex 0 is the depot, 1 to n are pickups, and n + i is the delivery of item i. The defaults
    give the plain PDTSP, which has no loading rule, and `stacks=1` gives the PDTSPL.

    Parameters
    ----------
    sizes
        The room that each of the n items takes in its stack. One each by default.
    stacks
        How many there are. By default, one for each item.
    capacity
        The room in one stack. No limit by default.

    Examples
    --------
    >>> PDTSPMS(coords=[(x, 0) for x in range(5)], sizes=[2, 3], stacks=1, capacity=4).pairs
    2
    """

    sizes: Floats
    stacks: int

    def __init__(
        self,
        dist: ArrayLike | None = None,
        sizes: ArrayLike | None = None,
        stacks: int | None = None,
        capacity: float | None = None,
        *,
        coords: ArrayLike | None = None,
        names: Iterable[str] | None = None,
        name: str | None = None,
    ) -> None:
        super().__init__(dist, coords=coords, names=names, name=name)
        unlimited = capacity is None or (isinstance(capacity, float) and capacity == np.inf)
        self._set(
            sizes=self._per_request("sizes", sizes),
            stacks=validate.integer(
                "stacks", self.pairs or 1 if stacks is None else stacks, least=1
            ),
            capacity=np.inf if unlimited else _positive("capacity", capacity),
        )


class DARP(PickupDelivery):
    """Dial-a-ride. Vertex 0 is the depot, 1 to m are pickups, and m + i is the delivery of i.

    Parameters
    ----------
    loads
        The seats that each of the m requests takes. One each by default.
    capacity
        The seats of a vehicle.
    vehicles
        The size of the fleet. Each vehicle makes one trip, or stays at the depot.
    windows, service, speed
        As in `TSPTW`, but windows are open by default. A vehicle may also leave the depot late,
        and wait anywhere, where that shortens a ride or its trip.
    max_ride
        The longest ride, from the end of service at the pickup to its start at the delivery.
        One number, or one per request. No limit by default.
    max_duration
        The longest trip, from the start of service at the depot to the return. No limit by default.
    """

    loads: Floats
    vehicles: int
    windows: Floats
    service: Floats
    speed: float
    max_ride: float | Floats | None
    max_duration: float | None

    def __init__(
        self,
        dist: ArrayLike | None = None,
        loads: ArrayLike | None = None,
        capacity: float | None = None,
        vehicles: int = 1,
        *,
        windows: ArrayLike | None = None,
        service: ArrayLike | None = None,
        speed: float = 1,
        max_ride: ArrayLike | None = None,
        max_duration: float | None = None,
        coords: ArrayLike | None = None,
        names: Iterable[str] | None = None,
        name: str | None = None,
    ) -> None:
        super().__init__(dist, coords=coords, names=names, name=name)
        seats = self._per_request("loads", loads)
        if max_duration is not None:
            max_duration = validate.number("max_duration", max_duration)
        always_open = [(0, np.inf)] * self.n
        self._set(
            loads=seats,
            capacity=_positive("capacity", _required("capacity", capacity)),
            vehicles=validate.integer("vehicles", vehicles, least=1),
            max_ride=_ride_limits(max_ride, self.pairs),
            max_duration=max_duration,
            **_timing(always_open if windows is None else windows, service, speed, self.n),
        )

    def ride_limit(self, request: int) -> float:
        """Return the longest ride of a request, counted from 1. It may be infinite."""
        if isinstance(self.max_ride, np.ndarray):
            return float(self.max_ride[request - 1])
        return np.inf if self.max_ride is None else self.max_ride


class PathDARP(PickupDelivery):
    """Dial-a-ride on a line, as in a lift. One vehicle starts and ends at position 0.

    Vertices are numbered as in `DARP`, and `positions` has the place of each.

    Parameters
    ----------
    requests
        One (origin, destination) per passenger: two different positions, neither below 0.
    capacity
        How many passengers fit. Nobody gets off before their destination.

    Examples
    --------
    >>> PathDARP([(1, 4), (3, 2)], capacity=2).positions.tolist()
    [0.0, 1.0, 3.0, 4.0, 2.0]
    """

    requests: Floats
    positions: Floats
    loads: Floats
    capacity: int
    vehicles = 1

    def __init__(
        self,
        requests: ArrayLike | None = None,
        capacity: int | None = None,
        *,
        coords: ArrayLike | None = None,
        names: Iterable[str] | None = None,
        name: str | None = None,
    ) -> None:
        ends = validate.table("requests", _required("requests", requests))
        ends = ends.reshape(0, 2) if ends.shape == (0,) else ends
        pairs = len(ends) if ends.ndim else 1
        validate.require_shape("requests", ends, (pairs, 2), "one (origin, destination) each")
        for index, (origin, destination) in enumerate(ends):
            if origin == destination:
                raise InputError(f"requests[{index}] starts and ends at {origin:g}")
        positions = validate.table("positions", np.append(0, ends.T))
        super().__init__(abs(positions[:, None] - positions), coords=coords, names=names, name=name)
        self._set(
            requests=ends,
            positions=positions,
            loads=validate.table("loads", np.ones(pairs)),
            capacity=validate.integer("capacity", _required("capacity", capacity), least=1),
        )


def require_problem(problem: Any, *kinds: type[Problem]) -> None:
    """Refuse anything but a problem or, given `kinds`, anything but one of those."""
    if not isinstance(problem, kinds or Problem):
        wanted = " or a ".join(kind.__name__ for kind in kinds) or "TSP, or another routing problem"
        refusal = f"problem must be a {wanted}, not a {type(problem).__name__}"
        advice = (
            "" if isinstance(problem, Problem) else ": make one, or use tspkit.read or tspkit.load"
        )
        raise InputError(refusal + advice)


def _required(field: str, value: Any) -> Any:
    if value is None:
        raise InputError(f"{field} is required")
    return value


def _positive(field: str, value: Any) -> float:
    return validate.number(field, value, least=1 / validate.LARGEST)


def _ride_limits(max_ride: Any, pairs: int) -> float | Floats | None:
    if max_ride is None:
        return None
    limits = validate.table("max_ride", max_ride)
    if limits.ndim == 0:
        return float(limits)
    validate.require_shape("max_ride", limits, (pairs,), "one time, or one per request")
    return limits


def _timing(windows: Any, service: Any, speed: Any, n: int) -> dict[str, Any]:
    durations = validate.table("service", np.zeros(n) if service is None else service)
    validate.require_shape("service", durations, (n,), "one time per vertex")
    return {
        "windows": _time_windows(_required("windows", windows), n),
        "service": durations,
        "speed": _positive("speed", speed),
    }


def _vertex_names(names: Iterable[str] | None, n: int) -> tuple[str, ...] | None:
    if names is None:
        return None
    given = validate.items("names", names)
    if len(given) != n or not all(isinstance(name, str) for name in given):
        raise InputError(f"names must hold one text for each of the {n} vertices")
    return tuple(given)


def _time_windows(windows: ArrayLike, n: int) -> Floats:
    table = validate.table("windows", windows, infinite=True)
    validate.require_shape("windows", table, (n, 2), "one (ready, due) per vertex")
    for vertex, (ready, due) in enumerate(table):
        if ready == np.inf:
            raise InputError(f"windows[{vertex}] never opens")
        if ready > due:
            raise InputError(f"windows[{vertex}] is reversed: ready {ready:g} is after due {due:g}")
    return table
