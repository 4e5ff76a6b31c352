"""The Balas neighbourhood: the best feasible reordering of a route within k.

For an electric vehicle it also places the charging stops optimally, even with k = 1.
"""

from typing import NamedTuple

import numpy as np

from tspkit._base import validate
from tspkit._search.budget import Budget
from tspkit._search.outcome import Outcome
from tspkit.balas._fast import _restricted
from tspkit.balas._fast._layers import Pass
from tspkit.balas._fast._network import bytes_needed, label_network
from tspkit.problems import ETSPTW, TSPTW, Problem

_LARGEST_K = 16


class Reordering(NamedTuple):
    route: list[int]  # empty if none is below the cutoff
    cost: float
    evaluations: int  # nodes of G*, or labels


def checked_k(k: object) -> int:
    return validate.integer("k", k, least=1, most=_LARGEST_K)


def best_reordering(
    problem: Problem, objective: str, route: list[int], k: int, cutoff: float, budget: Budget
) -> Reordering:
    customers = set(problem.customers)
    order = np.array([0, *(vertex for vertex in route if vertex in customers)], dtype=np.int64)
    k_along = np.minimum(k, [1, *range(len(customers), 0, -1)])
    if not isinstance(problem, TSPTW):
        found = Outcome(cost=cutoff)
        _restricted.search(problem, order, k_along, budget, found)
        nodes = len(order) * len(_restricted.build_template(int(k_along.max())).shift)
        return Reordering(found.route, found.cost, nodes)
    # Zero is a valid bound on every shortest path, and saves the n³ steps of finding them.
    zeros = np.zeros((problem.n, problem.n))
    shortest_dist = zeros if isinstance(problem, ETSPTW) else None
    network = budget.watch(
        zeros.size, label_network, problem, order, k_along, objective, zeros, shortest_dist
    )
    search = Pass(network, np.inf, cutoff, budget, bytes_needed(problem))
    return Reordering(*search.run(), sum(search.layer_sizes))
