"""Balas' proposition: a node of G*, the five cases that lead on from it, and its test of k."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tspkit._base.console import printable
from tspkit.balas._precedence import K, displaced, k_of_each_city


class Node(NamedTuple):
    """City `j` in position `i`, with the early cities S- and the overdue cities S+."""

    i: int
    j: int
    minus: frozenset[int] = frozenset()
    plus: frozenset[int] = frozenset()

    @property
    def visited(self) -> frozenset[int]:
        """The cities in positions 1 to i - 1."""
        return frozenset(range(1, self.i)) - self.plus | self.minus

    def __repr__(self) -> str:
        return printable(f"({self.i}, {self.j}, {set_text(self.minus)}, {set_text(self.plus)})")


def set_text(cities: Iterable[int]) -> str:
    return "{" + ", ".join(map(str, sorted(cities))) + "}" if cities else "∅"


def path_of(tour: Sequence[int]) -> list[Node]:
    """Return the nodes that a tour passes, from the source to the sink.

    Examples
    --------
    >>> path_of([1, 3, 2])
    [(1, 1, ∅, ∅), (2, 3, ∅, ∅), (3, 2, {3}, {2}), (4, 1, ∅, ∅)]
    """
    return [Node(i, j, *map(frozenset, displaced(tour, i))) for i, j in enumerate([*tour, 1], 1)]


def next_sets(node: Node) -> tuple[int, frozenset[int], frozenset[int]]:
    """Apply Balas' proposition: return the case, and the S- and S+ of every successor of `node`.

    Examples
    --------
    >>> next_sets(Node(2, 4))
    (5, frozenset({4}), frozenset({2}))
    """
    p, l, minus, plus = node  # p is the proposition's i - 1
    if l < p and p in minus:
        return 1, minus - {p}, plus - {l}
    if l < p:
        return 2, minus, plus - {l} | {p}
    if l == p:
        return 3, minus, plus
    if p in minus:
        return 4, minus - {p} | {l}, plus
    return 5, minus | {l}, plus | {p}


def passes_slow_test(node: Node, k: K, n: int) -> bool:
    """Look ahead: may the node's city overtake every lower city that is still unvisited?

    Those are the cities of S+, and also the unvisited ones from i to j - 1. Testing S+ alone
    lets illegal tours through when k varies from city to city.
    """
    return overtakes_legally(node, k_of_each_city(k, n))


def overtakes_legally(node: Node, k_of: dict[int, int]) -> bool:
    overtaken = node.plus | set(range(node.i, node.j)) - node.minus
    return all(node.j < l + k_of[l] for l in overtaken)


def kthresh(node: Node) -> int:
    """Look back: return the least k(j) that lets the visited cities precede the node's city j.

    Examples
    --------
    >>> kthresh(Node(3, 2, minus=frozenset({4}), plus=frozenset({2})))
    3
    """
    return 1 + max(0, max(node.minus, default=0) - node.j)
