"""Random problems on a 100 × 100 square. The same arguments always give the same problem."""

import numpy as np

from tspkit import _validate as validate
from tspkit._validate import Floats
from tspkit.problems import ETSPTW, TSP, TSPTW

__all__ = ["etsptw", "tsp", "tsptw"]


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
    here, clock, arrivals = 0, 0.0, []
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


def _random(seed: int) -> np.random.RandomState:
    # Unlike default_rng, RandomState promises the same numbers in every version of NumPy.
    return np.random.RandomState(validate.integer("seed", seed, most=2**32 - 1))


def _points(n: int, random: np.random.RandomState) -> Floats:
    return random.uniform(0, 100, (n, 2))


def _windows(
    n: int, visits: list[int], arrivals: Floats, width: float, random: np.random.RandomState
) -> Floats:
    width = validate.number("width", width)
    before = random.uniform(0, width, len(visits) - 1)
    windows = np.tile([0.0, arrivals[-1] + width], (n, 1))
    windows[visits[:-1], 0] = np.maximum(arrivals[:-1] - before, 0)
    windows[visits[:-1], 1] = windows[visits[:-1], 0] + width
    return windows
