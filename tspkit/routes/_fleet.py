"""The replay of vehicles with a capacity, one trip at a time."""

import math
from collections.abc import Iterator
from itertools import pairwise

from tspkit._base.wording import counted
from tspkit.problems import CVRP, DARP, PathDARP, PickupDelivery
from tspkit.routes._limits import rounding
from tspkit.routes._report import Stop
from tspkit.routes._rides import timetable
from tspkit.routes._vehicle import drive, window_violations

Fleet = CVRP | DARP | PathDARP


def split_trips(route: list[int], end: int | str = 0) -> list[list[int]]:
    """Cut a route at each visit to the depot. A vehicle that goes nowhere makes no trip."""
    return [part for part in _parts(route, end) if set(part) - {0, end}]


def replay_fleet(problem: Fleet, route: list[int]) -> tuple[list[Stop], float, list[str]]:
    """Return a stop for each entry of `route`, the last finish, and the rules that are broken."""
    schedule: list[Stop] = []
    violations = list(_fleet_violations(problem, len(split_trips(route, problem.end))))
    makespan = 0.0
    for trip in _parts(route, problem.end):
        loads = _loads(problem, trip)
        violations += _load_violations(problem, trip, loads)
        if isinstance(problem, DARP):
            stops, late = timetable(problem, trip)
        else:
            stops = drive(problem, trip)
            late = list(window_violations(problem, stops)) if set(trip) - {0, problem.end} else []
        violations += late
        makespan = max(makespan, stops[-1].departure if problem.end else stops[-1].arrival)
        stops = [stop._replace(load=load) for stop, load in zip(stops, loads, strict=True)]
        # One vehicle's return and the next one's departure share an entry.
        if schedule and problem.end == 0:
            stops[0] = stops[0]._replace(arrival=schedule.pop().arrival)
        schedule += stops
    return schedule, makespan, violations


def _parts(route: list[int], end: int | str) -> list[list[int]]:
    if end != 0:  # nobody drives back: each 0 is the start of another vehicle
        starts = [at for at, vertex in enumerate(route) if vertex == 0 or at == 0]
        return [route[first:following] for first, following in pairwise([*starts, len(route)])]
    ends = [at for at, vertex in enumerate(route) if vertex == 0 or at in (0, len(route) - 1)]
    return [route[first : last + 1] for first, last in pairwise(ends)]


def _fleet_violations(problem: Fleet, trips: int) -> Iterator[str]:
    used = f"the route uses {counted(trips, 'vehicle')}"
    if isinstance(problem, CVRP):
        if problem.vehicles not in (None, trips):
            yield f"{used}, but exactly {problem.vehicles} must go out"
        if trips > (problem.max_vehicles or trips):
            yield f"{used}, but at most {problem.max_vehicles} may go out"
    elif trips > problem.vehicles:
        yield f"{used}, but the fleet has {problem.vehicles}"


def _loads(problem: Fleet, trip: list[int]) -> list[float]:
    if isinstance(problem, CVRP):
        return [math.fsum(problem.demands[trip[at + 1 :]]) for at in range(len(trip))]
    aboard: dict[int, float] = {}
    loads = []
    for vertex in trip:
        if 1 <= vertex <= problem.pairs:
            aboard[vertex] = problem.loads[vertex - 1]
        aboard.pop(vertex - problem.pairs, None)
        loads.append(math.fsum(aboard.values()))
    return loads


def _load_violations(problem: Fleet, trip: list[int], loads: list[float]) -> Iterator[str]:
    name, fullest = problem.name_of, loads.index(max(loads[:-1], default=loads[0]))
    if trip[1:] and loads[fullest] > problem.capacity + rounding(problem.capacity):
        yield (
            f"the vehicle from {name(trip[fullest])} to {name(trip[fullest + 1])} carries "
            f"{loads[fullest]:.10g}, above the capacity of {problem.capacity:.10g}"
        )
    if isinstance(problem, PickupDelivery):
        for at, vertex in enumerate(trip):
            if vertex > problem.pairs and (pickup := vertex - problem.pairs) not in trip[:at]:
                yield f"{name(vertex)} is visited by a vehicle that has not been to {name(pickup)}"
