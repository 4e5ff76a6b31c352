"""The replay of a dial-a-ride trip: find a timetable that keeps its limits."""

from collections.abc import Iterator
from typing import NamedTuple

from tspkit.problems import DARP
from tspkit.routes._legs import durations
from tspkit.routes._limits import lateness, rounding
from tspkit.routes._report import Stop


class _Limit(NamedTuple):
    """Service at position `last` starts at most `most` after service at `first`."""

    first: int
    last: int
    most: float
    complaint: str


def timetable(problem: DARP, trip: list[int]) -> tuple[list[Stop], list[str]]:
    """Return the earliest timetable that keeps as many limits as it can, and what it breaks."""
    if not any(trip):
        opens = float(problem.windows[0, 0])
        return [Stop(0, opens, opens, opens)] * 2, []
    ready, due = problem.windows[trip].T.tolist()
    service = [*problem.service[trip[:-1]].tolist(), 0.0]
    gaps = [s + time for s, time in zip(service, durations(problem, trip), strict=False)]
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
