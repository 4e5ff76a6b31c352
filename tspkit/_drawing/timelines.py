"""A row for each time window, and a vehicle's way through them."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from tspkit._drawing import marks, style
from tspkit._drawing.maps import window_text
from tspkit._drawing.marks import Mark, Thing
from tspkit._search.tolerance import deadlines
from tspkit.problems import TSPTW
from tspkit.routes import Stop, check


def horizon(problem: TSPTW, stops: Sequence[Stop] = ()) -> float:
    """Return the last finite time worth showing."""
    windows = problem.windows[[0, *problem.customers]]
    times = [*windows[np.isfinite(windows)], *(stop.departure for stop in stops)]
    if np.isinf(windows[0, 1]):  # with no closing time, allow for some tour of all customers
        times.append(check(problem, [0, *problem.customers, 0]).makespan)
    return float(max(times))


def frame_rows(ax: Axes, problem: TSPTW, rows: int, end: float, clock: bool) -> None:
    style.time_frame(ax, problem.windows[0, 0], end, clock)
    ax.set(ylim=(rows - 0.4, -0.6), yticks=[])


def schedule_keys() -> list[Line2D]:
    return [
        style.key("window", style.WINDOW, linewidth=9),
        style.key("route", style.ROUTE),
        style.key("waiting", style.INK, ls=":"),
    ]


def draw_windows(ax: Axes, problem: TSPTW, rows: Sequence[int]) -> None:
    spans = np.minimum(problem.windows[list(rows)], ax.get_xlim()[1])
    bars = [(ready, due, y) for y, (ready, due) in enumerate(spans)]
    shapes = style.bars(ax, bars, 0.33, fc=style.WINDOW, ec=style.WINDOW_EDGE, lw=0.8)
    marks.attach(shapes, map(window_thing, rows))
    marks.add(ax, (_window_mark(ax, problem, rows[bar[2]], bar) for bar in bars))


def window_thing(vertex: int) -> Thing:
    """The depot's window is the time axis, so it is not of the kind that can be dragged."""
    return "window" if vertex else "day", vertex


def _window_mark(ax: Axes, problem: TSPTW, vertex: int, bar: tuple[float, float, int]) -> Mark:
    ready, due, y = bar
    name, numbers = f"window of {problem.name_of(vertex)}", window_text(ax, problem.windows[vertex])
    corners = [(ready, y - 0.4), (due, y + 0.4)]
    return Mark(window_thing(vertex), name, numbers, "box", corners, lights=[("vertex", vertex)])


def draw_handles(ax: Axes, problem: TSPTW, rows: Sequence[int]) -> None:
    """Draw a grip on both ends of each customer's window."""
    radius = min(8, style.size_in_points(ax)[1] / len(rows) / 2)
    grips = [
        Mark(
            (end, vertex),
            f"{problem.name_of(vertex)} {end}",
            marks.time_text(ax, time),
            "dot",
            (min(time, ax.get_xlim()[1]), y),
            radius,
            lights=[("vertex", vertex)],
        )
        for y, vertex in enumerate(rows)
        for end, time in zip(("opens", "closes"), problem.windows[vertex], strict=True)
        if vertex
    ]
    points = np.array([grip.points for grip in grips])
    shapes = style.markers(ax, points, marker="|", s=2.2 * radius**2, c=style.GREY, lw=2.6)
    marks.attach(shapes, (grip.thing for grip in grips))
    marks.add(ax, grips)


def draw_progress(ax: Axes, problem: TSPTW, rows: Sequence[int], stops: Sequence[Stop]) -> bool:
    """Draw the vehicle's way from row to row, and return whether it is ever late."""
    visits = [
        s for s in stops if s.vertex in rows and (s.vertex or s is stops[0] or s is stops[-1])
    ]
    due = deadlines(problem)
    late = [stop for stop in visits if stop.arrival > due[stop.vertex]]
    _draw_way(ax, rows, visits)
    points = [(stop.start, rows.index(stop.vertex)) for stop in late]
    style.markers(ax, points, marker="X", c=style.TROUBLE, s=170, zorder=3)
    return bool(late)


def _draw_way(ax: Axes, rows: Sequence[int], visits: Sequence[Stop]) -> None:
    driving, waiting = [], []
    for stop in visits:
        y = rows.index(stop.vertex)
        driving += [(stop.arrival, y), (np.nan, y), (stop.start, y), (stop.departure, y)]
        waiting += [(stop.arrival, y), (max(stop.arrival, stop.start), y), (np.nan, y)]
    ax.plot(*np.reshape(driving, (-1, 2)).T, color=style.ROUTE, lw=2.2)
    ax.plot(*np.reshape(waiting, (-1, 2)).T, color=style.INK, lw=2.2, ls=":")
    starts = [(stop.start, rows.index(stop.vertex)) for stop in visits]
    style.markers(ax, starts, marker="o", c=style.ROUTE, s=36, zorder=3)
    for kind in "vertex", "window":
        marks.remark(ax, (((kind, s.vertex), _visit_text(ax, s)) for s in visits if s.vertex))


def _visit_text(ax: Axes, stop: Stop) -> str:
    arrival, start = (marks.time_text(ax, time) for time in (stop.arrival, stop.start))
    if stop.arrival > stop.start:  # a time warp
        return f"reached too late, at {arrival}"
    text = f"served at {start}" if arrival == start else f"waiting from {arrival} to {start}"
    return text if stop.charge_in is None else f"{text}\ncharge {max(stop.charge_in, 0):.4g}"


def warp_key() -> Line2D:
    return style.key("time warp", style.TROUBLE, marker="<", linestyle="-", linewidth=2.5)


def draw_warped(ax: Axes, problem: TSPTW, rows: Sequence[int], route: Sequence[int]) -> None:
    """Draw the way of a vehicle that, wherever it is late, goes back to the due time."""
    clock = problem.windows[0, 0]
    due = deadlines(problem)
    visits = []
    for position, vertex in enumerate(route):
        if position:
            clock += problem._travel_times()[route[position - 1], vertex]
        if clock > due[vertex]:
            y = rows.index(vertex)
            back_to = problem.windows[vertex, 1]
            ax.plot([clock, back_to], [y, y], color=style.TROUBLE, lw=3)
            style.markers(ax, [(back_to, y)], marker="<", c=style.TROUBLE, s=130, zorder=4)
        start = min(max(clock, problem.windows[vertex, 0]), problem.windows[vertex, 1])
        is_last = position == len(route) - 1
        departure = start if is_last else start + problem.service[vertex]
        visits.append(Stop(vertex, clock, start, departure))
        clock = departure
    _draw_way(ax, rows, visits)
