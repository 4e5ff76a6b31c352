"""`check`, which replays a route and shares no code with any solver."""

import math
import os
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import pairwise
from typing import Any

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._base.text import text_of
from tspkit.problems import ETSPTW, PDTSPMS, TSPTW, Problem, require_problem
from tspkit.routes._fleet import Fleet, replay_fleet, split_trips
from tspkit.routes._legs import lengths
from tspkit.routes._report import Report
from tspkit.routes._stacks import checked_loading, replay_stacks
from tspkit.routes._vehicle import battery_violations, drive, window_violations
from tspkit.routes._written import parse_route, vertices_of


def check(
    problem: Problem,
    route: Iterable[Any] | str | os.PathLike[str],
    loading: Mapping[int, int] | None = None,
    *,
    time_limit: float = 60,
) -> Report:
    """Drive along `route` and report its distance, its schedule and every rule that it breaks.

    `route` lists vertices by number or by name, or is a list of such trips. It may also be a text
    or a file that holds one, a TSPLIB tour or a CVRPLIB solution.

    The makespan is the time of return, on a clock that starts at the depot's ready time.
    In a fleet, each 0 ends one vehicle's trip and starts the next one's, on its own clock, and
    the makespan is the last return. A dial-a-ride trip gets the earliest timetable that keeps all
    its limits, if there is one.

    With partial recharging, `check` chooses amounts that keep the windows if any do, and that
    bring the vehicle back soonest.

    For a PDTSPMS, `loading` maps each item to its stack, both counted from 1. Without it, `check`
    decides whether any loading suits the route. That is NP-hard: if `time_limit` seconds do not
    settle it, `check` raises `TimeoutError` and does not guess.

    Examples
    --------
    >>> problem = TSPTW([[0, 5], [5, 0]], windows=[(0, 100), (0, 3)])
    >>> check(problem, [0, 1, 0])
    not feasible: distance 10, makespan 10
      1 is reached at 5, after its window closes at 3
    """
    require_problem(problem)
    time_limit = validate.number("time_limit", time_limit, most=math.inf)
    if isinstance(route, str | os.PathLike):
        route, written_loading = parse_route(problem, _text_of(route))
        loading = written_loading if loading is None else loading
    vertices = vertices_of(problem, route)
    is_fleet = isinstance(problem, Fleet)
    trips = split_trips(vertices, problem.end) if is_fleet and problem.end else [vertices]
    missing = [leg for trip in trips for leg in _missing_roads(problem, trip)]
    distance = (
        math.inf if missing else sum((sum(lengths(problem, trip), 0.0) for trip in trips), 0.0)
    )
    violations = [*_end_violations(problem, trips), *_visit_violations(problem, vertices), *missing]
    if isinstance(problem, PDTSPMS):
        given = None if loading is None else checked_loading(problem, loading)
        schedule, used, broken = replay_stacks(problem, drive(problem, vertices), given, time_limit)
        return Report(distance, distance, violations + broken, schedule.copy, used)
    if loading is not None:
        raise InputError(f"loading is for a PDTSPMS: a {type(problem).__name__} has no stacks")
    if isinstance(problem, Fleet):
        schedule, makespan, broken = replay_fleet(problem, vertices)
        return Report(
            distance, math.inf if missing else makespan, violations + broken, schedule.copy
        )
    if not isinstance(problem, TSPTW):  # nothing depends on the schedule, which may be very long
        return Report(distance, distance, violations, partial(drive, problem, vertices))
    schedule = drive(problem, vertices)
    violations += [*window_violations(problem, schedule), *battery_violations(problem, schedule)]
    makespan = schedule[-1].departure if schedule else 0.0
    return Report(distance, math.inf if missing else makespan, violations, schedule.copy)


def _text_of(route: str | os.PathLike[str]) -> str:
    if isinstance(route, str) and not os.path.isfile(route):
        return route
    try:
        return text_of(route)
    except OSError as error:
        raise InputError(f"{route}: cannot be read: {error.strerror}") from None


def _missing_roads(problem: Problem, route: list[int]) -> Iterable[str]:
    for a, b in pairwise(route) if problem._lacks_roads else ():
        if problem.distance(a, b) == math.inf:
            yield f"there is no road from {problem.name_of(a)} to {problem.name_of(b)}"


def _end_violations(problem: Problem, trips: list[list[int]]) -> Iterable[str]:
    depot, end = problem.name_of(0), problem.end
    for trip in trips:
        if end == 0 and (len(trip) < 2 or trip[0] != 0 or trip[-1] != 0):
            yield f"the route must start and end at {depot}"
        elif trip[:1] != [0]:
            yield f"the route must start at {depot}"
        elif isinstance(end, int) and trip[-1] != end:
            yield f"the route must end at {problem.name_of(end)}"
        stations = problem.stations if isinstance(problem, ETSPTW) else ()
        inner = trip[1:] if end else trip[1:-1]
        if 0 in inner and 0 not in stations and not isinstance(problem, Fleet):
            yield (
                f"the route passes through {depot} before its end"
                if 0 in trip[1:-1]
                else f"the route must not return to {depot}"
            )
        if isinstance(end, int) and end and end in trip[:-1] and end not in stations:
            yield f"the route passes through {problem.name_of(end)} before its end"


def _visit_violations(problem: Problem, route: list[int]) -> Iterable[str]:
    visits = Counter(route)
    for customer in problem.customers:
        if visits[customer] != 1:
            how = f"visited {visits[customer]} times" if visits[customer] else "never visited"
            yield f"{problem.name_of(customer)} is {how}"
