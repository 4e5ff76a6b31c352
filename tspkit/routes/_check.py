"""`check`, which replays a route and shares no code with any solver."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import partial

import numpy as np

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit.problems import ETSPTW, PDTSPMS, TSPTW, Problem, require_problem
from tspkit.routes._fleet import Fleet, replay_fleet
from tspkit.routes._report import Report
from tspkit.routes._stacks import checked_loading, replay_stacks
from tspkit.routes._vehicle import battery_violations, drive, window_violations


def check(
    problem: Problem,
    route: Iterable[int],
    loading: Mapping[int, int] | None = None,
    *,
    time_limit: float = 60,
) -> Report:
    """Drive along `route` and report its distance, its schedule and every rule that it breaks.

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
    vertices = validate.integers("route", route, most=problem.n - 1)
    path = np.array(vertices, dtype=int)
    legs = np.where(path[:-1] == path[1:], 0.0, problem.distance(path[:-1], path[1:])).tolist()
    distance, violations = sum(legs, 0.0), list(_visit_violations(problem, vertices))
    if isinstance(problem, PDTSPMS):
        given = None if loading is None else checked_loading(problem, loading)
        driven = drive(problem, vertices, legs)
        schedule, used, broken = replay_stacks(problem, driven, given, time_limit)
        return Report(distance, distance, violations + broken, schedule.copy, used)
    if loading is not None:
        raise InputError(f"loading is for a PDTSPMS: a {type(problem).__name__} has no stacks")
    if isinstance(problem, Fleet):
        schedule, broken = replay_fleet(problem, vertices)
        makespan = max((stop.arrival for stop in schedule), default=0.0)
        return Report(distance, makespan, violations + broken, schedule.copy)
    if not isinstance(problem, TSPTW):  # nothing depends on the schedule, which may be very long
        return Report(distance, distance, violations, partial(drive, problem, vertices, legs))
    schedule = drive(problem, vertices, legs)
    violations += [*window_violations(problem, schedule), *battery_violations(problem, schedule)]
    return Report(distance, schedule[-1].arrival if schedule else 0.0, violations, schedule.copy)


def _visit_violations(problem: Problem, route: list[int]) -> Iterable[str]:
    if len(route) < 2 or route[0] != 0 or route[-1] != 0:
        yield f"the route must start and end at {problem.name_of(0)}"
    recharges_at_depot = isinstance(problem, ETSPTW) and 0 in problem.stations
    if 0 in route[1:-1] and not (recharges_at_depot or isinstance(problem, Fleet)):
        yield f"the route passes through {problem.name_of(0)} before its end"
    visits = Counter(route)
    for customer in problem.customers:
        if visits[customer] != 1:
            how = f"visited {visits[customer]} times" if visits[customer] else "never visited"
            yield f"{problem.name_of(customer)} is {how}"
