"""The auxiliary graph G*, whose paths from source to sink are the tours that respect k."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._base.own_code import SECONDS_FOR_A_CALL, OwnFunction, written
from tspkit.balas._precedence import K, candidate_range, k_of_each_city
from tspkit.balas._proposition import Node, kthresh, next_sets, overtakes_legally
from tspkit.problems import Problem

if TYPE_CHECKING:
    import networkx as nx

_MOST_ARCS = 300_000

Successors = Callable[[Node, Any, int], Iterable[Node]]


class Arc(NamedTuple):
    """An arc of G*, with the case of Balas' proposition (1 to 5) that creates it."""

    tail: Node
    head: Node
    case: int


def count_nodes(n: int, k: int) -> int:
    """Return the number of nodes of G* for a uniform `k`, without building it.

    Examples
    --------
    >>> count_nodes(8, k=3) == len(GStar(8, k=3).nodes) == 46
    True
    """
    validate.integer("n", n, least=1)
    validate.integer("k", k, least=1)
    # Given the lowest unvisited city, each of the m cities within k of it may or may not be
    # visited, and the node's own city is any unvisited one of these m + 1.
    sizes = (min(k - 1, n - lowest) for lowest in range(2, n + 1))
    return 2 + sum((m + 2) * 2**m // 2 for m in sizes)


class GStar:
    """G* for `n` cities, built layer by layer with the five cases of Balas' proposition.

    Parameters
    ----------
    k
        One integer, or one per city.
    test
        How nodes that break k are refused: "slow" or "kthresh". Both give the same tours.
    trim
        Remove the nodes that lead to no full tour. Only "kthresh" and `successors` leave any.
    successors
        Your own rule in place of the proposition: `successors(node, k, n)` yields the nodes that
        follow, and after position n the sink. `plot.gstar` marks where it is wrong.

    Attributes
    ----------
    layers
        `layers[i]` lists the nodes of position i, from the source (1) to the sink (n + 1).
    arcs
        Each has a `tail`, a `head` and a `case`. They are listed layer by layer.

    Examples
    --------
    >>> graph = GStar(8, k=2)
    >>> graph.layer_sizes, len(graph.arcs), graph.count_tours()
    ([1, 2, 3, 3, 3, 3, 3, 2, 1], 30, 21)
    """

    def __init__(
        self,
        n: int,
        k: K,
        *,
        test: str = "slow",
        trim: bool = True,
        successors: Successors | None = None,
        _look: Callable[[], object] = lambda: None,  # with which `solve` keeps its time limit
    ) -> None:
        k = validate.items("k", k) if isinstance(k, Iterable) else k
        self._k_of = k_of_each_city(k, n)
        self._test = validate.one_of("test", test, ("slow", "kthresh"))
        self.n = n
        self.source, self.sink = Node(1, 1), Node(n + 1, 1)
        self.layers = {1: [self.source]}
        self._arcs_into: dict[Node, list[Arc]] = {self.source: []}
        self._is_own = successors is not None
        if successors is None:
            self._build(self._heads)
        else:
            rule = OwnFunction("successors", successors)
            build = partial(self._build, lambda tail, _: _own_heads(rule, tail, k, n))
            rule.watch(build, _look, seconds=SECONDS_FOR_A_CALL)
        self._untrimmed = [arc for node in self.nodes for arc in self._arcs_into[node]]
        if trim:
            self._trim()
        self.arcs = [arc for node in self.nodes for arc in self._arcs_into[node]]

    @property
    def nodes(self) -> list[Node]:
        return [node for layer in self.layers.values() for node in layer]

    @property
    def layer_sizes(self) -> list[int]:
        return [len(layer) for layer in self.layers.values()]

    def arcs_into(self, node: Node) -> list[Arc]:
        if node not in self._arcs_into:
            raise InputError(f"node {node} is not in this graph")
        return list(self._arcs_into[node])

    def count_tours(self) -> int:
        """Return the number of paths from the source to the sink."""
        paths = dict.fromkeys(self.nodes, 0) | {self.source: 1}
        for tail, head, _ in self.arcs:
            paths[head] += paths[tail]
        return paths.get(self.sink, 0)

    def shortest_paths(self, problem: Problem) -> dict[Node, tuple[float, list[Node]]]:
        """Return, for each node, the cost and the nodes of a cheapest path from the source."""
        best = {self.source: (0.0, [self.source])}
        for arc in self.arcs:
            cost, path = best[arc.tail]
            cost += self._cost(arc, problem)
            if arc.head not in best or cost < best[arc.head][0]:
                best[arc.head] = cost, [*path, arc.head]
        return best

    def to_networkx(self, problem: Problem | None = None) -> "nx.DiGraph":
        """Return a DiGraph. Nodes have a `layer`; arcs a `case` and, with a problem, a `weight`."""
        import networkx as nx  # slow to import

        graph = nx.DiGraph()
        graph.add_nodes_from((node, {"layer": node.i}) for node in self.nodes)
        for arc in self.arcs:
            weight = {} if problem is None else {"weight": self._cost(arc, problem)}
            graph.add_edge(arc.tail, arc.head, case=arc.case, **weight)
        return graph

    def __repr__(self) -> str:
        return f"<G* for {self.n} cities: {len(self.nodes)} nodes, {len(self.arcs)} arcs>"

    def _build(self, heads_of: Callable[[Node, Iterable[int]], Iterable[Node]]) -> None:
        arc_count = 0
        for i in range(2, self.n + 2):
            candidates = candidate_range(i, self._k_of.values(), self.n) if i <= self.n else [1]
            heads = set()
            for tail in self.layers[i - 1]:
                case, _, _ = next_sets(tail)
                for head in heads_of(tail, candidates):
                    self._arcs_into.setdefault(head, []).append(Arc(tail, head, case))
                    heads.add(head)
                    arc_count += 1
                if arc_count > _MOST_ARCS:
                    raise InputError(
                        f"n and k give G* more than {_MOST_ARCS:,} arcs, too many to build in "
                        "plain Python: lower them, or use tspkit.solve"
                    )
            self.layers[i] = sorted(heads, key=_reading_order)

    def _heads(self, tail: Node, candidates: Iterable[int]) -> Iterator[Node]:
        _, minus, plus = next_sets(tail)
        for j in candidates:
            head = Node(tail.i + 1, j, minus, plus)
            unvisited = j in plus or (j >= head.i and j not in minus)
            if head == self.sink or (unvisited and self._respects_k(head)):
                yield head

    def _respects_k(self, node: Node) -> bool:
        if self._test == "slow":
            return overtakes_legally(node, self._k_of)
        return kthresh(node) <= self._k_of[node.j]

    def _dead_ends(self) -> set[Node]:
        """Return the nodes from which the sink cannot be reached."""
        useful = {self.sink}
        for node in reversed(self.nodes):
            if node in useful:
                useful.update(arc.tail for arc in self._arcs_into[node])
        return set(self.nodes) - useful

    def _trim(self) -> None:
        dead = self._dead_ends()
        for i, layer in self.layers.items():
            self.layers[i] = [node for node in layer if node not in dead]
        self._arcs_into = {node: self._arcs_into[node] for node in self.nodes}

    def _cost(self, arc: Arc, problem: Problem) -> float:
        if problem.n != self.n:
            raise InputError(f"problem has {problem.n} cities, but the graph is for {self.n}")
        return float(problem.distance(arc.tail.j - 1, arc.head.j - 1)) if self.n > 1 else 0.0


def _own_heads(rule: OwnFunction, tail: Node, k: K, n: int) -> Iterable[Node]:
    """Return what a student's rule yields. It may be wrong, but it must be of the next layer."""
    heads: dict[Node, None] = {}  # in order, and each once
    for given in rule.items(tail, k, n):
        try:
            if not isinstance(given, tuple | list) or len(given) != 4:
                raise InputError("a node must be Node(i, j, minus, plus)")
            i = validate.integer("its position", given[0], least=1)
            if i != tail.i + 1:
                raise InputError(f"its position must be {tail.i + 1}")
            j = validate.integer("its city", given[1], least=1, most=n)
            minus = validate.integers("minus", given[2], least=1, most=n)
            plus = validate.integers("plus", given[3], least=1, most=n)
        except InputError as error:
            raise rule.error(f"yields {written(given)}, but {error}") from None
        heads[Node(i, j, frozenset(minus), frozenset(plus))] = None
    return heads


def _reading_order(node: Node) -> tuple[int, list[int], list[int], int]:
    return len(node.minus), sorted(node.minus), sorted(node.plus, reverse=True), node.j
