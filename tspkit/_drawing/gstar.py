"""G*, layer by layer, with each arc marked by its case."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D

from tspkit._drawing import marks, style
from tspkit._drawing.lettering import stamp, text_size
from tspkit._drawing.marks import Mark
from tspkit._drawing.style import Look
from tspkit.balas import Arc, GStar, Node, Review, set_text

_VERDICTS: dict[str, Look] = {  # on the arcs of a student's G*
    "right": {"color": style.WINDOW_EDGE, "linestyle": "-", "linewidth": 1.4},
    "missing": {"color": style.INK, "linestyle": "--", "linewidth": 2},
    "extra": {"color": style.TROUBLE, "linestyle": "-", "linewidth": 3},
}
_WRONG_NODE = "#f6c3a0"


def node_label(node: Node) -> str:
    comma = "," if max([node.j, *node.minus, *node.plus]) > 9 else ""
    minus, plus = (comma.join(map(str, sorted(each))) or "∅" for each in (node.minus, node.plus))
    return "\N{THIN SPACE}|\N{THIN SPACE}".join([str(node.j), minus, plus])


def frame_graph(ax: Axes, with_path: bool, is_own: bool = False) -> None:
    ax.set(xlim=(0, 1), ylim=(0, 1))
    ax.set_axis_off()
    style.legend_below(ax, graph_keys(with_path, is_own))


def graph_keys(with_path: bool, is_own: bool) -> list[Line2D]:
    keys = [
        style.key(f"case {n}", colour, ls=dashes) for n, (colour, dashes) in style.CASES.items()
    ]
    if is_own:
        keys = [style.key(f"{name} arc", **look) for name, look in _VERDICTS.items()]
        keys.append(style.key("not in G*", _WRONG_NODE, marker="s", mec=style.INK))
    if with_path:
        keys.append(style.key("path", style.PALE_ROUTE, linewidth=8))
    return keys


def draw_graph(
    ax: Axes,
    graph: GStar,
    *,
    built: int,
    labelled: Iterable[int],
    path: Sequence[Node] = (),
    chosen: Node | None = None,
    review: Review | None = None,
) -> None:
    """Draw layers 1 to `built`. The `labelled` ones show their sets, and the rest only j.

    With a `review`, the arcs are marked as right, missing or extra, and not by their cases.
    """
    layout = _NodePlaces(ax, graph, set(labelled), built)
    arcs = [arc for arc in graph.arcs if arc.head.i <= built]
    nodes = [node for node in graph.nodes if node.i <= built]

    true_nodes = set(review.true.nodes if review else nodes)

    def opacity(arc: Arc) -> float:
        """In a crowded graph, fade the arcs that do not concern the chosen node."""
        if chosen in (None, arc.tail, arc.head) or (arc.tail in path and arc.head in path):
            return 1
        is_newest = arc.head.i == built
        if max(graph.layer_sizes) > 10:
            return 0.4 if is_newest else 0.18
        return 1 if is_newest else 0.55

    def fill(node: Node) -> str:
        if node == chosen:
            return style.CHOSEN
        if node not in true_nodes:
            return _WRONG_NODE
        return style.WINDOW if node in path else "white"

    highlight = [layout.segment(*step) for step in pairwise(path)]
    ax.add_collection(LineCollection(highlight, colors=style.PALE_ROUTE, lw=9), autolim=False)
    if review:
        _draw_verdicts(ax, layout, arcs, review)
    else:
        _draw_cases(ax, layout, arcs, chosen, opacity)

    fills = [fill(v) for v in nodes]
    widths = [2.4 if v == chosen else 0.9 for v in nodes]
    boxes = PolyCollection(
        list(map(layout.box, nodes)), fc=fills, ec=style.INK, lw=widths, zorder=4
    )
    ax.add_collection(boxes, autolim=False)
    texts = [node_label(v) if v.i in layout.labelled else str(v.j) for v in nodes]
    stamp(ax, [layout.centre[v] for v in nodes], texts, size=layout.font)
    marks.add(ax, _marks(layout, nodes, arcs))
    for node in () if review else graph._dead_ends():
        ax.plot(*np.transpose(layout.box(node)[::2]), color=style.TROUBLE, lw=2.5, zorder=6)

    headings = [f"i = {i}" if i in layout.labelled else str(i) for i in graph.layers]
    colours = [style.INK if i <= built else "#a8a8a8" for i in graph.layers]
    stamp(ax, [(layout.x[i], layout.heading) for i in graph.layers], headings, color=colours)


def _draw_cases(
    ax: Axes,
    layout: "_NodePlaces",
    arcs: list[Arc],
    chosen: Node | None,
    opacity: Callable[[Arc], float],
) -> None:
    for number, (colour, dashes) in style.CASES.items():
        of_case = [arc for arc in arcs if arc.case == number]
        segments = [layout.segment(arc.tail, arc.head) for arc in of_case]
        widths = [3.2 if chosen in (arc.tail, arc.head) else 1.6 for arc in of_case]
        faded = [to_rgba(colour, opacity(arc)) for arc in of_case]
        if segments:
            lines = LineCollection(segments, colors=faded, linestyles=[dashes], linewidths=widths)
            ax.add_collection(lines, autolim=False)


def _draw_verdicts(ax: Axes, layout: "_NodePlaces", arcs: list[Arc], review: Review) -> None:
    verdicts = dict.fromkeys(review.missing, "missing") | dict.fromkeys(review.extra, "extra")
    for name, look in _VERDICTS.items():
        alike = [arc for arc in arcs if verdicts.get(arc, "right") == name]
        if segments := [layout.segment(arc.tail, arc.head) for arc in alike]:
            ax.add_collection(LineCollection(segments, **look), autolim=False)


def _marks(layout: "_NodePlaces", nodes: list[Node], arcs: list[Arc]) -> Iterator[Mark]:
    for tail, head, case in arcs:
        road = "road", tail.j - 1, head.j - 1
        name, segment = f"arc from {tail.j} to {head.j}", layout.segment(tail, head)
        numbers = f"case {case}: {tail} → {head}"
        yield Mark(("arc", tail, head), name, numbers, "line", segment, lights=[road])
    for node in nodes:
        numbers, corners = f"after {set_text(node.visited)}", layout.box(node)[::2]
        city = "vertex", node.j - 1
        yield Mark(("node", node), str(node), numbers, "box", corners, lights=[city])


def _gap_shares(graph: GStar, labelled: set[int], built: int) -> list[int]:
    """Return how wide the gap after each layer is, against the others."""
    layers = range(1, graph.n + 1)
    if len(labelled) > 2:  # the more arcs cross a gap, the wider it is
        arcs_from = Counter(arc.tail.i for arc in graph.arcs)
        return [1 + arcs_from[i] for i in layers]
    shares = [10 if i < built else 1 for i in layers]
    for i in labelled:
        if i + 1 in labelled:
            shares[i - 1] = 32
    return shares


class _NodePlaces:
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
        shares = _gap_shares(graph, labelled, built)
        gap = (0.99 - sum(self._width.values())) / sum(shares)
        self.x = {}
        left = 0.005
        for i, share in zip(graph.layers, [*shares, 0], strict=True):
            self.x[i] = left + self._width[i] / 2
            left = left + self._width[i] + gap * share
        self.centre = {
            node: (self.x[i], ((down - 22) / 2 + row * ((len(layer) - 1) / 2 - rank)) / down)
            for i, layer in graph.layers.items()
            for rank, node in enumerate(layer)
        }

    def box(self, node: Node) -> list[tuple[float, float]]:
        x, y = self.centre[node]
        dx, dy = self._width[node.i] / 2, self._height / 2
        return [(x - dx, y - dy), (x + dx, y - dy), (x + dx, y + dy), (x - dx, y + dy)]

    def segment(self, tail: Node, head: Node) -> list[tuple[float, float]]:
        return [
            (self.x[tail.i] + self._width[tail.i] / 2, self.centre[tail][1]),
            (self.x[head.i] - self._width[head.i] / 2, self.centre[head][1]),
        ]
