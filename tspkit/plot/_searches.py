"""Local search: a move, a neighbourhood, and the course of one run."""

from collections.abc import Iterable, Mapping

from matplotlib.axes import Axes

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._drawing import maps, style
from tspkit._drawing.searches import (
    draw_grid,
    draw_move,
    draw_steps,
    frame_grid,
    frame_steps,
    grid_keys,
    move_keys,
    step_keys,
)
from tspkit.plot import _figures
from tspkit.plot._arguments import trace_of
from tspkit.problems import Problem, require_problem
from tspkit.routes import Result


def move(
    problem: Problem, before: Iterable[int], after: Iterable[int], *, ax: Axes | None = None
) -> Axes:
    """Draw the route `after`, marking the arcs that it has gained and lost since `before`."""
    require_problem(problem)
    old = validate.integers("before", before, most=problem.n - 1)
    new = validate.integers("after", after, most=problem.n - 1)
    ax = ax or _figures.panels(1, 6.4, 4.8)[0]
    maps.frame_map(ax, problem)
    draw_move(ax, problem, old, new)
    style.legend_below(ax, move_keys())
    return ax


def neighbourhood(
    prices: Mapping[tuple[int, int], tuple[float, float]], cost: float, *, ax: Axes | None = None
) -> Axes:
    """Draw how each move would change `cost`. `prices` is the answer of `ils.neighbours`."""
    if not isinstance(prices, Mapping) or not prices:
        raise InputError("prices must hold at least one move, as ils.neighbours returns them")
    ax = _figures.axes(ax, 6.8, 5.6)
    frame_grid(ax, max(map(max, prices)))
    draw_grid(ax, prices, validate.number("cost", cost))
    style.legend_below(ax, grid_keys(), drop=3.2)
    return ax


def steps(result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw the cost after each recorded step of a local search."""
    recorded = trace_of(result).steps
    if not recorded:
        raise InputError("result has no recorded steps")
    ax = _figures.axes(ax, 9, 4)
    frame_steps(ax, recorded, result.objective)
    draw_steps(ax, recorded)
    style.legend_below(ax, step_keys(), drop=3)
    return ax
