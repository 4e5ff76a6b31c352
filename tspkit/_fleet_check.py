"""The part of `check` that replays vehicles with a capacity, one trip at a time."""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from tspkit._stops import Stop, lateness, rounding
from tspkit.problems import CVRP, DARP, PathDARP, PickupDelivery

Fleet = CVRP | DARP | PathDARP


class _Limit(NamedTuple):
    """Service at position `last` starts at most `most` after service at `first`."""

    first: int
    last: int
    most: float
    complaint: str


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
        stops, late = (
            _timetable(problem, trip) if isinstance(problem, DARP) else _run(problem, trip)
        )
        violations += late
        stops = [stop._replace(load=load) for stop, load in zip(stops, loads, strict=True)]
        if schedule:  # one vehicle's return and the next one's departure share an entry
            stops[0] = stops[0]._replace(arrival=schedule.pop().arrival)
        schedule += stops
    return schedule, violations


def _parts(route: list[int]) -> list[list[int]]:
    ends = [at for at, vertex in enumerate(route) if vertex == 0 or at in (0, len(route) - 1)]
    return [route[first : last + 1] for first, last in pairwise(ends)]


def _fleet_violations(problem: Fleet, trips: int) -> Iterator[str]:
    used = f"the route uses {trips} vehicle{'s' * (trips != 1)}"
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
    return [float(problem.distance(a, b)) * (a != b) for a, b in pairwise(trip)]


def _run(problem: Fleet, trip: list[int]) -> tuple[list[Stop], list[str]]:
    times = accumulate(_legs(problem, trip), initial=0.0)
    return [Stop(vertex, t, t, t) for vertex, t in zip(trip, times, strict=True)], []


def _timetable(problem: DARP, trip: list[int]) -> tuple[list[Stop], list[str]]:
    """Return the earliest timetable that keeps as many limits as it can, and what it breaks."""
    if not any(trip):
        opens = float(problem.windows[0, 0])
        return [Stop(0, opens, opens, opens)] * 2, []
    ready, due = problem.windows[trip].T.tolist()
    service = [*problem.service[trip[:-1]].tolist(), 0.0]
    gaps = [s + leg / problem.speed for s, leg in zip(service, _legs(problem, trip), strict=False)]
    starts = _delayed(ready, gaps, [])
    violations = [
        lateness(problem.name_of(vertex), start, end)
        for vertex, start, end in zip(trip, starts, due, strict=True)
        if start > end + rounding(end)
    ]
    latest = [max(start, end + rounding(end)) for start, end in zip(starts, due, strict=True)]
    kept: list[_Limit] = []
    for limit in _limits(problem, trip):
        trial = _delayed(starts, gaps, [*kept, limit])
        if trial and all(start <= end for start, end in zip(trial, latest, strict=True)):
            starts, kept = trial, [*kept, limit]
        else:
            violations.append(limit.complaint)
    arrivals = [starts[0], *(start + gap for start, gap in zip(starts, gaps, strict=False))]
    rows = zip(trip, arrivals, starts, service, strict=True)
    return [Stop(v, arrival, start, start + s) for v, arrival, start, s in rows], violations


def _limits(problem: DARP, trip: list[int]) -> Iterator[_Limit]:
    name, without = problem.name_of, "without breaking another rule"
    for first, pickup in enumerate(trip):
        if 1 <= pickup <= problem.pairs and (delivery := pickup + problem.pairs) in trip[first:]:
            most = problem.ride_limit(pickup)
            ride = f"the ride from {name(pickup)} to {name(delivery)}"
            complaint = f"no timetable keeps {ride} within {most:.10g} {without}"
            most += float(problem.service[pickup])
            yield _Limit(first, trip.index(delivery, first), most, complaint)
    if (duration := problem.max_duration) is not None:
        complaint = (
            f"no timetable keeps the trip to {name(trip[1])} within {duration:.10g} {without}"
        )
        yield _Limit(0, len(trip) - 1, duration, complaint)


def _delayed(earliest: list[float], gaps: list[float], limits: list[_Limit]) -> list[float]:
    """Return the earliest starts that keep the gaps and the limits, or [] if there are none.

    This is Bellman and Ford's longest path, on which each limit is an arc that leads back.
    """
    starts = earliest.copy()
    for _ in range(len(limits) + 1):
        for at, gap in enumerate(gaps):
            starts[at + 1] = max(starts[at + 1], starts[at] + gap)
        broken = [
            (first, starts[last] - most)
            for first, last, most, _ in limits
            if starts[last] - starts[first] > most + rounding(starts[last])
        ]
        if not broken:
            return starts
        for first, start in broken:
            starts[first] = max(starts[first], start)
    return []
