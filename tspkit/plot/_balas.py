"""Balas' rule and its graph G*. Cities are numbered from 1."""

from collections.abc import Sequence
from itertools import product

from matplotlib.axes import Axes

from tspkit import balas
from tspkit._base.errors import InputError
from tspkit._drawing import style
from tspkit._drawing.gstar import draw_graph, frame_graph, node_label
from tspkit._drawing.lettering import stamp, text_size
from tspkit._drawing.permutations import draw_permutation, frame_permutation
from tspkit.balas import GStar, K, Node, Review, next_sets, set_text
from tspkit.plot import _figures

_MOST_CITIES, _MOST_ROWS = 12, 24


def permutation(
    tour: Sequence[int], k: K, *, position: int | None = None, ax: Axes | None = None
) -> Axes:
    """Draw a tour with an arch over each pair that breaks `k`, and S- and S+ at `position`."""
    ax = _figures.axes(ax, 9, 2.8)
    frame_permutation(ax, len(tour), with_sets=position is not None)
    draw_permutation(ax, tour, k, position)
    return ax


def position_table(n: int, k: K, *, ax: Axes | None = None) -> Axes:
    """Mark, for each city, the positions that it can take in a tour that respects `k`."""
    ax = _figures.axes(ax, 5.6, 4.2)
    cities = range(1, n + 1)
    ranges = {city: balas.position_range(city, k, n) for city in cities}
    style.markers(ax, list(product(cities, cities)), s=12, c=style.FAINT)
    possible = [(i, city) for city in cities for i in ranges[city]]
    style.markers(ax, possible, s=16_000 / n**2, marker="s", c=style.ROUTE)
    ax.set(xticks=cities, yticks=cities, xlim=(0.4, n + 0.6), ylim=(n + 0.6, 0.4))
    style.frame(ax, "position", "city")
    style.legend_below(
        ax, [style.key("some tour puts the city here", style.ROUTE, marker="s")], drop=3
    )
    return ax


def gstar(graph: GStar, *, path: Sequence[Node] = (), ax: Axes | None = None) -> Axes:
    """Draw a small G*, each node labelled j | S- | S+ and each arc marked by its case.

    A `path` of nodes is highlighted. Nodes that lead to no tour are crossed out. In a graph
    from your own `successors`, the missing and the extra arcs are marked in place of the cases.
    """
    review = Review(graph) if graph._is_own and graph.n <= _MOST_CITIES else None
    graph = review.shown if review else graph
    rows = max(graph.layer_sizes)
    if rows > _MOST_ROWS or graph.n > _MOST_CITIES:
        raise InputError(
            f"graph is too large to read: at most {_MOST_CITIES} cities "
            f"and {_MOST_ROWS} nodes a layer"
        )
    if ax is None:
        label_width = max(text_size(node_label(node), style.SMALL)[0] for node in graph.nodes)
        width = max(9.6, (graph.n + 1) * (label_width + 45) / 72)
        (ax,) = _figures.panels(1, width, 1.5 + rows * 0.46)
    frame_graph(ax, with_path=bool(path), is_own=graph._is_own)
    draw_graph(ax, graph, built=graph.n + 1, labelled=graph.layers, path=path, review=review)
    if review:
        style.title(ax, review.summary())
    return ax


def case(node: Node, n: int, *, ax: Axes | None = None) -> Axes:
    """Draw one use of Balas' proposition: cities 1 to `n` before and after leaving `node`."""
    ax = _figures.axes(ax, 9, 2.5)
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
