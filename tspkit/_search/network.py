"""A problem as compiled code sees it: flat arrays, with the vertices renumbered.

Places 0 to end - 1 are the depot and the customers, in a chosen order. `end` is the return to the
depot, and the stations follow it. A TSP has windows that never close, and only an ETSPTW uses any
charge, so one program serves all three.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Floats, Integers
from tspkit._search.tolerance import deadlines
from tspkit.problems import ETSPTW, TSPTW, Problem


class Network(NamedTuple):
    end: int
    vertex: Integers  # the problem's number for each place
    dist: Floats
    drive: Floats  # the time of each leg
    ready: Floats
    due: Floats
    service: Floats
    makespan: bool  # the objective is the time of return, and not the distance
    pace: float = 1.0  # time per unit of distance, on average
    battery: float = 0.0
    consumption: float = 0.0
    recharge_time: float = 0.0
    partial: bool = False  # a station gives any amount, and that can save time


def build_network(problem: Problem, order: Iterable[int], objective: str) -> Network:
    stations = problem.stations if isinstance(problem, ETSPTW) else ()
    vertex = np.array([*order, 0, *stations], dtype=np.int64)
    size = len(vertex)
    end = size - len(stations) - 1
    dist = problem.dist[np.ix_(vertex, vertex)]
    dist[vertex[:, None] == vertex] = 0
    ready, due, service = np.zeros(size), np.full(size, np.inf), np.zeros(size)
    net = Network(end, vertex, dist, dist, ready, due, service, objective == "makespan")
    if isinstance(problem, TSPTW):
        cities = vertex[: end + 1]
        ready[: end + 1] = problem.windows[cities, 0]
        due[: end + 1] = deadlines(problem)[cities]
        service[:] = problem.service[vertex]
        pace, drive = 1 / problem.speed, dist
        if problem.times is not None:
            drive = np.where(vertex[:, None] == vertex, 0, problem.times[np.ix_(vertex, vertex)])
            pace = float(drive.sum() / dist.sum()) if drive.any() and dist.any() else 1.0
        elif pace != 1:
            drive = dist * pace
        net = net._replace(pace=pace, drive=drive)
    if isinstance(problem, ETSPTW):
        net = net._replace(
            battery=problem.battery,
            consumption=problem.consumption,
            recharge_time=problem.recharge_time,
            partial=problem.recharge == "partial"
            and problem.recharge_time > 0
            and problem.consumption > 0,
        )
    return net
