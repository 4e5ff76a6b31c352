"""One vehicle that visits everybody: the TSP, with time windows, and with a battery."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from tspkit._base import validate
from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError
from tspkit.problems._fields import required, timing
from tspkit.problems._problem import Problem


class TSP(Problem):
    """The travelling salesman problem: leave vertex 0, visit every other once, and return.

    Parameters
    ----------
    dist
        `dist[i][j]` is the distance from i to j. It need not be symmetric nor obey the triangle
        inequality. The diagonal is never used. None, NaN or inf is a road that does not exist, but
        one blank triangle is filled from the other. A DataFrame or a networkx graph has names too.
    coords
        One (x, y) per vertex, for drawing. Without `dist` they also give Euclidean distances.
    names, name
        A name for each vertex, and one for the problem.
    end
        Where the route ends: at 0, at another vertex by its number or its name, or "anywhere".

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
    times
        A matrix of travel times, in place of a speed.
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
        times: ArrayLike | None = None,
        end: int | str = 0,
    ) -> None:
        super().__init__(dist, coords=coords, names=names, name=name, end=end)
        self._set(**timing(self, windows, service, speed, times))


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
        times: ArrayLike | None = None,
        end: int | str = 0,
    ) -> None:
        super().__init__(
            dist,
            windows,
            service,
            speed,
            coords=coords,
            names=names,
            name=name,
            times=times,
            end=end,
        )
        vertices = validate.integers("stations", required("stations", stations), most=self.n - 1)
        if len(set(vertices)) < len(vertices):
            raise InputError("stations lists a vertex twice")
        self._set(
            stations=tuple(vertices),
            battery=validate.number("battery", required("battery", battery)),
            consumption=validate.number("consumption", consumption),
            recharge_time=validate.number("recharge_time", recharge_time),
            recharge=validate.one_of("recharge", recharge, ("full", "partial")),
        )

    @property
    def customers(self) -> list[int]:
        """The vertices that a route must visit exactly once."""
        return sorted(set(super().customers) - set(self.stations))


def require_windows(problem: object) -> TSPTW:
    if not isinstance(problem, TSPTW):
        raise InputError("problem must have time windows")
    return problem
