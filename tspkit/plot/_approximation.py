"""Approximation algorithms: vertex cover, jobs on machines, tours from trees, and the lift."""

from collections.abc import Collection, Hashable, Iterable, Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._drawing import maps, style
from tspkit._drawing.cover import CoverPicture, Graph, Positions, cover_keys
from tspkit._drawing.edges import ring
from tspkit._drawing.lettering import stamp
from tspkit._drawing.lift import (
    draw_requests,
    draw_way,
    frame_floors,
    frame_way,
    name_stops,
    odometer,
    way_keys,
)
from tspkit._drawing.tours import draw_added, draw_tour, draw_tree, lengths, tour_keys
from tspkit.approx import Steps
from tspkit.plot import _figures
from tspkit.plot._arguments import vertices_of
from tspkit.problems import TSP, PathDARP, require_problem
from tspkit.routes import Result


def cover(
    graph: Graph,
    chosen: Collection[Hashable] = (),
    *,
    positions: Positions | None = None,
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw a graph, and which of its edges the `chosen` vertices cover.

    `chosen` may also map vertices to fractions. `positions` maps each vertex to its (x, y).
    """
    picture = CoverPicture(graph, positions)
    ax = ax or _figures.panels(1, 7.5, 3.8)[0]
    maps.frame_map(ax, picture.places)
    picture.draw(ax, chosen)
    style.legend_below(ax, cover_keys())
    style.title(ax, title)
    return ax


def jobs(titled: Mapping[str, Iterable[Iterable[float]]]) -> list[Axes]:
    """Draw schedules side by side, given as {title: the durations of each machine's jobs}."""
    if not isinstance(titled, Mapping) or not titled:
        raise InputError("titled must map at least one title to a schedule")
    schedules = [_checked(schedule) for schedule in titled.values()]
    figure = _figures.figure(9.6, 2.6)
    row = list(figure.subplots(1, len(titled), sharex=True, squeeze=False)[0])
    for ax, title, machines in zip(row, titled, schedules, strict=True):
        for machine, durations in enumerate(machines, 1):
            ends = np.cumsum(durations)
            spans = list(zip(ends - durations, ends, strict=True))
            style.bars(ax, [(*span, machine) for span in spans], 0.4, fc=style.ROUTE, ec="w", lw=2)
            middles = [((start + end) / 2, machine) for start, end in spans]
            stamp(ax, middles, [f"{each:g}" for each in durations], color="white")
        finish = max(map(sum, machines))
        ax.axvline(finish, color=style.INK, ls="--", lw=2)
        ax.set(ylim=(len(machines) + 0.6, 0.4), yticks=range(1, len(machines) + 1))
        ax.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
        style.frame(ax, "time", "printer")
        style.title(ax, f"{title}: {finish:g}")
    row[0].set_xlim(0, 1.04 * max(sum(each) for machines in schedules for each in machines) or 1)
    return row


def _checked(schedule: Iterable[Iterable[float]]) -> list[list[float]]:
    machines = [validate.items("a machine", each) for each in validate.items("schedule", schedule)]
    if not machines:
        raise InputError("a schedule needs at least one machine")
    return [[validate.number("a job's duration", job) for job in each] for each in machines]


def tour_steps(problem: TSP, steps: Steps) -> list[Axes]:
    """Draw what `tspkit.approx` returns: the tree, the edges added to it, and the tour."""
    require_problem(problem)
    if not isinstance(steps, Steps) or len(steps.route) != problem.n + 1:
        raise InputError("steps must come from approx.double_tree or christofides, on this problem")
    row = _figures.panels(3, 11.4, 4)
    tree, even, tour = row
    for ax in row:
        maps.frame_map(ax, problem)
        maps.draw_vertices(ax, problem)
    draw_tree(tree, problem, steps)
    ring(tree, problem, steps.odd)
    draw_tree(even, problem, steps)
    draw_added(even, problem, steps)
    draw_tour(tour, problem, steps, steps.route)
    for ax, (name, length) in zip(row, lengths(problem, steps).items(), strict=True):
        style.title(ax, f"{name}: {length:.5g}")
    _figures.legend_under(row, tour_keys("odd degree"), columns=5)
    return row


def lift(problem: PathDARP, route: Iterable[int] | Result = (), *, title: str = "") -> list[Axes]:
    """Draw the requests as arrows and, beside them, the vehicle's height along a route."""
    require_problem(problem, PathDARP)
    vertices = vertices_of(problem, route)
    figure = _figures.figure(9.6 if vertices else 5, 3.9)
    widths = [1, 2] if vertices else [1]
    row = list(figure.subplots(1, len(widths), width_ratios=widths, squeeze=False)[0])
    frame_floors(row[0], problem, "request", "floor")
    row[0].set(xlim=(-0.7, problem.pairs - 0.3), xticks=[])
    draw_requests(row[0], problem, [[i] for i in range(1, problem.pairs + 1)], one_colour=True)
    if vertices:
        frame_way(row[1], problem, odometer(problem, vertices)[-1])
        draw_way(row[1], problem, vertices)
        name_stops(row[1], problem, vertices)
        style.legend_below(row[1], way_keys(), drop=2.9)
    style.title(row[-1], title)
    return row
