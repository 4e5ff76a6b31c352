"""Dial-a-ride on a path, drawn as a lift: its shaft, its requests, and its way up and down."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from tspkit._base.arrays import Floats
from tspkit._drawing import style
from tspkit._drawing.lettering import stamp
from tspkit.problems import PathDARP

_BADGE = 17  # the width of a passenger, in points


def odometer(problem: PathDARP, route: Sequence[int]) -> Floats:
    return np.append(0, np.cumsum(abs(np.diff(problem.positions[list(route)]))))


def frame_floors(ax: Axes, problem: PathDARP, xlabel: str, ylabel: str = "") -> None:
    top = problem.positions.max() or 1
    style.frame(ax, xlabel, ylabel)
    ax.set_ylim(-0.07 * top, 1.07 * top)
    ax.yaxis.set_major_locator(MaxNLocator(13, integer=True, steps=[1, 2, 5, 10]))
    ax.grid(axis="y", color="#e6e6e6")
    ax.set_axisbelow(True)


def frame_way(ax: Axes, problem: PathDARP, longest: float) -> None:
    frame_floors(ax, problem, "floors travelled")
    ax.set_xlim(-0.03 * longest, 1.03 * longest or 1)


def way_keys() -> list[Line2D]:
    return [
        style.key("carrying", style.ROUTE, lw=4),
        style.key("empty", style.GREY, ls=style.DASHES),
        style.key("in", "white", marker="o", markeredgecolor=style.INK, markersize=8),
        style.key("out", style.INK, marker="s", markersize=7),
    ]


def draw_requests(
    ax: Axes, problem: PathDARP, groups: Sequence[Sequence[int]], one_colour: bool = False
) -> None:
    """Draw an arrow for each request, from left to right, and a box round each group."""
    column = 0
    for index, group in enumerate(groups):
        colour = style.ROUTE if one_colour else style.vehicle(index)
        columns = column + np.arange(len(group))
        ends = problem.requests[np.subtract(group, 1)]
        column += len(group)
        if not one_colour:
            margin = 0.05 * problem.positions.max()
            box = columns[0] - 0.47, columns[-1] + 0.47
            ax.fill_between(
                box, ends.min() - margin, ends.max() + margin, color=colour, alpha=0.18, lw=0
            )
        ax.vlines(columns, *ends.T, color=colour, lw=3)
        heads = np.column_stack([columns, ends[:, 1]])
        for marker, chosen in ("^", ends[:, 0] < ends[:, 1]), ("v", ends[:, 0] > ends[:, 1]):
            if chosen.any():
                style.markers(ax, heads[chosen], marker=marker, c=colour, s=110, lw=0, zorder=3)
        _badges(ax, np.column_stack([columns, ends[:, 0]]), group)


def draw_way(ax: Axes, problem: PathDARP, route: Sequence[int], until: float) -> None:
    """Draw the height against the distance driven, as far as `until`."""
    driven = odometer(problem, route)
    heights = problem.positions[list(route)]
    changes = np.sign(route) * np.where(np.greater(route, problem.pairs), -1, 1)
    shown = np.minimum(driven, until)
    points = np.column_stack([shown, np.interp(shown, driven, heights)])
    legs = np.stack([points[:-1], points[1:]], axis=1)
    carrying = np.cumsum(changes)[:-1] > 0
    ax.plot(driven, heights, color=style.FAINT, lw=1.2, zorder=1)
    ax.add_collection(LineCollection(list(legs[carrying]), color=style.ROUTE, lw=4), autolim=False)
    empty = LineCollection(list(legs[~carrying]), color=style.GREY, lw=2.5, ls=style.DASHES)
    ax.add_collection(empty, autolim=False)
    done = driven <= until
    style.markers(ax, points[done & (changes > 0)], c="white", ec=style.INK, s=95, zorder=3)
    style.markers(ax, points[done & (changes < 0)], c=style.INK, marker="s", s=30, zorder=4)


def draw_shaft(ax: Axes, problem: PathDARP, route: Sequence[int], until: float) -> list[int]:
    """Draw those who wait on the left, the cabin, and those who have arrived. Return who is in it.

    The x axis must count points, from the middle of the shaft.
    """
    driven = odometer(problem, route)
    served = {vertex for vertex, at in zip(route, driven, strict=True) if at <= until}
    requests = range(1, problem.pairs + 1)
    aboard = [i for i in requests if i in served and i + problem.pairs not in served]
    height = float(np.interp(until, driven, problem.positions[list(route)]))
    half = _BADGE * max(problem.capacity, 1) / 2 + 3
    tall = 0.05 * problem.positions.max()
    ax.axvspan(-half, half, color="#f0f0f0", zorder=0.5)
    ax.fill_between(
        (-half, half), height - tall, height + tall, fc=style.CHOSEN, ec=style.INK, lw=2
    )
    seats = [(_BADGE * (seat - (len(aboard) - 1) / 2), height) for seat in range(len(aboard))]
    _badges(ax, seats, aboard)
    waiting = [i for i in requests if i not in served]
    arrived = [i for i in requests if i + problem.pairs in served]
    for people, side, shift in (waiting, -1, 0), (arrived, 1, problem.pairs):
        by_floor = sorted((problem.positions[i + shift], i) for i in people)
        queues = [list(queue) for _, queue in groupby(by_floor, key=lambda pair: pair[0])]
        places = [
            (side * (half + _BADGE * (rank + 0.7)), floor)
            for queue in queues
            for rank, (floor, _) in enumerate(queue)
        ]
        _badges(ax, places, [i for _, i in by_floor], dark=side > 0)
    return aboard


def _badges(ax: Axes, points: ArrayLike, requests: Sequence[int], dark: bool = False) -> None:
    if dark:
        style.markers(
            ax, points, s=(_BADGE - 2) ** 2, marker="s", c=style.INK, ec=style.INK, zorder=4
        )
    else:
        style.markers(ax, points, s=(_BADGE - 1) ** 2, c="white", ec=style.INK, zorder=4)
    ink = "white" if dark else style.INK
    stamp(ax, points, list(map(str, requests)), color=ink, size=style.SMALL)
