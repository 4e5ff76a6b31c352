"""A fleet in PyVRP's whole numbers. All rounding is to the safe side, so its routes are ours."""

import math
from collections.abc import Callable
from typing import Any, cast

import numpy as np
import pyvrp
import pyvrp.search
from numpy.typing import ArrayLike

from tspkit._base.arrays import Floats, Integers
from tspkit.problems import CVRP, DARP

_LONGEST, _LATEST = 10**9, 10**13  # so that PyVRP's sums cannot overflow
_QUICK = 1200  # vertices
_NOISE = 1e-13  # as a share: 0.3 × 10 is a little more than 3


def search(
    problem: CVRP | DARP,
    seed: int,
    offer: Callable[[list[int]], None],
    should_stop: Callable[..., bool],
) -> None:
    """Offer each route that is feasible and better than those before it."""

    def vertex_of(stop: pyvrp.Activity) -> int:
        return stop.idx + 1 + (problem.n // 2 if stop.is_delivery() else 0)

    class Offers(pyvrp.IteratedLocalSearchCallbacks):
        def on_start(self, ils: Any) -> None:
            self.on_best(ils.initial_solution)

        def on_best(self, best: pyvrp.Solution) -> None:
            if best.is_feasible():
                trips = (
                    [vertex_of(stop) for stop in trip if not stop.is_depot()]
                    for trip in best.routes()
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


def _neighbours(problem: CVRP | DARP, data: pyvrp.ProblemData) -> dict[Any, list[Any]]:
    """PyVRP's own choice cannot be interrupted, and takes seconds for thousands of customers."""
    params = pyvrp.search.NeighbourhoodParams()
    if problem.n <= _QUICK or isinstance(problem, DARP):
        return pyvrp.search.compute_neighbours(data, params)
    clients = [pyvrp.Activity(pyvrp.ActivityType.CLIENT, at) for at in range(problem.n - 1)]
    neighbours = {}
    for at, row in enumerate(problem.dist[1:, 1:]):
        nearest = np.argpartition(row, params.num_neighbours)[: params.num_neighbours]
        nearest = nearest[np.argsort(row[nearest])]
        neighbours[clients[at]] = [clients[other] for other in nearest if other != at]
    return neighbours


def _data(problem: CVRP | DARP) -> pyvrp.ProblemData:
    dist = _up(problem.dist, _scale(_short_leg(problem.dist), 100)).clip(max=_LONGEST)
    times, hours, day = _timing(problem)
    clients, shipments = [], []
    if isinstance(problem, CVRP):
        if (
            problem.vehicles
        ):  # PyVRP may leave vehicles at home, unless each further trip saves a toll
            usual, longest = np.median(dist[0] + dist[:, 0]), dist[0].max() + dist[:, 0].max()
            dist[1:, 1:] += 2 * int(usual) + int(longest)
        fleet = problem.vehicles or problem.max_vehicles or problem.n
        loads, room = _loads(problem.demands, problem.capacity)
        clients = [pyvrp.Client(v, delivery=[loads[v]], **hours[v]) for v in problem.customers]
    else:
        fleet, (loads, room) = problem.vehicles, _loads(problem.loads, problem.capacity)
        for pickup, seats in enumerate(loads, 1):
            stops = {"pickup": pickup, "delivery": pickup + problem.pairs}
            both = {f"{stop}_{key}": hours[v][key] for stop, v in stops.items() for key in hours[v]}
            shipments.append(pyvrp.Shipment(pickup, stops["delivery"], amount=[seats], **both))
    for matrix in dist, times:
        np.fill_diagonal(matrix, 0)
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in range(problem.n)],
        clients=clients,
        depots=[pyvrp.Depot(0, **hours[0])],
        vehicle_types=[pyvrp.VehicleType(min(fleet, problem.n - 1), capacity=[room], **day)],
        distance_matrices=[cast(Any, dist)],  # PyVRP's stubs mistake the dtype for the shape
        duration_matrices=[cast(Any, times)],
        shipments=shipments,
    )


def _loads(sizes: Floats, capacity: float) -> tuple[list[int], int]:
    capacity = min(capacity, 2 * sizes.sum() or 1)
    is_whole = (sizes % 1 == 0).all() and capacity < 1e6
    scale = max(1, _scale(capacity, 1000)) if is_whole else _scale(capacity, 1e6)
    return _up(sizes, scale).tolist(), int(_down(capacity, scale))


def _timing(problem: CVRP | DARP) -> tuple[Integers, list[dict[str, Any]], dict[str, Any]]:
    """Return the travel times, and the keywords for each vertex and for a vehicle."""
    if problem.windows is None or problem.service is None:
        return np.zeros((problem.n, problem.n), np.int64), [{}] * problem.n, {}
    travel, dawn = problem._travel_times(), problem.windows[0, 0]
    scale = _scale(_short_leg(travel), 1000)
    # A window that closed before the day began is missed on any road, as each takes a tick.
    ready, due = (problem.windows - dawn).clip(min=0).T
    late = _down(due, scale)
    rows = np.c_[np.minimum(_up(ready, scale), late), late, _up(problem.service, scale)].tolist()
    hours = [
        dict(zip(("tw_early", "tw_late", "service_duration"), row, strict=True)) for row in rows
    ]
    day = {"tw_early": rows[0][0], "tw_late": rows[0][1]}
    if isinstance(problem, DARP) and problem.max_duration is not None:
        day["shift_duration"] = int(_down(problem.max_duration, scale))
    return _up(travel, scale), hours, day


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
