"""G*, and the five cases that make its arcs."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D

from tspkit._base.errors import InputError
from tspkit.balas import Arc, GStar, Node, next_sets, set_text
from tspkit.plot import _style as style
from tspkit.plot._lettering import stamp, text_size

_MOST_ROWS = 24


def gstar(graph: GStar, *, path: Sequence[Node] = (), ax: Axes | None = None) -> Axes:
    """Draw a small G*, each node labelled j | S- | S+ and each arc marked by its case.

    A `path` of nodes is highlighted. Nodes that lead to no tour are crossed out.
    """
    rows = max(graph.layer_sizes)
    if rows > _MOST_ROWS or graph.n > 12:
        raise InputError(
            f"graph is too large to read: at most 12 cities and {_MOST_ROWS} nodes a layer"
        )
    if ax is None:
        label_width = max(text_size(node_label(node), style.SMALL)[0] for node in graph.nodes)
        width, height = max(9.6, (graph.n + 1) * (label_width + 45) / 72), 1.5 + rows * 0.46
        (ax,) = style.panels(1, width, height)
    frame_graph(ax, with_path=bool(path))
    draw_graph(ax, graph, built=graph.n + 1, labelled=graph.layers, path=path)
    return ax


def node_label(node: Node) -> str:
    comma = "," if max([node.j, *node.minus]) > 9 else ""
    minus, plus = (comma.join(map(str, sorted(each))) or "∅" for each in (node.minus, node.plus))
    return "\N{THIN SPACE}|\N{THIN SPACE}".join([str(node.j), minus, plus])


def frame_graph(ax: Axes, with_path: bool) -> None:
    ax.set(xlim=(0, 1), ylim=(0, 1))
    ax.set_axis_off()
    style.legend_below(ax, graph_keys(with_path))


def graph_keys(with_path: bool) -> list[Line2D]:
    keys = [
        style.key(f"case {n}", colour, ls=dashes) for n, (colour, dashes) in style.CASES.items()
    ]
    return keys + [style.key("path", style.PALE_ROUTE, linewidth=8)] * with_path


def draw_graph(
    ax: Axes,
    graph: GStar,
    *,
    built: int,
    labelled: Iterable[int],
    path: Sequence[Node] = (),
    chosen: Node | None = None,
) -> None:
    """Draw layers 1 to `built`. The `labelled` ones show their sets, and the rest only j."""
    layout = _Layout(ax, graph, set(labelled), built)
    arcs = [arc for arc in graph.arcs if arc.head.i <= built]
    nodes = [node for node in graph.nodes if node.i <= built]

    def opacity(arc: Arc) -> float:
        """In a crowded graph, fade the arcs that do not concern the chosen node."""
        if chosen is None or arc.head == chosen or (arc.tail in path and arc.head in path):
            return 1
        newest, crowded = arc.head.i == built, max(graph.layer_sizes) > 10
        return (0.4 if newest else 0.18) if crowded else (1 if newest else 0.55)

    highlight = [layout.segment(*step) for step in pairwise(path)]
    ax.add_collection(LineCollection(highlight, colors=style.PALE_ROUTE, lw=9), autolim=False)
    for number, (colour, dashes) in style.CASES.items():
        of_case = [arc for arc in arcs if arc.case == number]
        segments = [layout.segment(arc.tail, arc.head) for arc in of_case]
        widths = [3.2 if arc.head == chosen else 1.6 for arc in of_case]
        faded = [to_rgba(colour, opacity(arc)) for arc in of_case]
        if segments:
            lines = LineCollection(segments, colors=faded, linestyles=[dashes], linewidths=widths)
            ax.add_collection(lines, autolim=False)

    fills = [style.CHOSEN if v == chosen else style.WINDOW if v in path else "white" for v in nodes]
    widths = [2.4 if v == chosen else 0.9 for v in nodes]
    boxes = PolyCollection(
        list(map(layout.box, nodes)), fc=fills, ec=style.INK, lw=widths, zorder=4
    )
    ax.add_collection(boxes, autolim=False)
    texts = [node_label(v) if v.i in layout.labelled else str(v.j) for v in nodes]
    stamp(ax, [layout.centre[v] for v in nodes], texts, size=layout.font)
    for node in graph._dead_ends():
        ax.plot(*np.transpose(layout.box(node)[::2]), color=style.TROUBLE, lw=2.5, zorder=6)

    headings = [f"i = {i}" if i in layout.labelled else str(i) for i in graph.layers]
    colours = [style.INK if i <= built else "#a8a8a8" for i in graph.layers]
    stamp(ax, [(layout.x[i], layout.heading) for i in graph.layers], headings, color=colours)


class _Layout:
    """Where each node goes, in fractions of the axes. Labelled layers get the most room."""

    def __init__(self, ax: Axes, graph: GStar, labelled: set[int], built: int) -> None:
        across, down = style.size_in_points(ax)
        row = min((down - 22) / max(graph.layer_sizes), 44)
        self.labelled = labelled
        self.font = min(style.LARGE if len(labelled) <= 2 else style.SMALL, row * 0.88)
        self.heading = 1 - 9 / down
        self._height = min(row - 1.5, 1.7 * self.font) / down
        self._width = dict.fromkeys(graph.layers, 1.45 * self.font / across)
        for i in labelled:
            widest = max(text_size(node_label(node), self.font)[0] for node in graph.layers[i])
            self._width[i] = (widest + 7) / across
        if len(labelled) > 2:  # the more arcs cross a gap, the wider it is
            arcs_from = Counter(arc.tail.i for arc in graph.arcs)
            shares = [1 + arcs_from[i] for i in range(1, graph.n + 1)]
        else:
            shares = [
                32 if {i, i + 1} <= labelled else 10 if i < built else 1
                for i in range(1, graph.n + 1)
            ]
        gap = (0.99 - sum(self._width.values())) / sum(shares)
        self.x, left = {}, 0.005
        for i, share in zip(graph.layers, [*shares, 0], strict=True):
            self.x[i], left = left + self._width[i] / 2, left + self._width[i] + gap * share
        self.centre = {
            node: (self.x[i], ((down - 22) / 2 + row * ((len(layer) - 1) / 2 - rank)) / down)
            for i, layer in graph.layers.items()
            for rank, node in enumerate(layer)
        }

    def box(self, node: Node) -> list[tuple[float, float]]:
        (x, y), dx, dy = self.centre[node], self._width[node.i] / 2, self._height / 2
        return [(x - dx, y - dy), (x + dx, y - dy), (x + dx, y + dy), (x - dx, y + dy)]

    def segment(self, tail: Node, head: Node) -> list[tuple[float, float]]:
        return [
            (self.x[tail.i] + self._width[tail.i] / 2, self.centre[tail][1]),
            (self.x[head.i] - self._width[head.i] / 2, self.centre[head][1]),
        ]


def case(node: Node, n: int, *, ax: Axes | None = None) -> Axes:
    """Draw one use of Balas' proposition: cities 1 to `n` before and after leaving `node`."""
    ax = style.axes(ax, 9, 2.5)
    number, minus, plus = next_sets(node)
    cities = range(1, n + 1)
    for y, state in [(1, node), (0, Node(node.i + 1, 0, minus, plus))]:
        in_step = state.visited - state.minus
        for members, marker, fill, ink in [
            (in_step, "o", style.GREY, "white"),
            (state.minus, "s", style.EARLY, style.INK),
            (state.plus, "D", style.OVERDUE, style.INK),
            (set(cities) - state.visited - state.plus, "o", "white", style.INK),
        ]:
            points = [(city, y) for city in members]
            area = 480 if marker == "D" else 600
            style.markers(ax, points, s=area, marker=marker, c=fill, ec=style.INK, zorder=4)
            stamp(ax, points, list(map(str, members)), size=style.LARGE, color=ink)
        ax.plot([state.i - 0.5] * 2, [y - 0.42, y + 0.42], color=style.INK, ls="--", lw=2)
        ax.text(0.3, y, "before" if y else "after", ha="right", va="center", size=13)
        letter = "S" if y else "T"
        sets = f"{letter}⁻ = {set_text(state.minus)}\n{letter}⁺ = {set_text(state.plus)}"
        ax.text(n + 0.8, y, sets, va="center", size=13)
    ax.annotate(
        "", (node.j, 0.27), (node.j, 0.73), arrowprops={"fc": style.ROUTE, "lw": 0, "headlength": 9}
    )
    ax.set(xlim=(-0.8, n + 2.9), ylim=(-0.5, 1.5))
    ax.set_axis_off()
    style.title(ax, f"Case {number}: city {node.j} takes position {node.i}")
    keys = [
        style.key("visited", style.GREY, marker="o"),
        style.key("visited early", style.EARLY, marker="s"),
        style.key("overdue", style.OVERDUE, marker="D"),
        style.key("not visited", "white", marker="o", markeredgecolor=style.INK),
    ]
    style.legend_below(ax, keys)
    return ax
