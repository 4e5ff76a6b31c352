"""A CVRP in PyVRP's whole numbers. All rounding is to the safe side, so its routes are ours."""

import math
from collections.abc import Callable
from typing import Any, cast

import numpy as np
import pyvrp
import pyvrp.search
from numpy.typing import ArrayLike

from tspkit._base.arrays import Floats, Integers
from tspkit.problems import CVRP

_LONGEST, _LATEST = 10**9, 10**13  # so that PyVRP's sums cannot overflow
_QUICK = 1200  # vertices
_NOISE = 1e-13  # as a share: 0.3 × 10 is a little more than 3


def search(
    problem: CVRP, seed: int, offer: Callable[[list[int]], None], should_stop: Callable[..., bool]
) -> None:
    """Offer each route that is feasible and better than those before it."""

    class Offers(pyvrp.IteratedLocalSearchCallbacks):
        def on_start(self, ils: Any) -> None:
            self.on_best(ils.initial_solution)

        def on_best(self, best: pyvrp.Solution) -> None:
            if best.is_feasible():
                trips = (
                    [stop.idx + 1 for stop in trip if stop.is_client()] for trip in best.routes()
                )
                offer([0, *(vertex for trip in trips for vertex in (*trip, 0))])

    # These are the steps of `pyvrp.solve`, which does not let us choose the neighbours.
    data, rng = _data(problem), pyvrp.RandomNumberGenerator(seed=seed % 2**32)
    descent = pyvrp.search.LocalSearch(data, rng, _neighbours(problem, data))
    for operator in pyvrp.search.OPERATORS:
        if operator.supports(data):
            descent.add_operator(operator(data))
    penalties = pyvrp.PenaltyManager(pyvrp.PenaltyParams().midpoint_penalties(data))
    at_random = pyvrp.Solution.make_random(data, rng)
    first = descent(at_random, penalties.max_cost_evaluator(), exhaustive=True)
    params = pyvrp.IteratedLocalSearchParams(callbacks=Offers())
    pyvrp.IteratedLocalSearch(data, penalties, descent, first, params).run(should_stop, False)


def _neighbours(problem: CVRP, data: pyvrp.ProblemData) -> dict[Any, list[Any]]:
    """PyVRP's own choice cannot be interrupted, and takes seconds for thousands of customers."""
    params = pyvrp.search.NeighbourhoodParams()
    if problem.n <= _QUICK:
        return pyvrp.search.compute_neighbours(data, params)
    clients = [pyvrp.Activity(pyvrp.ActivityType.CLIENT, at) for at in range(problem.n - 1)]
    neighbours = {}
    for at, row in enumerate(problem.dist[1:, 1:]):
        nearest = np.argpartition(row, params.num_neighbours)[: params.num_neighbours]
        nearest = nearest[np.argsort(row[nearest])]
        neighbours[clients[at]] = [clients[other] for other in nearest if other != at]
    return neighbours


def _data(problem: CVRP) -> pyvrp.ProblemData:
    dist = _up(problem.dist, _scale(_short_leg(problem.dist), 100)).clip(max=_LONGEST)
    if problem.vehicles:  # PyVRP may leave vehicles at home, unless each further trip saves a toll
        usual_trip, longest_trip = np.median(dist[0] + dist[:, 0]), dist[0].max() + dist[:, 0].max()
        dist[1:, 1:] += 2 * int(usual_trip) + int(longest_trip)
    is_whole = (problem.demands % 1 == 0).all() and problem.capacity < 1e6
    scale = max(1, _scale(problem.capacity, 1000)) if is_whole else _scale(problem.capacity, 1e6)
    loads, room = _up(problem.demands, scale).tolist(), int(_down(problem.capacity, scale))
    times = np.zeros_like(dist)
    hours: list[dict[str, Any]] = [{}] * problem.n
    if problem.windows is not None and problem.service is not None:
        travel, dawn = problem._travel_times(), problem.windows[0, 0]
        scale = _scale(_short_leg(travel), 1000)
        # A window that closed before the day began is missed on any road, as each takes a tick.
        ready, due = (problem.windows - dawn).clip(min=0).T
        times, late = _up(travel, scale), _down(due, scale)
        rows = np.c_[np.minimum(_up(ready, scale), late), late, _up(problem.service, scale)]
        hours = [
            dict(zip(("tw_early", "tw_late", "service_duration"), row, strict=True))
            for row in rows.tolist()
        ]
    for matrix in dist, times:
        np.fill_diagonal(matrix, 0)
    fleet = min(problem.vehicles or problem.max_vehicles or problem.n, problem.n - 1)
    day = {key: hours[0][key] for key in hours[0] if key != "service_duration"}
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in range(problem.n)],
        clients=[pyvrp.Client(v, delivery=[loads[v]], **hours[v]) for v in problem.customers],
        depots=[pyvrp.Depot(0, **hours[0])],
        vehicle_types=[pyvrp.VehicleType(fleet, capacity=[room], **day)],
        distance_matrices=[cast(Any, dist)],  # PyVRP's stubs mistake the dtype for the shape
        duration_matrices=[cast(Any, times)],
    )


def _short_leg(matrix: Floats) -> float:
    """Return the usual way to a nearest neighbour."""
    nearest = matrix.min(axis=1, where=matrix > 0, initial=np.inf)
    return float(np.median(nearest[np.isfinite(nearest)])) if (matrix > 0).any() else 1.0


def _scale(size: float, wanted: float) -> float:
    """Return a power of ten, which keeps decimal fractions exact."""
    return 10.0 ** min(300, round(math.log10(wanted) - math.log10(size)))


def _up(values: ArrayLike, scale: float) -> Integers:
    return np.ceil(np.multiply(values, scale * (1 - _NOISE)).clip(max=_LATEST)).astype(np.int64)


def _down(values: ArrayLike, scale: float) -> Integers:
    scaled = np.multiply(values, scale * (1 + _NOISE))
    return np.floor(scaled.clip(max=100 * _LATEST)).astype(np.int64)
