"""Random problems, on a 100 × 100 square. The same arguments always give the same problem."""

import numpy as np

from tspkit._base import validate
from tspkit._base.arrays import Floats
from tspkit.problems import CVRP, DARP, ETSPTW, PDTSPMS, TSP, TSPTW, PathDARP

__all__ = ["cvrp", "darp", "etsptw", "path_darp", "pdtspms", "tsp", "tsptw"]


def tsp(n: int, *, seed: int = 0) -> TSP:
    """Return `n` random cities. No distance matrix is built, so `n` may be large.

    Examples
    --------
    >>> tsp(10, seed=1) == tsp(10, seed=1)
    True
    """
    return TSP(coords=_points(validate.integer("n", n, least=1), _random(seed)))


def tsptw(n: int, *, width: float = 100, seed: int = 0) -> TSPTW:
    """Return a feasible problem with a depot and `n - 1` customers.

    Each window is `width` long and holds the arrival time of one hidden tour. For a given seed,
    a greater width only widens the windows.
    """
    random = _random(seed)
    coords = _points(validate.integer("n", n, least=1), random)
    route = [0, *random.permutation(np.arange(1, n)).tolist(), 0]
    arrivals = np.cumsum(TSP(coords=coords).distance(route[:-1], route[1:]))
    return TSPTW(coords=coords, windows=_windows(n, route[1:], arrivals, width, random))


def etsptw(
    n: int,
    *,
    stations: int = 3,
    battery: float = 150,
    recharge_time: float = 0.25,
    width: float = 200,
    seed: int = 0,
) -> ETSPTW:
    """Return a depot, `n - 1` customers and `stations` further vertices. The depot also charges.

    The windows leave time for a tour that recharges at the nearest station after each customer,
    so a battery of 283, twice the diagonal of the square, always makes the problem feasible.
    A smaller one may not.
    """
    random = _random(seed)
    size = validate.integer("n", n, least=1) + validate.integer("stations", stations)
    coords = _points(size, random)
    distance = TSP(coords=coords).distance
    chargers = np.array([0, *range(n, size)])
    visits = [*random.permutation(np.arange(1, n)).tolist(), 0]
    recharge_time = validate.number("recharge_time", recharge_time)
    here = 0
    clock = 0.0
    arrivals = []
    for customer in visits:
        there = chargers[distance(customer, chargers).argmin()]
        arrivals.append(clock + distance(here, customer))
        clock += (distance(here, customer) + distance(customer, there)) * (1 + recharge_time)
        here = there
    return ETSPTW(
        coords=coords,
        windows=_windows(size, visits, np.array(arrivals), width, random),
        stations=chargers.tolist(),
        battery=battery,
        recharge_time=recharge_time,
    )


def cvrp(n: int, *, capacity: float = 30, seed: int = 0) -> CVRP:
    """Return a depot in the middle, and `n - 1` customers with demands from 1 to 9."""
    random = _random(seed)
    n = validate.integer("n", n, least=1)
    coords = [(50, 50), *_points(n - 1, random)]
    return CVRP(coords=coords, demands=[0, *random.randint(1, 10, n - 1)], capacity=capacity)


def darp(requests: int, *, vehicles: int = 2, max_ride: float = 150, seed: int = 0) -> DARP:
    """Return a depot in the middle, vehicles with 3 seats, and passengers who travel alone.

    Each pickup has a window of 30, and each stop takes 2. The problem may be infeasible.
    """
    random = _random(seed)
    requests = validate.integer("requests", requests)
    coords = [(50, 50), *_points(2 * requests, random)]
    day = 120 * requests / validate.integer("vehicles", vehicles, least=1)
    pickups = [(ready, ready + 30) for ready in random.uniform(50, 50 + day, requests).round()]
    return DARP(
        coords=coords,
        capacity=3,
        vehicles=vehicles,
        windows=[(0, np.inf), *pickups, *[(0, np.inf)] * requests],
        service=[0] + [2] * (2 * requests),
        max_ride=max_ride,
    )


def path_darp(requests: int, *, capacity: int = 2, floors: int = 10, seed: int = 0) -> PathDARP:
    """Return a lift whose passengers travel between random floors, from 0 to `floors`."""
    random = _random(seed)
    floors = validate.integer("floors", floors, least=1, most=10**9)
    origins = random.randint(0, floors + 1, validate.integer("requests", requests))
    destinations = (origins + random.randint(1, floors + 1, requests)) % (floors + 1)
    return PathDARP(np.column_stack([origins, destinations]), capacity)


def pdtspms(requests: int, *, kind: str = "C1", seed: int = 0) -> PDTSPMS:
    """Return random requests for a truck with 2 to 4 stacks, by the recipe of Côté and others.

    In the class "C1", items have size 1 and the capacity is 1 to 10. In "C2", sizes are 1 to 10
    and the capacity is 10 to 15. These are not their instances, whose points come from TSPLIB.
    """
    random = _random(seed)
    requests = validate.integer("requests", requests)
    is_c1 = validate.one_of("kind", kind, ("C1", "C2")) == "C1"
    stacks = random.randint(2, 5)
    capacity = random.randint(1, 11) if is_c1 else random.randint(10, 16)
    coords = _points(2 * requests + 1, random)
    sizes = None if is_c1 else random.randint(1, 11, requests)
    return PDTSPMS(coords=coords, sizes=sizes, stacks=stacks, capacity=capacity)


def _random(seed: int) -> np.random.RandomState:
    # Unlike default_rng, RandomState promises the same numbers in every version of NumPy.
    return np.random.RandomState(validate.integer("seed", seed, most=2**32 - 1))


def _points(n: int, random: np.random.RandomState) -> Floats:
    return random.uniform(0, 100, (n, 2))


def _windows(
    n: int, visits: list[int], arrivals: Floats, width: float, random: np.random.RandomState
) -> Floats:
    """Put a window around each arrival. The last visit is the return, and sets the horizon."""
    width = validate.number("width", width)
    before = random.uniform(0, width, len(visits) - 1)
    windows = np.tile([0.0, arrivals[-1] + width], (n, 1))
    windows[visits[:-1], 0] = np.maximum(arrivals[:-1] - before, 0)
    windows[visits[:-1], 1] = windows[visits[:-1], 0] + width
    return windows
