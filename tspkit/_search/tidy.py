"""Remove the charging stops that a route does not need.

A stop that costs nothing gives a fuller battery, so a search keeps it. People find it puzzling.
"""

from tspkit._search.request import Request
from tspkit.problems import ETSPTW
from tspkit.routes import check

_ROUNDING = 1 + 1e-14
_SECONDS_PAST_THE_LIMIT = 0.2  # a search that used all its time should still be tidied


def without_needless_stops(problem: ETSPTW, route: list[int], request: Request) -> list[int]:
    current = check(problem, route)
    for position in range(len(route) - 2, 0, -1):
        if request.budget.seconds >= request.budget.time_limit + _SECONDS_PAST_THE_LIMIT:
            break
        if route[position] not in problem.stations or route[position - 1] == route[position + 1]:
            continue
        shorter = route[:position] + route[position + 1 :]
        report = check(problem, shorter)
        cost, before = request.cost_of(report), request.cost_of(current)
        if report.feasible and cost <= before * _ROUNDING:
            route, current = shorter, report
    return route
