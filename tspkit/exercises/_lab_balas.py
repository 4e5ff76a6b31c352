"""The steps of lab 1."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import chain, product
from typing import Any

from tspkit import balas
from tspkit._base.own_code import written
from tspkit.balas import GStar, Node, State, set_text
from tspkit.exercises._catalogue import (
    Cases,
    Matrix,
    draws,
    exercise,
    is_route,
    length,
    matrix,
    wrong_type,
)
from tspkit.exercises._sameness import same
from tspkit.problems import TSP, TSPTW

_GRAPH = "GStar.__init__", "GStar.shortest_paths", "tours", "path_of"


def _tables(seed: int) -> Iterator[tuple[tuple[Matrix], dict[State, int]]]:
    """The last has too many routes to try them all."""
    for n, rng in chain(draws(range(2, 7), 6, seed), draws(range(11, 12), 1, seed)):
        dist = matrix(n, rng, most=9 if n < 6 else 99)
        fronts = balas.pareto_labels(TSPTW(dist, [(0, 10**6)] * n))
        yield (dist,), {node: round(front[0].cost) for node, front in fronts.items() if node[1]}


@exercise("pareto_labels", *_GRAPH, form="a dictionary whose keys are pairs (visited, last)")
def held_karp_table(seed: int = 0) -> Cases:
    def judge(table: dict[State, int], answer: dict[State, int]) -> str:
        if any(not isinstance(served, frozenset) for served, _ in answer):
            return f"has keys such as {next(iter(answer))}, but visited must be a frozenset"
        for served, last in [*table, *answer.keys()]:
            key, state = (served, last), f"({set_text(served)}, {last})"
            if key not in table:
                return f"has an entry for {state}, which is no state"
            if key not in answer:
                return f"has no entry for {state}"
            if not same(answer[key], table[key]):
                return f"has {written(answer[key])} for {state}, where the least is {table[key]}"
        return ""

    return ((arguments, partial(judge, table)) for arguments, table in _tables(seed))


@exercise("pareto_labels", *_GRAPH, form="a list of vertices")
def held_karp_route(seed: int = 0) -> Cases:
    def judge(dist: Matrix, table: dict[State, int], route: Any) -> str:
        n = len(dist)
        if not is_route(route, n):
            no_route = f"returns {written(route)}, which does not lead from 0 through all to 0"
            return wrong_type("returns", route) or no_route
        least = min(table[frozenset(range(1, n)), j] + dist[j][0] for j in range(1, n))
        found = length(dist, route)
        return (
            f"returns {route}, of length {found}, but {least} is possible" if found > least else ""
        )

    for (dist,), table in _tables(seed):
        yield (dist, table), partial(judge, dist, table)


@exercise("next_sets", "displaced", *_GRAPH)
def sets_after(seed: int = 0) -> Cases:
    def judge(node: Node, answer: Any) -> str:
        _, *sets = balas.next_sets(node)
        if not same(answer, sets):
            return (
                f"should return ({', '.join(map(set_text, sets))}), but returns {written(answer)}"
            )
        return "" if all(type(each) is frozenset for each in answer) else "must return frozensets"

    return (((node,), partial(judge, node)) for node in _graph(7 + seed, 5).nodes[:-1])


@exercise(*_GRAPH, yields=True, form="one Node at a time")
def successors(seed: int = 0) -> Cases:
    def judge(heads: list[Node], answer: list[Any]) -> str:
        for head in answer:
            if not isinstance(head, Node):
                return f"yields {written(head)}, of the type {type(head).__name__}, and no Node"
            if other := {type(head.minus), type(head.plus)} - {frozenset}:
                return f"yields a Node with a {other.pop().__name__} in place of a frozenset"
            if head not in heads:
                return f"yields {head}, which is no successor in G*"
            if answer.count(head) > 1:
                return f"yields {head} twice"
        return next((f"does not yield {head}" for head in heads if head not in answer), "")

    for n, k in [*product(range(2, 7), range(1, 6)), (9 + seed, 4)]:
        for node in _graph(n, k).nodes[:-1]:
            yield (node, k, n), partial(judge, _heads(n, k)[node])
    for node in _graph(9, 3).layers[4] * 100:  # going through all cities would take too long
        yield (node, 3, 10**6), partial(judge, _heads(9, 3)[node])


@exercise("pareto_labels", *_GRAPH, form="the pair (cost, tour)")
def shortest_path(seed: int = 0) -> Cases:
    def judge(dist: Matrix, k: int, asked: Counter[Node], answer: Any) -> str:
        (cost, tour), graph = answer, _graph(len(dist), k)
        least, _ = graph.shortest_paths(TSP(dist))[graph.sink]
        if isinstance(cost, list | tuple):
            return f"returns {written(answer)}, but the cost comes first, and then the tour"
        if not same(cost, least):
            return f"returns the cost {written(cost)}, but the shortest path costs {least:g}"
        route = balas.to_route(tour)
        if not is_route(route, len(dist)):
            return f"returns {written(tour)}, which is no tour: city 1, and then each other once"
        if length(dist, route) != least or balas.broken_pairs(tour, k):
            return f"returns {tour}, which is not the tour of a shortest path"
        return _waste(asked)

    for n, rng in chain(draws(range(2, 9), 8, seed), draws(range(40, 41), 1, seed)):
        dist, k, asked = matrix(n, rng, 20), rng.randint(1 if n < 9 else 3, 4), Counter[Node]()
        yield (dist, k, _counting(asked)), partial(judge, dist, k, asked)


@exercise(*_GRAPH)
def arcs_per_layer(seed: int = 0) -> Cases:
    def judge(n: int, k: int, asked: Counter[Node], answer: Any) -> str:
        counts = list(Counter(arc.tail.i for arc in _graph(n, k).arcs).values())
        if not same(answer, counts):
            return f"should return {counts}, but returns {written(answer)}"
        return _waste(asked)

    for n, k in product([2, 3, 4, 5, 8, 30 + seed], range(1, 5)):
        asked = Counter[Node]()
        yield (n, k, _counting(asked)), partial(judge, n, k, asked)


_graph = cache(GStar)


@cache
def _heads(n: int, k: int) -> dict[Node, list[Node]]:
    heads = defaultdict(list)
    for tail, head, _ in _graph(n, k).arcs:
        heads[tail].append(head)
    return dict(heads)


def _counting(asked: Counter[Node]) -> Callable[[Node, int, int], Any]:
    def successors(node: Node, k: int, n: int) -> Any:
        asked[node] += 1
        if node not in _heads(n, k) and node != Node(n + 1, 1):
            raise ValueError(f"{node} is not in G* for k = {k} and n = {n}")
        return iter(_heads(n, k).get(node, []))

    return successors


def _waste(asked: Counter[Node]) -> str:
    if not asked:
        return "does not call the successors that it is given"
    node, times = asked.most_common(1)[0]
    return f"asks {times} times for the successors of {node}: once is enough" if times > 1 else ""
