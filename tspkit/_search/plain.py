"""The solvers know only closed routes over roads that all exist. This turns others into those.

A route that ends elsewhere is a closed one whose last leg costs what the way to its end does.
A road that does not exist is one so long that any route without it is better.
"""

import math
from itertools import groupby
from typing import Any

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError
from tspkit._search.budget import INTERRUPTED, Budget
from tspkit._search.outcome import Outcome
from tspkit.problems import ANYWHERE, CVRP, ETSPTW, TSPTW, Problem


class Plain:
    """`problem` is for the solver, and `restore` turns its outcome into one of the original."""

    def __init__(self, original: Problem, budget: Budget) -> None:
        if original.end != 0 or original._lacks_roads:
            budget.require_memory(40 * original.n**2)
        self._original, self._too_long = original, math.inf
        self.problem, self._vertices = _closed(original) if original.end != 0 else (original, [])
        self.obstacle = _unreachable(self.problem) if original._lacks_roads else ""
        if original._lacks_roads:
            self.problem, self._too_long = _with_all_roads(self.problem)

    def options(self, given: dict[str, Any], k: object) -> dict[str, Any]:
        """Return the options of `solve` for the plain problem."""
        options, end = dict(given), self._original.end
        start = options.get("start")
        has_route = not isinstance(start, str | None)
        if end == ANYWHERE and start is not None and has_route:
            options["start"] = [*np.ravel(start).tolist(), 0]
        moves = options.get("neighbourhoods")
        moves = moves if isinstance(moves, list | tuple | set) else [moves]
        is_by_vertex = has_route or options.get("order") is not None or np.iterable(k)
        if end not in (0, ANYWHERE) and (
            is_by_vertex or any(map(callable, [*options.values(), *moves]))
        ):
            raise InputError(
                "a route that ends at a given place takes no order, starting route, "
                "k per vertex or function of your own"
            )
        return options

    def target(self, target: float | None) -> float | None:
        return target if target is None else min(target, self._too_long - 1)

    def restore(self, outcome: Outcome) -> None:
        if outcome.route and self._uses_a_missing_road(outcome.route):
            outcome.proved |= outcome.bound >= self._too_long
            outcome.route, outcome.cost, outcome.loading = [], math.inf, None
            if outcome.message != INTERRUPTED:
                outcome.message = "no route was found on the roads that exist; one may exist"
            if outcome.proved:
                outcome.message = (
                    "no route keeps every rule on the roads that exist, "
                    "if it is to visit each place just once"
                )
        if self._vertices and outcome.route:
            outcome.route = self._opened(outcome.route)
        if self._original.end not in (0, ANYWHERE):
            outcome.trace = None  # it counts the vertices without the end

    def _uses_a_missing_road(self, route: list[int]) -> bool:
        path = np.array(route)
        legs = self.problem.distance(path[:-1], path[1:])[path[:-1] != path[1:]]
        return bool((legs >= self._too_long).any())

    def _opened(self, closed: list[int]) -> list[int]:
        end = [] if self._original.end == ANYWHERE else [int(self._original.end)]
        route = [0]
        for place in closed[1:]:
            route += [self._vertices[place]] if place else [*end, 0]
        return [vertex for vertex, _ in groupby(route[:-1])]


def _closed(problem: Problem) -> tuple[Problem, list[int]]:
    """Return the closed problem, and the original's number for each of its vertices."""
    end, stations = problem.end, problem.stations if isinstance(problem, ETSPTW) else ()
    vertices = [v for v in range(problem.n) if v != end or v in stations]
    if 0 in stations:  # the way to the depot's charger still costs what it did
        vertices.append(0)
    chargers = tuple(at for at, vertex in enumerate(vertices) if at and vertex in stations)
    # Without a customer a closed route would stay at home, so the start stands in for one.
    needs_a_customer = end != ANYWHERE and not problem.customers and not isinstance(problem, CVRP)
    vertices += [0] if needs_a_customer else []

    def rerouted(matrix: Floats) -> Floats:
        among = matrix[np.ix_(vertices, vertices)]
        among[np.equal.outer(vertices, vertices)] = 0
        among[:, 0] = 0
        if end != ANYWHERE:
            among[:, 0] = np.where(np.equal(vertices, end), 0, matrix[vertices, int(end)])
        return among

    fields: dict[str, Any] = {
        "n": len(vertices),
        "end": 0,
        "_matrix": rerouted(problem.dist),
        "times": None if problem.times is None else rerouted(problem.times),
        "names": tuple(map(problem.name_of, vertices)),
    }
    for field in "coords", "windows", "service", "demands":
        if (values := getattr(problem, field, None)) is not None:
            fields[field] = values[vertices]
    if "windows" in fields and end != ANYWHERE:
        fields["windows"][0, 1] = problem._fields()["windows"][[0, end], 1].min()
    if "service" in fields and needs_a_customer:
        fields["service"][-1] = 0
    if isinstance(problem, ETSPTW):
        fields["stations"] = chargers
    return problem._with(**fields), vertices


def _with_all_roads(problem: Problem) -> tuple[Problem, float]:
    """Return the problem with very long roads for the missing ones, and their length."""
    is_missing = np.isinf(problem.dist)
    stations = len(problem.stations) if isinstance(problem, ETSPTW) else 0
    legs = (len(problem.customers) + 1) * (2 if isinstance(problem, CVRP) else stations + 1)

    def beyond(matrix: Floats) -> float:
        return math.floor(legs * matrix.max(where=~is_missing, initial=0)) + 2.0

    length, time = beyond(problem.dist), beyond(problem._travel_times())
    if isinstance(problem, TSPTW):  # the makespan of any real route must be less too
        time += math.ceil(problem.windows[:, 0].max() + legs * problem.service.max())
        if isinstance(problem, ETSPTW):
            time += math.ceil(problem.recharge_time * problem.consumption * length)
        length = max(length, time, math.ceil(time * problem.speed))
    times = (
        None if problem.times is None else np.where(is_missing, max(time, length), problem.times)
    )
    plain = problem._with(_matrix=np.where(is_missing, length, problem.dist), times=times)
    return plain, length


def _unreachable(problem: Problem) -> str:
    """Name a customer that no roads join to the depot, or return ""."""
    exists = np.isfinite(problem.dist)
    for roads, complaint in (exists, "lead from the start to"), (exists.T, "lead to the end from"):
        is_reached, waiting = np.arange(problem.n) == 0, [0]
        while waiting:
            new = np.flatnonzero(roads[waiting.pop()] & ~is_reached)
            is_reached[new] = True
            waiting += new.tolist()
        for customer in problem.customers:
            if not is_reached[customer]:
                return f"no roads {complaint} {problem.name_of(customer)}"
    return ""
