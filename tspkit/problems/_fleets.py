"""Vehicles with a capacity: deliveries from a depot, and rides."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from tspkit._base import validate
from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError
from tspkit.problems._fields import positive, required, timing
from tspkit.problems._labelled import by_label
from tspkit.problems._pickups import PickupDelivery
from tspkit.problems._problem import Problem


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
    max_vehicles
        At most this many go out.
    windows, service, speed, times
        As in `TSPTW`, for each trip. Without any of them, `windows` and `service` are None.
    end
        As in `TSP`, for each trip.

    Examples
    --------
    >>> CVRP(coords=[(0, 0), (1, 0), (2, 0)], demands=[0, 3, 4], capacity=5)
    <CVRP: 3 vertices>
    """

    demands: Floats
    capacity: float
    vehicles: int | None
    max_vehicles: int | None
    windows: Floats | None
    service: Floats | None
    speed: float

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
        max_vehicles: int | None = None,
        windows: ArrayLike | None = None,
        service: ArrayLike | None = None,
        speed: float = 1,
        times: ArrayLike | None = None,
        end: int | str = 0,
    ) -> None:
        super().__init__(dist, coords=coords, names=names, name=name, end=end)
        amounts = validate.table("demands", by_label(required("demands", demands), self.names))
        validate.require_shape("demands", amounts, (self.n,), "one per vertex, the depot included")
        if amounts[0] != 0:
            raise InputError(f"demands[0] belongs to the depot and must be 0, not {amounts[0]:g}")
        if isinstance(self.end, int) and amounts[self.end]:
            raise InputError(f"demands[{self.end}] belongs to the end of every trip, and must be 0")
        if vehicles is not None and max_vehicles is not None:
            raise InputError("give vehicles for exactly so many, or max_vehicles for at most")
        if max_vehicles is not None:
            max_vehicles = validate.integer("max_vehicles", max_vehicles, least=1)
        self._set(
            demands=amounts,
            capacity=positive("capacity", required("capacity", capacity)),
            vehicles=None if vehicles is None else validate.integer("vehicles", vehicles, least=1),
            max_vehicles=max_vehicles,
            windows=None,
            service=None,
            speed=positive("speed", speed),
        )
        if speed != 1 or any(each is not None for each in (windows, service, times)):
            windows = [(0, np.inf)] * self.n if windows is None else windows
            self._set(**timing(self, windows, service, speed, times))


class DARP(PickupDelivery):
    """Dial-a-ride. Vertex 0 is the depot, 1 to m are pickups, and m + i is the delivery of i.

    Parameters
    ----------
    loads
        The seats that each of the m requests takes. One each by default.
    capacity
        The seats of a vehicle.
    vehicles
        At most this many go out. Each makes one trip, or stays at the depot.
    windows, service, speed, times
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
        times: ArrayLike | None = None,
    ) -> None:
        super().__init__(dist, coords=coords, names=names, name=name)
        seats = self._per_request("loads", loads)
        if max_duration is not None:
            max_duration = validate.number("max_duration", max_duration)
        always_open = [(0, np.inf)] * self.n
        self._set(
            loads=seats,
            capacity=positive("capacity", required("capacity", capacity)),
            vehicles=validate.integer("vehicles", vehicles, least=1),
            max_ride=_ride_limits(max_ride, self.pairs),
            max_duration=max_duration,
            **timing(self, always_open if windows is None else windows, service, speed, times),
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
        ends = validate.table("requests", required("requests", requests))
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
            capacity=validate.integer("capacity", required("capacity", capacity), least=1),
        )


def _ride_limits(max_ride: ArrayLike | None, pairs: int) -> float | Floats | None:
    if max_ride is None:
        return None
    limits = validate.table("max_ride", max_ride)
    if limits.ndim == 0:
        return float(limits)
    validate.require_shape("max_ride", limits, (pairs,), "one time, or one per request")
    return limits
