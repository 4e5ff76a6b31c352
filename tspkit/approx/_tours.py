"""Tours from a minimum spanning tree: double tree, and Christofides' algorithm."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import networkx as nx
import numpy as np

from tspkit._base.arrays import Floats
from tspkit._search.budget import Budget
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.approx._metric import metric_flaw
from tspkit.problems import TSP, require_plain, require_problem

Edge = tuple[int, int]

_BYTES_PER_PAIR = 40  # five tables of distances
_BYTES_PER_EDGE = 600  # of a graph in networkx


@dataclass(frozen=True)
class Steps:
    """How a tour was built. Where no guarantee holds, `ratio` is None and `message` says why."""

    tree: list[Edge]
    odd: list[int]  # the vertices of odd degree in the tree
    added: list[Edge]  # what makes each degree even: the matching, or the tree again
    euler_tour: list[int]
    shortcuts: list[Edge]  # the legs of the route that skip part of the Euler tour
    route: list[int]
    cost: float
    bound: float  # the weight of the tree, which no tour can beat
    ratio: float | None = None
    message: str = ""


def double_tree(problem: TSP) -> Steps:
    """Walk round a minimum spanning tree, and skip the cities already seen.

    Examples
    --------
    >>> steps = double_tree(TSP(coords=[(0, 0), (1, 0), (2, 0)]))
    >>> steps.euler_tour, steps.route, steps.ratio
    ([0, 1, 2, 1, 0], [0, 1, 2, 0], 2)
    """
    return _run(problem, Outcome(), Budget(), with_matching=False)


def christofides(problem: TSP) -> Steps:
    """Join the odd vertices of the tree by a lightest perfect matching, in place of doubling it.

    Examples
    --------
    >>> steps = christofides(TSP(coords=[(0, 0), (1, 0), (2, 0)]))
    >>> steps.odd, steps.added, steps.ratio
    ([0, 2], [(0, 2)], 1.5)
    """
    return _run(problem, Outcome(), Budget(), with_matching=True)


def solve_double_tree(problem: TSP, request: Request, best: Outcome) -> None:
    _run(problem, best, request.budget, with_matching=False)


def solve_christofides(problem: TSP, request: Request, best: Outcome) -> None:
    _run(problem, best, request.budget, with_matching=True)


def _run(problem: TSP, best: Outcome, budget: Budget, *, with_matching: bool) -> Steps:
    require_problem(problem, TSP)
    require_plain(problem)
    budget.require_memory(_BYTES_PER_PAIR * problem.n**2)
    # The shorter direction, so that the tree stays a lower bound.
    weights = budget.watch(problem.n**2, lambda: np.minimum(problem.dist, problem.dist.T))
    tree = _sorted(_prim(weights, budget))
    odd = [vertex for vertex, degree in sorted(nx.from_edgelist(tree).degree) if degree % 2]
    steps = _walk(problem, tree, odd, tree, float(sum(weights[edge] for edge in tree)))
    best.route, best.cost, best.bound = steps.route, steps.cost, steps.bound  # should time run out
    if with_matching:
        budget.require_memory(_BYTES_PER_EDGE * len(odd) ** 2 / 2)
        # All perfect matchings have as many edges, so the heaviest under -w is the lightest.
        graph = _complete_graph(odd, -weights, budget)
        matching = _sorted(nx.max_weight_matching(graph, maxcardinality=True))
        steps = _walk(problem, tree, odd, matching, steps.bound)
        best.route, best.cost = steps.route, steps.cost
    ratio = 1.5 if with_matching else 2
    if flaw := metric_flaw(problem, budget):
        steps = replace(steps, message=f"the guarantee of {ratio} does not hold, since {flaw}")
    else:
        steps = replace(
            steps, ratio=ratio, message=f"guaranteed to be at most {ratio} times the optimum"
        )
    best.trace, best.message = steps, steps.message
    return steps


def _prim(weights: Floats, budget: Budget) -> Iterator[Edge]:
    """Grow a minimum spanning tree from city 0. Among equal edges, the one seen first wins.

    networkx has this too, but needs seconds to build and to free a large complete graph.
    """
    outside = np.arange(1, len(weights))
    inside = [0]
    lightest = weights[0].copy()  # for each city, its lightest edge to the tree
    partner = np.zeros(len(weights), dtype=np.int64)  # its other end, as a place in `inside`
    while len(outside):
        budget.require_time()
        tied = outside[lightest[outside] == lightest[outside].min()]
        city = int(tied[partner[tied].argmin()])
        yield inside[partner[city]], city
        is_nearer = weights[city] < lightest
        lightest[is_nearer] = weights[city, is_nearer]
        partner[is_nearer] = len(inside)
        inside.append(city)
        outside = outside[outside != city]


def _walk(problem: TSP, tree: list[Edge], odd: list[int], added: list[Edge], bound: float) -> Steps:
    """Follow an Euler tour of the tree and the `added` edges, and skip each city seen before."""
    even = nx.from_edgelist(tree + added, nx.MultiGraph)  # MultiGraph(edges) swallows Interrupt
    circuit = nx.eulerian_circuit(even, source=0) if tree else [(0, 0)]
    euler_tour = [0, *(head for _, head in circuit)]
    route, seen = [0], {0}
    shortcuts = []
    for position, city in enumerate(euler_tour[1:], 1):
        if city not in seen or position == len(euler_tour) - 1:
            if euler_tour[position - 1] != route[-1]:
                shortcuts.append((route[-1], city))
            route.append(city)
            seen.add(city)
    cost = float(problem.distance(route[:-1], route[1:]).sum()) if tree else 0.0
    return Steps(tree, odd, added, euler_tour, shortcuts, route, cost, bound)


def _sorted(edges: Iterable[Edge]) -> list[Edge]:
    return sorted((min(edge), max(edge)) for edge in edges)


class _WatchedGraph(nx.Graph):
    """A matching takes cubic time inside networkx, which looks up neighbours all the while."""

    def neighbors(self, vertex: int) -> Iterator[int]:
        self.graph["budget"].require_time()
        return super().neighbors(vertex)


def _complete_graph(vertices: Iterable[int], weights: Floats, budget: Budget) -> nx.Graph:
    graph = _WatchedGraph(budget=budget)
    graph.add_nodes_from(vertices)
    for i, j in combinations(list(graph), 2):
        budget.require_time()
        graph.add_edge(i, j, weight=float(weights[i, j]))
    return graph
