"""What vehicles carry: loads, passengers, and items in stacks."""

import math
from collections.abc import Iterable, Mapping
from itertools import combinations

import numpy as np
from matplotlib.axes import Axes

from tspkit._base.errors import InputError
from tspkit._drawing import style
from tspkit._drawing.fleets import draw_loads, draw_rides, frame_rides, ride_keys
from tspkit._drawing.lettering import clipped
from tspkit._drawing.trucks import crate_keys, draw_stops, frame_stops, tallest
from tspkit.plot import _figures
from tspkit.plot._arguments import vertices_of
from tspkit.problems import CVRP, DARP, PDTSPMS, require_problem
from tspkit.routes import Result, check


def loads(problem: CVRP, route: Iterable[int] | Result, *, ax: Axes | None = None) -> Axes:
    """Draw a bar for each trip, made of its customers' demands."""
    require_problem(problem, CVRP)
    ax = _figures.axes(ax, 6.4, 3.2)
    draw_loads(ax, problem, vertices_of(problem, route))
    return ax


def rides(
    problem: DARP, route: Iterable[int] | Result, *, clock: bool = False, ax: Axes | None = None
) -> Axes:
    """Draw each passenger's windows and ride. With `clock`, times are minutes after midnight."""
    require_problem(problem, DARP)
    vertices = vertices_of(problem, route)
    ax = _figures.axes(ax, 8, 1.5 + 0.5 * problem.pairs)
    frame_rides(ax, problem, check(problem, vertices).makespan, clock)
    draw_rides(ax, problem, vertices)
    style.legend_below(ax, ride_keys(), drop=2.9)
    return ax


def stacks(
    problem: PDTSPMS,
    route: Iterable[int],
    loading: Mapping[int, int] | None = None,
    *,
    ax: Axes | None = None,
) -> Axes:
    """Draw the truck as it leaves each stop. Without a `loading`, one is sought."""
    require_problem(problem, PDTSPMS)
    report = check(problem, route, loading)
    if report.loading is None:
        raise InputError(f"there is nothing to draw: {report.violations[0]}")
    ax = _figures.axes(ax, 9.6, 3.2)
    frame_stops(ax, problem, report, tallest(problem, report))
    draw_stops(ax, problem, report)
    style.legend_below(ax, crate_keys(with_trouble=not report.feasible), drop=2)
    return ax


def crossings(problem: PDTSPMS, route: Iterable[int], *, ax: Axes | None = None) -> Axes:
    """Draw the stops in a row, with an arch for each request, and mark where two arches cross."""
    require_problem(problem, PDTSPMS)
    report = check(problem.replace(stacks=None, capacity=None), route)
    if not report.feasible:
        raise InputError(f"there is nothing to draw: {report.violations[0]}")
    stops = [stop.vertex for stop in report.schedule[1:-1]]
    place = {vertex: at for at, vertex in enumerate(stops)}
    spans = sorted((place[i], place[problem.pairs + i]) for i in range(1, problem.pairs + 1))
    ax = _figures.axes(ax, 8, 3)
    angles = np.linspace(0, np.pi, 80)
    for a, b in spans:
        middle, radius = (a + b) / 2, (b - a) / 2
        ax.plot(middle + radius * np.cos(angles), radius * np.sin(angles), c=style.ROUTE, lw=2.6)
    meetings = []
    for (a, b), (c, d) in combinations(spans, 2):
        if c < b < d:
            x = (c * d - a * b) / (c + d - a - b)
            meetings.append((x, math.sqrt((x - a) * (b - x))))
    style.markers(ax, meetings, s=170, marker="X", c=style.TROUBLE, ec="white", zorder=3)
    names = [clipped(problem.name_of(vertex), 8) for vertex in stops]
    ax.set_xticks(range(len(stops)), names, size=style.LARGE, parse_math=False)
    ax.spines[["top", "right", "left"]].set_visible(False)
    ax.set(yticks=[], ylim=(0, None))
    keys = [style.key("an item aboard", style.ROUTE)]
    style.legend_below(ax, [*keys, style.key("crossing", style.TROUBLE, marker="X")], drop=2)
    return ax
