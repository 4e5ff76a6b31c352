"""G* with the van's labels in its nodes, and a table of those that reach one node."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D

from tspkit._drawing import marks, style
from tspkit._drawing.lettering import stamp, text_size
from tspkit._drawing.marks import Mark
from tspkit._drawing.pareto import label_text
from tspkit.balas import Arrival, GStar, Node

Reached = Mapping[Node, list[Arrival]]
Segment = list[tuple[float, float]]

FATES = {  # words, marker, colour
    "kept": ("kept", "o", style.ROUTE),
    "dominated": ("dominated", "s", "#9a9a9a"),
    "late": ("too late", "X", style.TROUBLE),
    "empty": ("out of charge", "v", style.PURPLE),
}
ROWS_PER_PAGE = 6
_MOST_NEW, _MOST_OLD = 14, 5  # symbols in a node of the newest layer, and of an earlier one
_COLUMNS = {"distance": 0.62, "time": 0.78, "charge": 0.93}


def arrival_keys() -> list[Line2D]:
    keys = [style.key(words, colour, marker=marker) for words, marker, colour in FATES.values()]
    station = style.key("kept, by way of a station", style.BATTERY, marker="D", ls="-", ms=8)
    return [*keys, station, style.key("chosen", style.CHOSEN, linewidth=8)]


def way_text(arrival: Arrival, names: Sequence[str]) -> str:
    return "→".join(names[vertex] for vertex in arrival.label.route)


class LabelGraph:
    """Lays the graph out in points. Layer `newest` shows all its labels, earlier ones the kept.

    `names` has the name of each vertex, and the vertices 0, 1, ... are the cities 1, 2, ...
    """

    def __init__(
        self, ax: Axes, graph: GStar, reached: Reached, names: Sequence[str], newest: int
    ) -> None:
        self._ax, self._graph, self._reached = ax, graph, reached
        self._names, self._newest = names, newest
        across, down = style.size_in_points(ax)
        row = min((down - 18) / max(graph.layer_sizes), 30)
        self._font, self._height = min(style.NORMAL, 0.8 * row), min(row - 2, 20)
        self._heading = down - 8
        self._y = {
            node: (down - 18) / 2 + row * ((len(layer) - 1) / 2 - rank)
            for layer in graph.layers.values()
            for rank, node in enumerate(layer)
        }
        texts, symbols = np.array([self._needs(layer) for layer in graph.layers.values()]).T
        self._pitch = min(10.5, (0.75 * across - texts.sum()) / symbols.sum())
        widths = texts + self._pitch * symbols
        # The arcs into the newest layer get the most room, and those of the future the least.
        gaps = np.array([3 if i < newest else 5 if i == newest else 2 for i in graph.layers][1:])
        gaps = gaps * (across - 4 - widths.sum()) / gaps.sum()
        lefts = 2 + np.append(0, np.cumsum(widths[:-1] + gaps))
        self._columns = dict(zip(graph.layers, np.c_[lefts, texts, widths], strict=True))

    def draw(self, path: Sequence[Node], rank: int) -> None:
        """Draw it all. The chosen label has come along `path`, and has this rank at its end."""
        self._draw_arcs(path)
        self._draw_nodes(path[-1])
        self._draw_labels(path[-1], rank)
        middles = [(left + width / 2, self._heading) for left, _, width in self._columns.values()]
        headings = [f"layer {i}" if i == self._newest else str(i) for i in self._columns]
        stamp(self._ax, middles, headings)

    def _text(self, node: Node) -> str:
        city = self._names[node.j - 1]
        if node.i != self._newest:
            return city
        sets = ("".join(self._names[j - 1] for j in sorted(each)) or "∅" for each in node[2:])
        return "\N{THIN SPACE}|\N{THIN SPACE}".join([city, *sets])

    def _shown(self, node: Node) -> tuple[Sequence[Arrival], int]:
        """Return the arrivals that get a symbol, and the number of those for which no room is."""
        if node.i > self._newest:
            return [], 0
        here, most = self._reached[node], _MOST_NEW
        if node.i < self._newest:
            here, most = [each for each in here if each.fate == "kept"], _MOST_OLD
        return here[:most], len(here[most:])

    def _needs(self, layer: Sequence[Node]) -> tuple[float, int]:
        """Return the width of the layer's texts, and how many symbols must fit beside them."""
        counts = [len(shown) + (3 if more else 0) for shown, more in map(self._shown, layer)]
        return max(text_size(self._text(node), self._font)[0] for node in layer) + 9, max(counts)

    def _segment(self, tail: Node, head: Node) -> Segment:
        left, _, width = self._columns[tail.i]
        return [(left + width, self._y[tail]), (self._columns[head.i][0], self._y[head])]

    def _draw_arcs(self, path: Sequence[Node]) -> None:
        idle: list[Segment] = []
        direct: list[Segment] = []
        charging: list[Segment] = []
        pointed_at = []
        for tail, head, _ in self._graph.arcs:
            segment = self._segment(tail, head)
            if head.i > self._newest:
                idle.append(segment)
                continue
            came = [each for each in self._reached[head] if each.tail == tail]
            kept = [each.label for each in came if each.fate == "kept"]
            plugged = sum(label.route[-2] != tail.j - 1 for label in kept)
            (charging if plugged else direct if kept else idle).append(segment)
            name = f"arc from {self._names[tail.j - 1]} to {self._names[head.j - 1]}"
            numbers = f"labels: {len(came)}, kept: {len(kept)}, of those by a station: {plugged}"
            pointed_at.append(Mark(("arc", tail, head), name, numbers, "line", segment))
        for segments, colour, width in [
            ([self._segment(*step) for step in pairwise(path)], style.CHOSEN, 9),
            (idle, "#c4c4c4", 0.9),
            (direct, style.ROUTE, 1.7),
            (charging, style.BATTERY, 1.7),
        ]:
            self._ax.add_collection(LineCollection(segments, colors=colour, lw=width), False)
        # Off the middle, where arcs cross.
        points = [np.average(segment, axis=0, weights=(1, 3)) for segment in charging]
        style.markers(self._ax, points, marker="D", c=style.BATTERY, ec="white", s=48, zorder=3)
        marks.add(self._ax, pointed_at)

    def _draw_nodes(self, chosen: Node) -> None:
        nodes, boxes, middles, inks = self._graph.nodes, [], [], []
        for node in nodes:
            (left, text, width), y, half = self._columns[node.i], self._y[node], self._height / 2
            right = left + width
            boxes.append([(left, y - half), (right, y - half), (right, y + half), (left, y + half)])
            middles.append((left + text / 2, y))
            inks.append(style.INK if self._shown(node)[0] else "#8c8c8c")
            if node.i <= self._newest:
                served = ", ".join(self._names[j - 1] for j in sorted(node.visited)) or "nobody"
                numbers = f"at {self._names[node.j - 1]}, after {served}"
                city = [("vertex", node.j - 1)]
                mark = Mark(("node", node), str(node), numbers, "box", boxes[-1][::2], lights=city)
                marks.add(self._ax, [mark])
        fills = ["#fbf7c0" if node == chosen else "white" for node in nodes]
        widths = [2.2 if node == chosen else 0.9 for node in nodes]
        shapes = PolyCollection(boxes, fc=fills, ec=inks, lw=widths, zorder=4)
        self._ax.add_collection(shapes, autolim=False)
        stamp(self._ax, middles, list(map(self._text, nodes)), size=self._font, color=inks)

    def _draw_labels(self, chosen: Node, chosen_rank: int) -> None:
        symbols = []
        for node in self._graph.nodes:
            (left, text, _), (shown, more) = self._columns[node.i], self._shown(node)
            start, y = left + text - 2, self._y[node]
            for rank, arrival in enumerate(shown):
                point = start + self._pitch * (rank + 0.5), y
                symbols.append((point, arrival))
                numbers = f"{FATES[arrival.fate][0]}: {label_text(self._ax, arrival.label)}"
                name, thing = way_text(arrival, self._names), ("label", node, rank)
                marks.add(self._ax, [Mark(thing, name, numbers, "dot", point, self._pitch / 2)])
                if (node, rank) == (chosen, chosen_rank):
                    look = {"c": style.CHOSEN, "ec": style.INK, "lw": 1, "zorder": 4.4}
                    style.markers(self._ax, point, s=2 * self._pitch**2, **look)
            if more:
                after = start + self._pitch * (len(shown) + 1.5), y
                stamp(self._ax, after, [f"+{more}"], size=min(self._font, self._pitch))
        _draw_symbols(self._ax, symbols, (0.75 * self._pitch) ** 2)


def _draw_symbols(
    ax: Axes, symbols: Sequence[tuple[tuple[float, float], Arrival]], area: float
) -> None:
    for fate, (_, marker, colour) in FATES.items():
        points = [point for point, arrival in symbols if arrival.fate == fate]
        style.markers(ax, points, marker=marker, c=colour, s=area, lw=0, zorder=4.5)


def draw_table(ax: Axes, reached: Reached, node: Node, names: Sequence[str], chosen: int) -> None:
    """Draw the page that holds the chosen one of a node's arrivals. The limits are 0 and 1."""
    here, first = reached[node], chosen - chosen % ROWS_PER_PAGE
    page, row = here[first : first + ROWS_PER_PAGE], 1 / (ROWS_PER_PAGE + 1)
    ys = [1 - row * (at + 1.5) for at in range(len(page))]
    title = f"labels {first + 1} to {first + len(page)} of {len(here)}" if here else "no labels"
    stamp(ax, [(x, 1 - row / 2) for x in (0.26, *_COLUMNS.values())], [title, *_COLUMNS])
    ax.plot([0, 1], [1 - row] * 2, color=style.GREY, lw=0.8)
    for rank, (arrival, y) in enumerate(zip(page, ys, strict=True), first):
        way, (cost, time, charge, _) = way_text(arrival, names), arrival.label
        room = 0.48 * style.size_in_points(ax)[0]
        size = style.NORMAL * min(1, room / text_size(way)[0])
        stamp(ax, (0.07, y), [way], size=size, offsets=[(text_size(way, size)[0] / 2, 0)])
        numbers = [f"{cost:.4g}", marks.time_text(ax, time), f"{charge:.4g}".replace("-", "−")]
        stamp(ax, [(x, y) for x in _COLUMNS.values()], numbers)
        box = [(0, y - row / 2), (1, y + row / 2)]
        thing, fate = ("label", node, rank), FATES[arrival.fate][0]
        marks.add(ax, [Mark(thing, f"row {rank + 1}", fate, "box", box)])
        if rank == chosen:
            ax.fill_between([0, 1], y - row / 2, y + row / 2, color=style.CHOSEN, lw=0)
    _draw_symbols(ax, [((0.03, y), each) for y, each in zip(ys, page, strict=True)], 90)
