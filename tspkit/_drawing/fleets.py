"""What a fleet carries: the load of each trip, and the ride of each passenger."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from tspkit._drawing import marks, style
from tspkit._drawing.lettering import clipped, name_rows, stamp, text_size
from tspkit._drawing.marks import Mark
from tspkit.problems import CVRP, DARP
from tspkit.routes import check, split_trips


def draw_loads(ax: Axes, problem: CVRP, route: list[int], room: float = 0) -> None:
    trips = [[vertex for vertex in trip if vertex] for trip in split_trips(route)]
    widest = max([room, problem.capacity, *(problem.demands[trip].sum() for trip in trips)])
    ax.set(xlim=(0, 1.04 * widest), ylim=(max(len(trips), 4) - 0.4, -0.6), yticks=[])
    style.frame(ax, "load (dashed: the capacity)", "trips")
    points_per_unit = style.size_in_points(ax)[0] / ax.get_xlim()[1]
    for row, trip in enumerate(trips):
        ends = np.cumsum(problem.demands[trip])
        spans = list(zip(ends - problem.demands[trip], ends, strict=True))
        style.bars(
            ax, [(*span, row) for span in spans], 0.4, fc=style.vehicle(row), ec="white", lw=1.5
        )
        for (start, end), vertex in zip(spans, trip, strict=True):
            name = f"load of {problem.name_of(vertex)}"
            numbers = f"demand {end - start:g}, of {ends[-1]:g} on trip {row + 1}"
            box, customer = [(start, row - 0.4), (end, row + 0.4)], ("vertex", vertex)
            marks.add(ax, [Mark(("load", vertex), name, numbers, "box", box, lights=[customer])])
        labels = [
            (((start + end) / 2, row), name)
            for (start, end), name in zip(spans, map(problem.name_of, trip), strict=True)
            if text_size(clipped(name))[0] + 3 < (end - start) * points_per_unit
        ]
        stamp(ax, [at for at, _ in labels], [clipped(name) for _, name in labels], color="white")
    ax.axvline(problem.capacity, color=style.INK, ls="--", lw=2)


def frame_rides(ax: Axes, problem: DARP, end: float, clock: bool) -> None:
    closing = problem.windows[0, 1]
    times = [end, *problem.windows[np.isfinite(problem.windows)]]
    end = closing if closing < np.inf else max(times)
    style.time_frame(ax, problem.windows[0, 0], end, clock)
    ax.set(ylim=(max(problem.pairs, 1) - 0.4, -0.6), yticks=[])
    ax.set_ylabel("passenger", size=style.NORMAL, labelpad=20)


def ride_keys() -> list[Line2D]:
    return [
        style.key("window", style.WINDOW, linewidth=9),
        style.key("aboard", style.ROUTE, linewidth=9),
        style.key("direct", style.INK),
        style.key("limit", style.TROUBLE, marker="|", markeredgewidth=3, markersize=14),
    ]


def draw_rides(ax: Axes, problem: DARP, route: list[int]) -> None:
    requests = range(1, problem.pairs + 1)
    first, last = ax.get_xlim()
    name_rows(ax, list(map(str, requests)))
    opens, closes = problem.windows[0]
    windows = [
        (ready, min(due, last), (vertex - 1) % problem.pairs)
        for vertex, (ready, due) in enumerate(problem.windows)
        if ready > opens or due < closes  # a window as long as the day says nothing
    ]
    style.bars(ax, windows, 0.42, fc=style.WINDOW, ec=style.WINDOW_EDGE, lw=0.8)
    stops = {stop.vertex: stop for stop in check(problem, route).schedule}
    vehicle = {vertex: index for index, trip in enumerate(split_trips(route)) for vertex in trip}
    served = [i for i in requests if i in stops and i + problem.pairs in stops]
    aboard = [(stops[i].departure, stops[i + problem.pairs].start, i - 1) for i in served]
    style.bars(ax, aboard, 0.24, fc=[style.vehicle(vehicle[i]) for i in served], lw=0)
    times = [f"{end - start:.3g}" for start, end, _ in aboard]
    stamp(ax, [((start + end) / 2, row) for start, end, row in aboard], times, halo=True)
    for i, (start, end, row) in zip(served, aboard, strict=True):
        when = " to ".join(marks.time_text(ax, time) for time in (start, end))
        numbers = f"aboard from {when}: {end - start:.4g}, in vehicle {vehicle[i] + 1}"
        box = [(start, row - 0.3), (end, row + 0.3)]
        ends = [("vertex", i), ("vertex", i + problem.pairs)]
        marks.add(ax, [Mark(("ride", i), f"passenger {i}", numbers, "box", box, lights=ends)])
    direct = [
        [
            (start, row + 0.33),
            (start + problem._travel_times()[i, i + problem.pairs], row + 0.33),
        ]
        for i, (start, _, row) in zip(served, aboard, strict=True)
    ]
    ax.add_collection(LineCollection(direct, color=style.INK, lw=2.5), autolim=False)
    limits = [(start + problem.ride_limit(row + 1), row) for start, _, row in aboard]
    visible = [limit for limit in limits if first <= limit[0] <= last]
    style.markers(ax, visible, marker="|", c=style.TROUBLE, s=620, lw=3, zorder=3)
