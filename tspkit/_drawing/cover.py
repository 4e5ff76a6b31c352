"""A graph with some of its vertices chosen, wholly or in part."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import networkx as nx
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.path import Path

from tspkit._base.errors import InputError
from tspkit._drawing import marks, style
from tspkit._drawing.edges import draw_lines, ring, ring_key
from tspkit._drawing.embedding import places
from tspkit._drawing.lettering import clipped, stamp
from tspkit._drawing.marks import Mark
from tspkit.approx import checked_graph
from tspkit.problems import TSP

Graph: TypeAlias = nx.Graph | Iterable[Iterable[Hashable]]  # or a list of edges
# From each vertex, of whatever type the graph has, to its (x, y).
Positions = Mapping[Any, Sequence[float]]


def cover_keys() -> list[Line2D]:
    return [
        ring_key("chosen"),
        style.key("covered", style.GREY, lw=2),
        style.key("not covered", style.TROUBLE, ls=style.DASHES),
    ]


class CoverPicture:
    """A graph whose vertices have their `places` on a map."""

    def __init__(self, graph: Graph, positions: Positions | None) -> None:
        self.graph = checked_graph(graph)
        if not len(self.graph):
            raise InputError("graph has no vertices to draw")
        positions = nx.circular_layout(self.graph) if positions is None else positions
        if not isinstance(positions, Mapping) or not set(self.graph) <= set(positions):
            raise InputError("positions must map every vertex of the graph to its (x, y)")
        self._index = {vertex: index for index, vertex in enumerate(self.graph)}
        self.places = TSP(coords=[positions[vertex] for vertex in self.graph])

    def draw(
        self, ax: Axes, chosen: Collection[Hashable], matching: Iterable[Iterable[Hashable]] = ()
    ) -> None:
        shares = dict(chosen) if isinstance(chosen, Mapping) else dict.fromkeys(chosen, 1)
        if not set(shares) <= set(self.graph):
            raise InputError("chosen must hold vertices of the graph")
        bare = [e for e in self.graph.edges if sum(shares.get(end, 0) for end in e) < 1 - 1e-6]
        self._edges(ax, set(self.graph.edges) - set(bare), color=style.GREY, lw=2)
        self._edges(ax, bare, color=style.TROUBLE, ls=style.DASHES)
        self._edges(ax, matching, color=style.ROUTE, lw=7)
        points = places(self.places)
        whole = [self._index[vertex] for vertex, share in shares.items() if share >= 1]
        ring(ax, self.places, whole)
        style.markers(ax, points, s=420, c="white", ec=style.INK, lw=1.4, zorder=4)
        stamp(ax, points, [clipped(str(vertex)) for vertex in self.graph], halo=True)
        for vertex, at in self._index.items():
            degree = f"degree {self.graph.degree[vertex]}"
            marks.add(ax, [Mark(("vertex", at), str(vertex), degree, "dot", points[at], 14)])
        parts = {self._index[v]: share for v, share in shares.items() if 0 < share < 1}
        for index, share in parts.items():  # so much of a ring
            wedge = Path.wedge(90 - 360 * share, 90)
            ring(ax, self.places, [index], marker=wedge)
        stamp(
            ax,
            points[list(parts)],
            [f"{share:.2g}" for share in parts.values()],
            offsets=[(0, 24)] * len(parts),
            halo=True,
        )

    def _edges(self, ax: Axes, edges: Iterable[Iterable[Hashable]], **look: Any) -> None:
        numbered = sorted((self._index[u], self._index[v]) for u, v in edges)
        paths, names = draw_lines(ax, self.places, numbered, **look), list(self.graph)
        for (u, v), path in zip(numbered, paths, strict=True):
            marks.add(ax, [Mark(("road", u, v), f"{names[u]} – {names[v]}", "", "line", path)])
