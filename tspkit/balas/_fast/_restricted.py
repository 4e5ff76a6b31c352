"""The restricted TSP, compiled.

Counted relative to the position, all layers of G* have the same nodes and arcs. So one layer is
built as a template and swept along the tour, as Balas and Simonetti do. Cities count from 0 here.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspkit._base.arrays import Floats, Integers
from tspkit._base.kernels import kernel
from tspkit._search.budget import Budget
from tspkit._search.compiling import run_kernel
from tspkit._search.outcome import Outcome
from tspkit.problems import Problem

Indices = NDArray[np.uint32]  # unsigned, so that compiled code need not test for negative indices
Choices = NDArray[np.uint8]  # for each layer and node, which of its arcs is the best

_NODES_PER_BATCH = 1_000_000
_MOST_LAYERS_PER_BATCH = 4096


class Template(NamedTuple):
    """One layer of G*. Node 0 is (i, i, ∅, ∅)."""

    shift: Integers  # j - i
    kthresh: Integers
    first_arc: Indices  # the node's predecessors are tails[first_arc:last_arc]
    last_arc: Indices
    tails: Indices


def bytes_needed(n: int, k: int) -> int:
    """One byte per node of G* for the way back, plus the template and the lists of cities."""
    nodes = (k + 1) * 2**k // 4
    return nodes * (n + 160) + 400 * n


@lru_cache(maxsize=16)
def build_template(k: int) -> Template:
    # Bit b of `seen` says whether the b-th city from the lowest unvisited one has been visited.
    # Bit 0 is clear by definition, and the rule keeps bits k and above clear.
    seen, offset = np.meshgrid(np.arange(0, 2**k, 2), np.arange(k), indexing="ij")
    unvisited = (seen >> offset) & 1 == 0
    seen, offset = seen[unvisited], offset[unvisited]
    highest_seen = np.frexp(seen)[1] - 1

    seen_next = seen | (1 << offset)
    while (lowest_is_visited := seen_next & 1).any():
        seen_next >>= lowest_is_visited
    tails = np.argsort(seen_next, kind="stable")
    return Template(
        shift=offset - np.bitwise_count(seen),
        kthresh=1 + np.maximum(0, highest_seen - offset),
        first_arc=np.searchsorted(seen_next[tails], seen, "left").astype(np.uint32),
        last_arc=np.searchsorted(seen_next[tails], seen, "right").astype(np.uint32),
        tails=tails.astype(np.uint32),
    )


@kernel
def sweep(template: Template, k: Integers, legs: Floats, cost: Floats, choices: Choices) -> None:
    """Carry `cost` through one layer for each row of `choices`, and note each node's best arc.

    `k` and `legs` have a row for each city that these layers can hold.
    """
    shift, kthresh, first_arc, last_arc, tails = template
    reach = legs.shape[1] // 2
    previous = np.empty(len(cost))
    for layer in range(len(choices)):
        for node in range(len(cost)):
            previous[node] = cost[node]
        for node in range(len(cost)):
            j = layer + reach + shift[node]
            best, best_arc, legs_into_j = np.inf, first_arc[node], legs[j]
            if kthresh[node] <= k[j]:
                for arc in range(first_arc[node], last_arc[node]):
                    tail = tails[arc]
                    l_from_j = np.uint32(reach + shift[tail] - 1 - shift[node])
                    total = previous[tail] + legs_into_j[l_from_j]
                    if total < best:
                        best, best_arc = total, arc
            cost[node], choices[layer, node] = best, best_arc - first_arc[node]


def search(problem: Problem, order: Integers, k: Integers, budget: Budget, best: Outcome) -> None:
    """Offer `best` the shortest tour that respects `k` along `order`."""
    n, widest = len(order), int(k.max())
    budget.require_memory(bytes_needed(n, widest))
    template = build_template(widest)
    cost = np.full(len(template.shift), np.inf)
    cost[0] = 0
    choices = np.empty((n + 1, len(cost)), dtype=np.uint8)
    step = min(max(1, _NODES_PER_BATCH // len(cost)), _MOST_LAYERS_PER_BATCH)
    done = 0
    try:
        while done < n:
            budget.advance("layer", done, n)
            layers = choices[done + 1 : done + 1 + step]
            cities = np.arange(done + 1 - widest * 2, done + 1 + len(layers) + widest * 2)
            allowed, legs = _neighbourhood(problem, order, k, cities, reach=widest * 2)
            run_kernel(budget, "the restricted TSP", sweep, template, allowed, legs, cost, layers)
            done += len(layers)
    finally:
        # Node 0 has no city out of place, so a search cut short can finish in the given order.
        places = [*_walk_back(template, choices, done), *range(done + 1, n + 1)]
        route = np.append(order, 0)[places]
        best.offer(route.tolist(), float(problem.distance(route[:-1], route[1:]).sum()))


def _neighbourhood(
    problem: Problem, order: Integers, k: Integers, cities: Integers, reach: int
) -> tuple[Integers, Floats]:
    """Return k of each city, and its distance from the `reach` cities on either side of it.

    City n is the return to the start. Cities that do not exist get k = 0, which no node passes.
    """
    n = len(order)
    exists = (cities >= 1) & (cities <= n)
    origins = cities[:, None] + np.arange(-reach, reach + 1)
    legs = problem.distance(order[origins % n], order[cities % n, None])
    return np.where(exists, k[cities % n], 0), np.ascontiguousarray(legs)


def _walk_back(template: Template, choices: Choices, last_layer: int) -> list[int]:
    cities, node = [], 0
    for layer in range(last_layer, 0, -1):
        cities.append(layer + int(template.shift[node]))
        node = template.tails[template.first_arc[node] + choices[layer, node]]
    return [0, *reversed(cities)]
