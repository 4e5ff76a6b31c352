"""A problem as the label program sees it: flat arrays, with the vertices renumbered.

Places 0 to end - 1 are the cities in the chosen order, `end` is the return to the depot, and the
stations follow it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspkit._search import Budget, forgiven
from tspkit._shortest import shortest_paths
from tspkit._validate import Floats, Integers
from tspkit.balas._completions import Cities, Completions, no_completions
from tspkit.balas._windows import deadlines, travel_times
from tspkit.problems import ETSPTW, TSPTW, Problem


class Network(NamedTuple):
    end: int
    vertex: Integers  # the problem's number for each place
    k: Integers
    dist: Floats
    travel: Floats  # service at the origin, and the drive
    shortest: Floats  # the least travel time, by any path
    ready: Floats
    due: Floats
    reserve: Floats  # with less charge than this on arrival, the vehicle is stranded
    enter: Floats  # an arc from a to b costs at least leave[a] + enter[b]
    leave: Floats
    rest_from: Floats  # the sum of enter and leave, from this city to the end
    usable: NDArray[np.bool]  # False for an arc that no route of interest has
    completions: Completions  # stronger bounds on the rest, once the relaxation has given them
    battery: float = 0.0
    consumption: float = 0.0
    recharge_time: float = 0.0
    partial: bool = False
    makespan: bool = False
    station_chains: bool = True
    compare_time: bool = True


def bytes_needed(problem: Problem) -> int:
    """At most ten n × n tables are alive while a network is prepared."""
    return 10 * 8 * problem.n**2


def build_network(
    problem: Problem,
    order: Integers,
    k: Integers,
    shortest_time: Floats | None = None,
    shortest_dist: Floats | None = None,
    makespan: bool = False,
) -> Network:
    end = len(order)
    stations = problem.stations if isinstance(problem, ETSPTW) else ()
    vertex = np.array([*order, 0, *stations], dtype=np.int64)
    cities = vertex[: end + 1]

    def renumbered(table: Floats) -> Floats:
        return table[np.ix_(vertex, vertex)]

    dist = renumbered(problem.dist)
    ready, due = np.zeros(len(vertex)), np.full(len(vertex), np.inf)
    if isinstance(problem, TSPTW) and shortest_time is not None:
        travel, shortest = renumbered(travel_times(problem)), renumbered(shortest_time)
        ready[: end + 1], due[: end + 1] = problem.windows[cities, 0], deadlines(problem)[cities]
    else:
        travel = shortest = np.zeros_like(dist)

    # Between two cities the vehicle may pass stations, so only shortest paths bound that leg.
    least_dist = dist if shortest_dist is None else renumbered(shortest_dist)
    usable = ready[:, None] + shortest <= due
    leave, enter = potentials(shortest if makespan else least_dist, usable, end)
    network = Network(
        end=end,
        vertex=vertex,
        k=np.append(k, 1),
        dist=dist,
        travel=travel,
        shortest=shortest,
        ready=ready,
        due=due,
        reserve=np.zeros(len(vertex)),
        enter=enter,
        leave=leave,
        rest_from=sums_from(enter + leave),
        usable=usable,
        completions=no_completions(),
        makespan=makespan,
    )
    if isinstance(problem, ETSPTW):
        to_safety = least_dist[:, end:].min(axis=1)
        network = network._replace(
            reserve=problem.consumption * to_safety - forgiven(problem.battery),
            battery=problem.battery,
            consumption=problem.consumption,
            recharge_time=problem.recharge_time,
            partial=problem.recharge == "partial" and problem.recharge_time > 0,
        )
    return network


def cities_of(net: Network, budget: Budget) -> Cities:
    """Leave the battery out. An arc is then the best way between two cities, past any stations."""
    stations, size = range(net.end + 1, len(net.vertex)), net.end + 1
    same = net.vertex[:, None] == net.vertex  # the depot may be a station too
    dist, travel = (
        shortest_paths(np.where(same, 0, table), budget, stations)[:size, :size].copy()
        for table in (net.dist, net.travel)
    )
    usable = net.usable[:size, :size] & ~np.eye(size, dtype=bool)
    usable[net.end, :] = usable[:, 0] = usable[0, net.end] = False
    return Cities(dist, travel, usable, net.ready[:size].copy(), net.due[:size].copy())


def potentials(cost: Floats, usable: NDArray[np.bool], end: int) -> tuple[Floats, Floats]:
    """Return the least that leaving each city costs, and what entering it costs beyond that."""
    arcs = np.where(usable, cost, np.inf)[: end + 1, : end + 1]
    np.fill_diagonal(arcs, np.inf)
    arcs[end, :] = arcs[:, 0] = arcs[0, end] = np.inf
    leave = np.nan_to_num(arcs.min(axis=1), posinf=0)
    enter = np.nan_to_num((arcs - leave[:, None]).min(axis=0), posinf=0)
    return leave, enter


def sums_from(values: Floats) -> Floats:
    return np.append(np.cumsum(values[::-1])[::-1], 0)
