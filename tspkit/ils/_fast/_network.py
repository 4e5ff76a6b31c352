"""The network of `_search.network`, as the local searches use it."""

from collections.abc import Iterable

import numpy as np

from tspkit._base.arrays import Integers
from tspkit._base.kernels import inner_kernel
from tspkit._search.network import Network, build_network
from tspkit._search.tolerance import forgiven
from tspkit.problems import ETSPTW, TSPTW, Problem


def local_search_network(problem: Problem, objective: str) -> Network:
    net = build_network(problem, [0, *problem.customers], objective)
    net.service[net.end] = 0
    if isinstance(problem, TSPTW):
        net.due[0] = net.ready[0]  # a start that slid would leave some waiting out of the makespan
    if isinstance(problem, ETSPTW):
        net = net._replace(battery=net.battery + forgiven(net.battery))
    return net


def places_of(net: Network, route: Iterable[int]) -> Integers:
    """Renumber a route of the problem. `net.vertex[places]` is the way back."""
    place = {vertex: index for index, vertex in enumerate(net.vertex.tolist())}
    return np.array([0, *(place[vertex] for vertex in list(route)[1:-1]), net.end], np.int64)


@inner_kernel
def detour(net: Network, before: int, place: int, after: int) -> float:
    return net.dist[before, place] + net.dist[place, after] - net.dist[before, after]


@inner_kernel
def clashes(net: Network, first: int, second: int) -> bool:
    """Return whether serving `first` anywhere before `second` is sure to be too late."""
    return net.ready[first] > net.due[second]
