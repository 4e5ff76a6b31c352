"""How a lower bound rises: step by step on a chart, and node by node in a search tree."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from tspkit._drawing import marks, style
from tspkit._drawing.lettering import stamp
from tspkit._drawing.marks import Mark
from tspkit._drawing.style import Look
from tspkit.mip import TreeNode

_ENDINGS = {  # marker, fill
    "branch": ("o", "white"),
    "route": ("s", style.PALE_BATTERY),
    "pruned": ("8", style.FAINT),
}


def frame_bound(
    ax: Axes, xlabel: str, steps: range, low: float, goal: float, name: str, room: float = 0.12
) -> None:
    """Frame a bound that rises from `low` to `goal`, with a share of `room` above and below."""
    margin = room * (goal - low) or 1
    style.frame(ax, xlabel, "lower bound")
    ax.set(xlim=(steps.start - 0.5, steps.stop - 0.5), ylim=(low - margin, goal + margin))
    ax.axhline(goal, color=style.GREY, ls=":", lw=2)
    ax.text(steps.start, goal + margin / 5, f"{name} {goal:.5g}", size=style.NORMAL)


def draw_bound(ax: Axes, values: Sequence[float], aside: float) -> None:
    """Draw the bounds so far, and write the last one `aside` points to its right."""
    ax.plot(values, "o-", color=style.ROUTE, lw=2.4, ms=8)
    marks.add_points(ax, "bound", list(enumerate(values)))
    last = values[-1]
    stamp(ax, [(len(values) - 1, last)], [f"{last:.5g}"], offsets=[(aside, -14)], halo=True)


def tree_keys() -> list[Line2D]:
    decisions = [style.key("= 1", style.GREY), style.key("= 0", style.GREY, ls="--")]
    return decisions + [
        style.key(ending, fill, marker=marker, markeredgecolor=style.INK, markersize=13)
        for ending, (marker, fill) in _ENDINGS.items()
    ]


def draw_search_tree(
    ax: Axes, nodes: Sequence[TreeNode], current: int, grown: int, name: Callable[[Any], str]
) -> None:
    """Draw the first `grown` nodes where they stand in the whole tree.

    Each shows its bound and, under it, the `name` of the variable on which it is split.
    """
    places = _layout(nodes)[:grown]
    shown = list(zip(nodes, places, strict=False))
    edges = [(places[node.parent], place) for node, place in shown if node.parent is not None]
    dashes = ["-" if list(node.fixed.values())[-1] else "--" for node, _ in shown[1:]]
    ax.add_collection(LineCollection(edges, colors=style.GREY, lw=2, ls=dashes or "-"), False)
    look: Look = {"ec": style.INK, "clip_on": False, "zorder": 3}
    style.markers(ax, places[current], s=2300, c=style.CHOSEN, **look)
    for ending, (marker, fill) in _ENDINGS.items():
        chosen = [place for node, place in shown if node.ending == ending]
        style.markers(ax, chosen, s=1200 if marker == "s" else 1400, marker=marker, c=fill, **look)
    bounds = [node.solution.bound for node, _ in shown]
    labels = ["∞" if bound == math.inf else f"{bound:.4g}" for bound in bounds]
    stamp(ax, places, labels, size=style.SMALL)
    splits = {places[node.parent or 0]: name([*node.fixed][-1]) for node, _ in shown[1:]}
    below = [(0, -28)] * len(splits)
    stamp(ax, list(splits), list(splits.values()), offsets=below, size=style.SMALL, halo=True)
    for number, (node, place) in enumerate(shown, 1):
        numbers = f"bound {labels[number - 1]}, {node.ending}"
        marks.add(ax, [Mark(("node", number), f"node {number}", numbers, "dot", place, 21)])


def _layout(nodes: Sequence[TreeNode]) -> list[tuple[float, float]]:
    """Return places in the unit square: leaves side by side, and parents over their children."""
    leaves = [index for index, node in enumerate(nodes) if node.ending != "branch"]
    x = {index: (rank + 0.5) / len(leaves) for rank, index in enumerate(leaves)}
    for index in reversed(range(len(nodes))):
        parent = nodes[index].parent
        if parent is not None:
            x[parent] = x.get(parent, 0) + x[index] / 2
    levels = max(len(node.fixed) for node in nodes) + 1
    return [(x[at], 1 - (len(node.fixed) + 0.5) / levels) for at, node in enumerate(nodes)]
