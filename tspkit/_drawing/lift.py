"""Dial-a-ride on a path, drawn as a lift: its shaft, its requests, and its way up and down."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from tspkit._base.arrays import Floats
from tspkit._drawing import marks, style
from tspkit._drawing.lettering import stamp, text_size
from tspkit._drawing.marks import Mark
from tspkit._drawing.motion import moving
from tspkit._drawing.style import Look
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
        _badges(ax, problem, np.column_stack([columns, ends[:, 0]]), group)


def draw_way(ax: Axes, problem: PathDARP, route: Sequence[int]) -> None:
    """Draw the height against the distance driven."""
    points = np.column_stack([odometer(problem, route), problem.positions[list(route)]])
    changes = np.sign(route) * np.where(np.greater(route, problem.pairs), -1, 1)
    legs = np.stack([points[:-1], points[1:]], axis=1)
    carrying = np.cumsum(changes)[:-1] > 0
    ax.add_collection(LineCollection(list(legs[carrying]), color=style.ROUTE, lw=4), autolim=False)
    empty = LineCollection(list(legs[~carrying]), color=style.GREY, lw=2.5, ls=style.DASHES)
    ax.add_collection(empty, autolim=False)
    style.markers(ax, points[changes > 0], c="white", ec=style.INK, s=95, zorder=3)
    style.markers(ax, points[changes < 0], c=style.INK, marker="s", s=30, zorder=4)
    for vertex, point in zip(route, points, strict=True):
        if vertex:
            i = (vertex - 1) % problem.pairs + 1
            name = f"passenger {i} gets {'in' if vertex == i else 'out'}"
            numbers = "on floor {1:g}, after {0:.5g} floors".format(*point)
            stop = Mark(("stop", vertex), name, numbers, "dot", point, 7, [("passenger", i)])
            marks.add(ax, [stop])


def name_stops(ax: Axes, problem: PathDARP, route: Sequence[int]) -> None:
    """Write who gets in (+) and out (−) at each stop of the way."""
    stops: dict[tuple[float, float], list[str]] = {}
    for vertex, driven in zip(route, odometer(problem, route), strict=True):
        if vertex:
            name = f"{vertex}+" if vertex <= problem.pairs else f"{vertex - problem.pairs}−"
            stops.setdefault((driven, problem.positions[vertex]), []).append(name)
    texts = [" ".join(names) for names in stops.values()]
    beside = [(9 + text_size(text, style.SMALL)[0] / 2, 0.0) for text in texts]
    stamp(ax, list(stops), texts, offsets=beside, halo=True, size=style.SMALL)


def veil_the_rest(ax: Axes, steps: int, stride: float) -> None:
    """Fade the way that lies ahead, when the lift drives `stride` floors in each step."""
    (left, right), (low, high) = ax.get_xlim(), ax.get_ylim()
    with moving(ax, end=steps, track=[(0, 0, low), (steps, steps * stride, low)]):
        veil = Rectangle((0, low), right - left, high - low, fc="white", alpha=0.75, zorder=4.5)
        ax.add_artist(veil)
        ax.plot([0, 0], [low, high], color=style.INK, lw=1.2, zorder=4.6)
    corners = [(0, low), (steps * stride, high)]
    marks.add(ax, [Mark(("time",), "present time", "", "area", corners)])


def draw_shaft(ax: Axes, problem: PathDARP, route: Sequence[int], stride: float) -> None:
    """Draw those who wait on the left, the cabin, and those who have arrived.

    The x axis must count points, from the middle of the shaft.
    """
    times, floors = odometer(problem, route) / stride, problem.positions[list(route)]
    track = np.column_stack([times, 0 * times, floors])
    half = _BADGE * problem.capacity / 2 + 3
    tall = 0.05 * problem.positions.max()
    ax.axvspan(-half, half, color="#f0f0f0", zorder=0.5)
    with moving(ax, track=track):
        box = [(-half, floors[0] - tall), (half, floors[0] + tall)]
        ax.add_artist(Rectangle(box[0], 2 * half, 2 * tall, fc=style.CHOSEN, ec=style.INK, lw=2))
        marks.add(ax, [Mark(("lift",), "lift", f"capacity {problem.capacity}", "box", box)])
    time_of = dict(zip(route, times, strict=True))
    seats = _seats(problem, route)
    waiting, arrived = (_queues(problem.requests[:, end], half) for end in (0, 1))
    for i in range(1, problem.pairs + 1):
        boards, leaves = time_of[i], time_of[i + problem.pairs]
        with moving(ax, end=boards):
            _badges(ax, problem, waiting[i - 1] * (-1, 1), [i])
        with moving(ax, start=boards, end=leaves, track=track):
            _badges(ax, problem, (_BADGE * (seats[i] - (problem.capacity - 1) / 2), floors[0]), [i])
        with moving(ax, start=leaves):
            _badges(ax, problem, arrived[i - 1], [i], dark=True)


def _seats(problem: PathDARP, route: Sequence[int]) -> dict[int, int]:
    """Give each passenger the first seat that is free."""
    seats, free = {}, set(range(problem.pairs))
    for vertex in filter(None, route):
        if vertex <= problem.pairs:
            seats[vertex] = min(free)
            free.remove(seats[vertex])
        else:
            free.add(seats[vertex - problem.pairs])
    return seats


def _queues(floors: Floats, wall: float) -> Floats:
    """Return a place for each passenger, in a row on their floor that starts at the wall."""
    ranks = np.array([np.sum(floors[:at] == floor) for at, floor in enumerate(floors)])
    return np.column_stack([wall + _BADGE * (ranks + 0.7), floors])


def _badges(
    ax: Axes, problem: PathDARP, points: ArrayLike, requests: Sequence[int], dark: bool = False
) -> None:
    places = np.reshape(points, (-1, 2))
    marker, size, fill = ("s", _BADGE - 2, style.INK) if dark else ("o", _BADGE - 1, "white")
    look: Look = {"ms": size, "mfc": fill, "mec": style.INK, "mew": 1.5, "zorder": 4}
    ax.plot(*places.T, marker, **look)
    ink = "white" if dark else style.INK
    stamp(ax, places, list(map(str, requests)), color=ink, size=style.SMALL)
    for i, place in zip(requests, places, strict=True):
        numbers = "from floor {:g} to floor {:g}".format(*problem.requests[i - 1])
        marks.add(ax, [Mark(("passenger", i), f"passenger {i}", numbers, "dot", place)])
