"""The replay of vehicles with a capacity, one trip at a time."""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise

from tspkit._base.wording import counted
from tspkit.problems import CVRP, DARP, PathDARP, PickupDelivery
from tspkit.routes._limits import rounding
from tspkit.routes._report import Stop
from tspkit.routes._rides import timetable

Fleet = CVRP | DARP | PathDARP


def split_trips(route: list[int]) -> list[list[int]]:
    """Cut a route at each visit to the depot. A vehicle that goes nowhere makes no trip."""
    return [part for part in _parts(route) if any(part)]


def replay_fleet(problem: Fleet, route: list[int]) -> tuple[list[Stop], list[str]]:
    """Return a stop for each entry of `route`, and the rules that its trips break."""
    schedule: list[Stop] = []
    violations = list(_fleet_violations(problem, len(split_trips(route))))
    for trip in _parts(route):
        loads = _loads(problem, trip)
        violations += _load_violations(problem, trip, loads)
        legs = _legs(problem, trip)
        if isinstance(problem, DARP):
            stops, late = timetable(problem, trip, legs)
            violations += late
        else:  # the time is the distance
            times = accumulate(legs, initial=0.0)
            stops = [Stop(vertex, t, t, t) for vertex, t in zip(trip, times, strict=True)]
        stops = [stop._replace(load=load) for stop, load in zip(stops, loads, strict=True)]
        if schedule:  # one vehicle's return and the next one's departure share an entry
            stops[0] = stops[0]._replace(arrival=schedule.pop().arrival)
        schedule += stops
    return schedule, violations


def _parts(route: list[int]) -> list[list[int]]:
    ends = [at for at, vertex in enumerate(route) if vertex == 0 or at in (0, len(route) - 1)]
    return [route[first : last + 1] for first, last in pairwise(ends)]


def _fleet_violations(problem: Fleet, trips: int) -> Iterator[str]:
    used = f"the route uses {counted(trips, 'vehicle')}"
    if isinstance(problem, CVRP):
        if problem.vehicles not in (None, trips):
            yield f"{used}, but exactly {problem.vehicles} must go out"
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
    name, fullest = problem.name_of, loads.index(max(loads[:-1]))
    if loads[fullest] > problem.capacity + rounding(problem.capacity):
        yield (
            f"the vehicle from {name(trip[fullest])} to {name(trip[fullest + 1])} carries "
            f"{loads[fullest]:.10g}, above the capacity of {problem.capacity:.10g}"
        )
    if isinstance(problem, PickupDelivery):
        for at, vertex in enumerate(trip):
            if vertex > problem.pairs and (pickup := vertex - problem.pairs) not in trip[:at]:
                yield f"{name(vertex)} is visited by a vehicle that has not been to {name(pickup)}"


def _legs(problem: Fleet, trip: list[int]) -> list[float]:
    return [0.0 if a == b else float(problem.distance(a, b)) for a, b in pairwise(trip)]
