"""The plain programs, with a student's rule in place of one part. They prove nothing."""

import math
from collections import defaultdict
from collections.abc import Sequence

from tspkit._search.budget import Budget
from tspkit.balas._graph import GStar, Successors
from tspkit.balas._labels import Dominance, Label, State, Vehicle, insert, with_dominance
from tspkit.balas._precedence import K
from tspkit.problems import TSPTW, Problem

_BYTES_PER_LABEL = 300  # and 8 for each vertex of its route


def finished_labels(
    problem: TSPTW,
    k_of: dict[int, int],
    rule: Dominance,
    budget: Budget,
    layer_sizes: list[int],
) -> list[Label]:
    """Return the labels that come home. `k_of` has each customer's k, in the order of G*."""
    van = Vehicle.for_plain_labels(problem)

    def may_follow(served: frozenset[int]) -> list[int]:
        waiting = [(i, city) for i, city in enumerate(k_of) if city not in served]
        reach = min((i + k_of[city] for i, city in waiting), default=0)
        return [city for j, city in waiting if j < reach]

    def search(dominates: Dominance) -> list[Label]:
        layer: dict[State, list[Label]] = {(frozenset(), 0): [van.start]}
        for _ in range(len(k_of) + 1):
            following: dict[State, list[Label]] = defaultdict(list)
            held = sum(map(len, layer.values()))
            layer_sizes.append(held)
            for (served, _), front in layer.items():
                for node, label in van.onward(served, front, may_follow(served)):
                    held += insert(following[node], label, dominates)
                budget.require_memory(held * (_BYTES_PER_LABEL + 8 * len(served)))
            layer = following
        layer_sizes.append(sum(map(len, layer.values())))
        return [label for front in layer.values() for label in front]

    def look() -> None:
        budget.advance("layer", len(layer_sizes), len(k_of) + 2)

    budget.require_time()
    return with_dominance(rule, search, look, seconds=math.inf)


def shortest_route(
    problem: Problem, order: Sequence[int], k: K, rule: Successors, budget: Budget
) -> list[int]:
    """Return the vertices along a shortest path of the rule's graph. It may be no tour."""
    graph = GStar(problem.n, k, successors=rule, _look=budget.require_time)
    cost, previous = {graph.source: 0.0}, {}
    for tail, head, _ in graph.arcs:
        budget.require_time()
        offer = cost[tail] + float(problem.distance(order[tail.j - 1], order[head.j - 1]))
        if offer < cost.get(head, math.inf):
            cost[head], previous[head] = offer, tail
    path = [graph.sink] if graph.sink in cost else []
    while path and path[-1] in previous:
        path.append(previous[path[-1]])
    return [order[node.j - 1] for node in reversed(path)]
