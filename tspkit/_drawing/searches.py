"""Local search: one move on the map, a neighbourhood as a heat map, and the cost step by step."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from tspkit._base.arrays import Floats
from tspkit._drawing import maps, marks, style
from tspkit._drawing.lettering import stamp
from tspkit._drawing.maps import Leg
from tspkit._drawing.marks import Mark
from tspkit._drawing.style import Look
from tspkit.ils import Step
from tspkit.problems import Problem

Move = tuple[int, int]  # the positions i and j

_SHADES = LinearSegmentedColormap.from_list("change", ["#56b4e9", "white", "#f0b24a"])
_MOST_WITH_NUMBERS = 14
_CORNERS = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])


def changed_arcs(
    problem: Problem, before: Sequence[int], after: Sequence[int]
) -> tuple[list[Leg], list[Leg]]:
    """Return the arcs removed and added. One that is only turned round, at no cost, is neither."""

    def missing(route: Sequence[int], other: Sequence[int]) -> list[Leg]:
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
        style.key("removed", style.TROUBLE, ls=style.DASHES),
        style.key("added", style.INK, linewidth=4.5),
    ]


def draw_move(ax: Axes, problem: Problem, before: Sequence[int], after: Sequence[int]) -> None:
    removed, added = changed_arcs(problem, before, after)
    maps.draw_vertices(ax, problem)
    maps.draw_arcs(ax, problem, [arc for arc in pairwise(after) if arc not in added])
    maps.draw_arcs(ax, problem, removed, color=style.TROUBLE, dashed=True)
    maps.draw_arcs(ax, problem, added, 0.7, color=style.INK, weight=1.7)


def frame_grid(ax: Axes, positions: int) -> None:
    style.frame(ax, "position j", "position i")
    ticks = range(1, positions + 1, 1 + (positions - 1) // _MOST_WITH_NUMBERS)
    ax.set(xlim=(0.4, positions + 0.6), ylim=(positions + 0.6, 0.4), xticks=ticks, yticks=ticks)


def grid_keys() -> list[Line2D]:
    square: Look = {"marker": "s", "markersize": 13}
    return [
        style.key("cheaper", "#56b4e9", **square),
        style.key("dearer", "#f0b24a", **square),
        style.key("on time", "white", mec=style.BATTERY, mew=2.2, **square),
        style.key("late", style.INK, marker=[(-1, -1), (1, -1), (1, 1), (-1, -1)]),
    ]


def draw_grid(
    ax: Axes, prices: Mapping[Move, tuple[float, float]], cost: float, chosen: Move | None = None
) -> None:
    """A late move gets a black corner, any other an outline, and the `chosen` one a frame."""
    cells = np.array([(j, i) for i, j in prices], dtype=float).reshape(-1, 2)
    costs, warps = np.reshape(list(prices.values()), (-1, 2)).T
    changes = np.round(costs - cost, 9)
    # The square root keeps the small changes, which matter most, visible beside the large.
    depth = np.sign(changes) * np.sqrt(abs(changes) / (abs(changes).max(initial=0) or 1))
    _add_shapes(ax, cells[:, None] + _CORNERS, fc=_SHADES(0.5 + depth / 2), ec=style.FAINT, lw=0.6)
    _add_shapes(ax, cells[warps == 0, None] + _CORNERS, fc="none", ec=style.BATTERY, lw=2.2)
    late = cells[warps > 0, None] + [(0.5, 0.5), (0.22, 0.5), (0.5, 0.12)]
    _add_shapes(ax, late, fc=style.INK, lw=0)
    if chosen:
        _add_shapes(ax, chosen[::-1] + _CORNERS[None], fc="none", ec=style.INK, lw=3)
    marks.add(ax, (_cell_mark(move, prices[move], cost) for move in sorted(prices, key=_by_column)))
    if ax.get_xlim()[1] < _MOST_WITH_NUMBERS + 1:
        texts = [f"{change:+.3g}".replace("-", "−") if change else "0" for change in changes]
        texts = [text.removeprefix("+") if len(text) > 3 else text for text in texts]  # for room
        colours = ["#3f3f3f" if warp else "black" for warp in warps]
        stamp(ax, cells, texts, size=style.SMALL, color=colours)


def _by_column(move: Move) -> Move:
    return move[1], move[0]


def _cell_mark(move: Move, price: tuple[float, float], cost: float) -> Mark:
    (i, j), (distance, warp) = move, price
    timing = f"time warp {warp:.5g}" if warp > 0 else "on time"
    numbers = f"distance {cost:.6g} → {distance:.6g}, {timing}"
    return Mark(("move", i, j), f"i = {i}, j = {j}", numbers, "box", np.add((j, i), _CORNERS[::2]))


def _add_shapes(ax: Axes, corners: Floats, **look: Any) -> None:
    ax.add_collection(PolyCollection(list(corners), **look), autolim=False)


def frame_steps(ax: Axes, recorded: Sequence[Step], objective: str) -> None:
    style.frame(ax, "step", objective)
    low, high = min(step.cost for step in recorded), max(step.cost for step in recorded)
    across = 0.02 * len(recorded) + 0.5
    up = 0.05 * (high - low) or 1
    ax.set(xlim=(-across, len(recorded) - 1 + across), ylim=(low - up, high + up))
    ax.xaxis.set_major_locator(MaxNLocator(5, integer=True))


def step_keys() -> list[Line2D]:
    return [
        style.key("start", style.INK, marker="s", markersize=8),
        style.key("kick", style.EARLY, marker="^"),
        style.key("late", style.TROUBLE, marker="x", markersize=7, markeredgewidth=1.6),
        style.key("feasible", style.ROUTE, marker="o", markersize=6),
        style.key("best", style.INK, ls="--", linewidth=1.6),
    ]


def draw_steps(ax: Axes, recorded: Sequence[Step]) -> None:
    points = np.array([(index, step.cost) for index, step in enumerate(recorded)])
    late = np.array([step.warp > 0 for step in recorded])
    actions = np.array([step.action for step in recorded])
    best = np.minimum.accumulate(np.where(late, np.inf, points[:, 1]))
    ax.plot(*points.T, color=style.FAINT, lw=1.2, zorder=1)
    ax.plot(points[:, 0], best, color=style.INK, lw=1.6, ls="--", drawstyle="steps-post")
    style.markers(ax, points[actions == "construction"], marker="s", c=style.INK, s=70, zorder=2)
    style.markers(ax, points[actions == "perturbation"], marker="^", c=style.EARLY, s=110, zorder=2)
    style.markers(ax, points[late], marker="x", c=style.TROUBLE, s=22, lw=1.3, zorder=3)
    style.markers(ax, points[~late], marker="o", c=style.ROUTE, s=22, lw=0, zorder=3)
    marks.add_points(ax, "step", enumerate(step.cost for step in recorded))
    marks.remark(ax, ((("step", index), step.action) for index, step in enumerate(recorded)))
