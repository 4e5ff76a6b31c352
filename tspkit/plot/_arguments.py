"""Checks of the arguments that several pictures take."""

from collections.abc import Iterable

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit.ils import SearchTrace
from tspkit.problems import Problem
from tspkit.routes import Result


def vertices_of(problem: Problem, route: Iterable[int] | Result) -> list[int]:
    given = route.route if isinstance(route, Result) else route
    return validate.integers("route", given, most=problem.n - 1)


def trace_of(result: object) -> SearchTrace:
    trace = getattr(result, "trace", None)
    if not isinstance(trace, SearchTrace):
        raise InputError("this picture needs the result of a local search: 'ils' or 'gils-rvnd'")
    return trace
