"""One move on the map, and a whole neighbourhood as a heat map."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.lines import Line2D

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit.plot import _maps
from tspkit.plot import _style as style
from tspkit.plot._lettering import stamp
from tspkit.problems import Problem, require_problem

Arc = tuple[int, int]

_SHADES = LinearSegmentedColormap.from_list("change", ["#56b4e9", "white", "#f0b24a"])
_MOST_WITH_NUMBERS = 14
_CORNERS = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])


def move(
    problem: Problem, before: Iterable[int], after: Iterable[int], *, ax: Axes | None = None
) -> Axes:
    """Draw the route `after`, marking the arcs that it has gained and lost since `before`."""
    require_problem(problem)
    old = validate.integers("before", before, most=problem.n - 1)
    new = validate.integers("after", after, most=problem.n - 1)
    ax = ax or style.panels(1, 6.4, 4.8)[0]
    _maps.frame_map(ax, problem)
    draw_move(ax, problem, old, new)
    style.legend_below(ax, move_keys())
    return ax


def changed_arcs(
    problem: Problem, before: Sequence[int], after: Sequence[int]
) -> tuple[list[Arc], list[Arc]]:
    """Return the arcs removed and added. One that is only turned round, at no cost, is neither."""

    def missing(route: Sequence[int], other: Sequence[int]) -> list[Arc]:
        return [
            (a, b)
            for a, b in pairwise(route)
            if (a, b) not in pairwise(other)
            and not ((b, a) in pairwise(other) and problem.distance(a, b) == problem.distance(b, a))
        ]

    return missing(before, after), missing(after, before)


def move_keys() -> list[Line2D]:
    return [
        style.key("kept", style.ROUTE),
        style.key("removed", style.TROUBLE, ls=(0, (2, 1.2))),
        style.key("added", style.INK, linewidth=4.5),
    ]


def draw_move(ax: Axes, problem: Problem, before: Sequence[int], after: Sequence[int]) -> None:
    removed, added = changed_arcs(problem, before, after)
    _maps.draw_vertices(ax, problem)
    _maps.draw_arcs(ax, problem, [arc for arc in pairwise(after) if arc not in added])
    _maps.draw_arcs(ax, problem, removed, color=style.TROUBLE, dashed=True)
    _maps.draw_arcs(ax, problem, added, color=style.INK, weight=1.7)


def neighbourhood(
    prices: Mapping[tuple[int, int], tuple[float, float]], cost: float, *, ax: Axes | None = None
) -> Axes:
    """Draw how each move would change `cost`. `prices` is the answer of `ils.neighbours`."""
    if not isinstance(prices, Mapping) or not prices:
        raise InputError("prices must hold at least one move, as ils.neighbours returns them")
    ax = style.axes(ax, 6.8, 5.6)
    frame_grid(ax, max(map(max, prices)))
    draw_grid(ax, prices, validate.number("cost", cost))
    style.legend_below(ax, grid_keys(), drop=3.2)
    return ax


def frame_grid(ax: Axes, positions: int) -> None:
    style.frame(ax, "position j", "position i")
    ticks = range(1, positions + 1, 1 + (positions - 1) // _MOST_WITH_NUMBERS)
    ax.set(xlim=(0.4, positions + 0.6), ylim=(positions + 0.6, 0.4), xticks=ticks, yticks=ticks)


def grid_keys() -> list[Line2D]:
    square: dict[str, Any] = {"marker": "s", "markersize": 13}
    return [
        style.key("cheaper", "#56b4e9", **square),
        style.key("dearer", "#f0b24a", **square),
        style.key("late", style.INK, marker=[(-1, -1), (1, -1), (1, 1), (-1, -1)]),
    ]


def draw_grid(
    ax: Axes, prices: Mapping[Arc, tuple[float, float]], cost: float, chosen: Arc | None = None
) -> None:
    """A move that breaks a window gets a black corner, and the `chosen` one gets a frame."""
    cells = np.array([(j, i) for i, j in prices], dtype=float).reshape(-1, 2)
    costs, warps = np.reshape(list(prices.values()), (-1, 2)).T
    changes = np.round(costs - cost, 9)
    # The square root keeps the small changes, which matter most, visible beside the large.
    depth = np.sign(changes) * np.sqrt(abs(changes) / (abs(changes).max(initial=0) or 1))
    _add_shapes(ax, cells[:, None] + _CORNERS, fc=_SHADES(0.5 + depth / 2), ec=style.FAINT, lw=0.6)
    late = cells[warps > 0, None] + [(0.5, 0.5), (0.22, 0.5), (0.5, 0.12)]
    _add_shapes(ax, late, fc=style.INK, lw=0)
    if chosen:
        _add_shapes(ax, [chosen[::-1] + _CORNERS], fc="none", ec=style.INK, lw=3)
    if ax.get_xlim()[1] < _MOST_WITH_NUMBERS + 1:
        texts = [f"{change:+.3g}".replace("-", "−") if change else "0" for change in changes]
        colours = ["#3f3f3f" if warp else "black" for warp in warps]
        stamp(ax, cells, texts, size=style.SMALL, color=colours)


def _add_shapes(ax: Axes, corners: Any, **look: Any) -> None:
    ax.add_collection(PolyCollection(corners, **look), autolim=False)
