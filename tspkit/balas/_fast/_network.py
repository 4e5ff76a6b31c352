"""The network of the label program: that of `_search.network`, with k and with bounds."""

from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Flags, Floats, Integers
from tspkit._search.budget import Budget
from tspkit._search.network import build_network
from tspkit._search.shortest_paths import shortest_paths
from tspkit._search.tolerance import forgiven
from tspkit.balas._fast._completions import Completions, no_completions
from tspkit.problems import ETSPTW, TSPTW, Problem


class Cities(NamedTuple):
    """The places from the start, 0, to the return. Stations are hidden in the arcs."""

    dist: Floats
    travel: Floats
    usable: Flags
    ready: Floats
    due: Floats


class LabelNetwork(NamedTuple):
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
    usable: Flags  # False for an arc that no route of interest has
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


def label_network(
    problem: Problem,
    order: Integers,
    k: Integers,
    objective: str = "distance",
    shortest_time: Floats | None = None,
    shortest_dist: Floats | None = None,
) -> LabelNetwork:
    """Windows call for `shortest_time`, and a battery for `shortest_dist`, in vertex numbers."""
    net = build_network(problem, order, objective)
    renumbered = np.ix_(net.vertex, net.vertex)
    if isinstance(problem, TSPTW) and shortest_time is not None:
        travel = net.service[:, None] + (
            net.dist / problem.speed if problem.times is None else net.drive
        )
        shortest = shortest_time[renumbered]
    else:
        travel = shortest = np.zeros_like(net.dist)

    # Between two cities the vehicle may pass stations, so only shortest paths bound that leg.
    least_dist = net.dist if shortest_dist is None else shortest_dist[renumbered]
    usable = net.ready[:, None] + shortest <= net.due
    leave, enter = potentials(shortest if net.makespan else least_dist, usable, net.end)
    reserve = np.zeros(len(net.vertex))
    if isinstance(problem, ETSPTW):
        to_safety = least_dist[:, net.end :].min(axis=1)
        reserve = net.consumption * to_safety - forgiven(net.battery)
    shared = {name: value for name, value in net._asdict().items() if name in LabelNetwork._fields}
    return LabelNetwork(
        k=np.append(k, 1),
        travel=travel,
        shortest=shortest,
        reserve=reserve,
        enter=enter,
        leave=leave,
        rest_from=sums_from(enter + leave),
        usable=usable,
        completions=no_completions(),
        **shared,
    )


def cities_of(net: LabelNetwork, budget: Budget) -> Cities:
    """Leave the battery out. An arc is then the best way between two cities, past any stations."""
    stations, size = range(net.end + 1, len(net.vertex)), net.end + 1
    same = net.vertex[:, None] == net.vertex  # the depot may be a station too
    dist = shortest_paths(net.dist, budget, stations)[:size, :size].copy()
    travel = shortest_paths(np.where(same, 0, net.travel), budget, stations)[:size, :size].copy()
    usable = net.usable[:size, :size] & ~np.eye(size, dtype=bool)
    usable[net.end, :] = usable[:, 0] = usable[0, net.end] = False
    return Cities(dist, travel, usable, net.ready[:size].copy(), net.due[:size].copy())


def potentials(cost: Floats, usable: Flags, end: int) -> tuple[Floats, Floats]:
    """Return the least that leaving each city costs, and what entering it costs beyond that."""
    arcs = np.where(usable, cost, np.inf)[: end + 1, : end + 1]
    np.fill_diagonal(arcs, np.inf)
    arcs[end, :] = arcs[:, 0] = arcs[0, end] = np.inf
    leave = np.nan_to_num(arcs.min(axis=1), posinf=0)
    enter = np.nan_to_num((arcs - leave[:, None]).min(axis=0), posinf=0)
    return leave, enter


def sums_from(values: Floats) -> Floats:
    return np.append(np.cumsum(values[::-1])[::-1], 0)
