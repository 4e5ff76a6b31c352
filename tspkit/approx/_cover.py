"""A vertex cover from a maximal matching."""

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

import networkx as nx

from tspkit._base import validate
from tspkit._base.errors import InputError


class MatchingCover(NamedTuple):
    """The cover, and the edges whose ends it consists of, in the order in which they were taken."""

    vertices: set[Hashable]
    matching: list[tuple[Hashable, Hashable]]


def vertex_cover(graph: nx.Graph | Iterable[Sequence[Hashable]]) -> MatchingCover:
    """Cover a graph, or a list of edges, with at most twice the least number of vertices.

    Examples
    --------
    >>> vertex_cover([(0, 1), (1, 2), (2, 3)])
    MatchingCover(vertices={0, 1, 2, 3}, matching=[(0, 1), (2, 3)])
    """
    simple = checked_graph(graph)
    taken = nx.maximal_matching(simple)
    matching = [edge for edge in simple.edges if edge in taken]
    return MatchingCover({vertex for edge in matching for vertex in edge}, matching)


def checked_graph(graph: object) -> nx.Graph:
    """Return a plain graph without loops, from any graph or from a list of edges."""
    given = graph if isinstance(graph, nx.Graph) else validate.items("graph", graph)
    try:
        if isinstance(given, nx.Graph):
            simple = nx.Graph(given)
        else:  # Graph(edges) would swallow an Interrupt
            simple = nx.from_edgelist((u, v) for u, v in given)
    except (TypeError, ValueError, nx.NetworkXError):
        raise InputError("graph must be a networkx graph, or a list of edges (u, v)") from None
    if looped := list(nx.nodes_with_selfloops(simple)):
        raise InputError(f"graph has an edge from {looped[0]!r} to itself")
    return simple
