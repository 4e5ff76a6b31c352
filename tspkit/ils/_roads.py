"""A problem as the local searches see it: flat arrays, with the vertices renumbered.

Place 0 is the start and the customers follow it. `end` is the return to the depot, and the
stations follow that. A TSP has windows that never close, and only an ETSPTW uses any charge.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from tspkit._compile import inner_kernel
from tspkit._search import forgiven
from tspkit._validate import Floats, Integers
from tspkit.balas._windows import deadlines
from tspkit.problems import ETSPTW, TSPTW, Problem


class Roads(NamedTuple):
    end: int
    vertex: Integers  # the problem's number for each place
    dist: Floats
    ready: Floats
    due: Floats
    service: Floats
    makespan: bool
    pace: float = 1.0  # time per unit of distance
    battery: float = 0.0
    consumption: float = 0.0
    recharge_time: float = 0.0


def build_roads(problem: Problem, objective: str) -> Roads:
    end = 1 + len(problem.customers)
    stations = problem.stations if isinstance(problem, ETSPTW) else ()
    vertex = np.array([0, *problem.customers, 0, *stations], dtype=np.int64)
    dist = problem.dist[np.ix_(vertex, vertex)]
    dist[vertex[:, None] == vertex] = 0
    size = len(vertex)
    ready, due, service = np.zeros(size), np.full(size, np.inf), np.zeros(size)
    roads = Roads(end, vertex, dist, ready, due, service, objective == "makespan")
    if isinstance(problem, TSPTW):
        cities = vertex[: end + 1]
        ready[: end + 1], due[: end + 1] = problem.windows[cities, 0], deadlines(problem)[cities]
        due[0] = ready[0]  # the start may not slide, or the makespan would leave out some waiting
        service[:], service[end] = problem.service[vertex], 0
        roads = roads._replace(pace=1 / problem.speed)
    if isinstance(problem, ETSPTW):
        roads = roads._replace(
            battery=problem.battery + forgiven(problem.battery),
            consumption=problem.consumption,
            recharge_time=problem.recharge_time,
        )
    return roads


def places_of(roads: Roads, route: Iterable[int]) -> Integers:
    """Renumber a route of the problem. `roads.vertex[places]` is the way back."""
    place = {vertex: index for index, vertex in enumerate(roads.vertex.tolist())}
    return np.array([0, *(place[vertex] for vertex in list(route)[1:-1]), roads.end], np.int64)


@inner_kernel
def detour(roads: Roads, before: int, place: int, after: int) -> float:
    return roads.dist[before, place] + roads.dist[place, after] - roads.dist[before, after]


@inner_kernel
def clashes(roads: Roads, first: int, second: int) -> bool:
    """Return whether serving `first` anywhere before `second` is sure to be too late."""
    return roads.ready[first] > roads.due[second]
