"""Time windows and batteries: schedules, the charge, and the labels that hold both."""

from collections.abc import Iterable, Sequence

from matplotlib.axes import Axes

from tspkit import balas
from tspkit._base.errors import InputError
from tspkit._drawing import style
from tspkit._drawing.pareto import draw_pareto, frame_pareto
from tspkit._drawing.timelines import (
    draw_progress,
    draw_warped,
    draw_windows,
    frame_rows,
    horizon,
    schedule_keys,
    warp_key,
)
from tspkit._drawing.van import charge_keys, draw_charge
from tspkit.balas import Label
from tspkit.plot import _figures
from tspkit.problems import ETSPTW, TSPTW, require_problem, require_windows
from tspkit.routes import Result, Stop, check


def windows(problem: TSPTW, order: Iterable[int] | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw the windows in `order` (by default, by number), with the k(i) that they imply."""
    require_windows(problem)
    cities = [0, *problem.customers] if order is None else list(order)
    k = balas.window_k(problem, cities)
    ax = _figures.axes(ax, 7, 1.4 + 0.3 * len(cities))
    frame_rows(ax, problem, len(cities), horizon(problem), clock=False)
    ax.set_yticks(range(len(cities)), list(map(problem.name_of, cities)), parse_math=False)
    ax.set_ylabel("city")
    draw_windows(ax, problem, cities)
    beside = ax.get_yaxis_transform()
    for row, value in enumerate(k):
        ax.text(1.01, row, f"k = {value}", transform=beside, va="center", size=style.NORMAL)
    style.title(ax, f"max k = {max(k)}")
    return ax


def schedule(
    problem: TSPTW,
    route: Iterable[int] | Result,
    *,
    clock: bool = False,
    warp: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """Draw a route's progress through the windows. `clock` shows minutes as a time of day.

    With `warp`, a late vehicle goes back in time to the end of the window.
    """
    require_windows(problem)
    if warp and isinstance(problem, ETSPTW):
        raise InputError("warp is drawn only for a vehicle without a battery")
    stops = _stops(problem, route)
    customers = set(problem.customers)
    rows = list(dict.fromkeys([0, *(s.vertex for s in stops if s.vertex in customers), *customers]))
    ax = _figures.axes(ax, 8, 1.8 + 0.3 * len(rows))
    frame_rows(ax, problem, len(rows), horizon(problem, stops), clock)
    ax.set_yticks(range(len(rows)), list(map(problem.name_of, rows)), parse_math=False)
    draw_windows(ax, problem, rows)
    keys = schedule_keys()
    if warp:
        draw_warped(ax, problem, rows, [stop.vertex for stop in stops])
        keys.append(warp_key())
    else:
        is_late = draw_progress(ax, problem, rows, stops)
        if is_late:
            keys.append(style.key("too late", style.TROUBLE, marker="X"))
    style.legend_below(ax, keys, drop=3)
    return ax


def charge(
    problem: ETSPTW, route: Iterable[int] | Result, *, clock: bool = False, ax: Axes | None = None
) -> Axes:
    """Draw the battery's charge over time."""
    if not isinstance(problem, ETSPTW):
        raise InputError("problem must have a battery")
    stops = _stops(problem, route)
    ax = _figures.axes(ax, 8, 2.9)
    style.time_frame(ax, problem.windows[0, 0], horizon(problem, stops), clock, "charge")
    draw_charge(ax, problem, stops)
    ax.axhline(0, color=style.INK, lw=0.8)
    style.legend_below(ax, charge_keys(), drop=3)
    return ax


def pareto(labels: Sequence[Label], *, clock: bool = False, ax: Axes | None = None) -> Axes:
    """Draw a row for each label, cheapest first: its distance, its time and its charge."""
    if not labels:
        raise InputError("labels must hold at least one label")
    ax = _figures.axes(ax, 6.4, 1.2 + 0.4 * len(labels))
    frame_pareto(ax)
    draw_pareto(ax, sorted(labels), clock)
    return ax


def _stops(problem: TSPTW, route: Iterable[int] | Result) -> list[Stop]:
    require_problem(problem, TSPTW)
    return check(problem, route.route if isinstance(route, Result) else route).schedule
