"""The course of one local search, and the comparison of many."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from tspkit._base.errors import InputError
from tspkit.compare import Comparison, Row, gap
from tspkit.plot import _style as style
from tspkit.plot._lettering import clipped
from tspkit.routes import Result

_GAP = "reference gap (%)"


def steps(result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw the cost after each recorded step of a local search."""
    recorded = _trace_of(result).steps
    if not recorded:
        raise InputError("result has no recorded steps")
    ax = style.axes(ax, 9, 4)
    frame_steps(ax, recorded, result.objective)
    draw_steps(ax, recorded)
    style.legend_below(ax, step_keys(), drop=3)
    return ax


def frame_steps(ax: Axes, recorded: Sequence[Any], objective: str) -> None:
    style.frame(ax, "step", objective)
    low, high = min(step.cost for step in recorded), max(step.cost for step in recorded)
    across, up = 0.02 * len(recorded) + 0.5, 0.05 * (high - low) or 1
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


def draw_steps(ax: Axes, recorded: Sequence[Any]) -> None:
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


def convergence(comparison: Comparison, *, ax: Axes | None = None) -> Axes:
    """Draw the best route's reference gap so far: thin for each seed, thick for their median."""
    rows = _rows_of(comparison)
    ax = style.axes(ax, 7.5, 4)
    for (label, row), look in zip(rows.items(), cycle(style.SERIES)):
        traces = [_trace_of(result) for result in row.results]
        changes = {each.iteration for trace in traces for each in trace.history}
        xs = np.array(sorted({*changes, max(trace.iterations for trace in traces)}))
        curves = np.full((len(traces), len(xs)), np.inf)
        for curve, trace in zip(curves, traces, strict=True):
            for _, iteration, cost in trace.history:
                curve[xs >= iteration] = gap(cost, row.reference)
        line = {"color": look["color"], "ls": look["ls"], "drawstyle": "steps-post"}
        ax.plot(xs, curves.T, lw=1, alpha=0.35, **line)
        ax.plot(xs, np.median(curves, axis=0), lw=3, label=label, **line)
    style.frame(ax, "iteration", _GAP)
    ax.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    style.legend(ax, loc="upper right")
    return ax


def gaps(comparison: Comparison, *, ax: Axes | None = None) -> Axes:
    """Draw the final reference gap of every run, with a bar at the mean."""
    rows = _rows_of(comparison)
    ax, labels = style.axes(ax, 7.5, 4), []
    for x, ((label, row), look) in enumerate(zip(rows.items(), cycle(style.SERIES))):
        found = sorted(gap(result.cost, row.reference) for result in row.results if result.route)
        across = x + 0.7 * ((np.arange(len(found)) + 0.5) / max(1, len(found)) - 0.5)
        ax.plot(across, found, look["marker"], color=look["color"], mfc=look.get("mfc"), ms=7)
        ax.plot([x - 0.4, x + 0.4], [row.gap] * 2, color=look["color"], lw=2.5)
        failed = len(row.results) - row.found
        labels.append(f"{label}\n{failed} failed" if failed else label)
    style.frame(ax, "", f"final {_GAP}")
    ax.set_xticks(range(len(rows)), labels, parse_math=False)
    ax.set_xlim(-0.5, len(rows) - 0.5)
    if all(row.gap in (0, np.inf) for row in rows.values()):
        ax.set_ylim(-0.05, 1)
    return ax


def gains(comparison: Comparison, *, ax: Axes | None = None) -> Axes:
    """Draw each neighbourhood's share of all the falls in cost, over all seeds."""
    totals: dict[str, dict[str, float]] = {}
    for label, row in _rows_of(comparison).items():
        total = totals[label] = {}
        for result in row.results:
            for name, tally in _trace_of(result).neighbourhoods.items():
                total[name] = total.get(name, 0) + tally.gain
    names = list(dict.fromkeys(name for total in totals.values() for name in total))
    ax, height = style.axes(ax, 7.5, 4), 0.8 / len(totals)
    for index, (label, look) in enumerate(zip(totals, cycle(style.SERIES))):
        whole = sum(totals[label].values()) or 1
        shares = [100 * totals[label].get(name, 0) / whole for name in names]
        rows = np.arange(len(names)) - 0.4 + (index + 0.5) * height
        hatch = ["", "///", "..", "xx"][index % 4]
        fill = "white" if hatch else look["color"]
        ax.barh(rows, shares, height, fc=fill, ec=look["color"], hatch=hatch, label=label)
    style.frame(ax, "share of the gain (%)")
    ax.set_yticks(range(len(names)), names)
    ax.set_ylim(max(1, len(names)) - 0.5, -0.5)
    ax.set_xlim(0, 1.3 * ax.get_xlim()[1])  # room for the legend
    if names:
        style.legend(ax, loc="best")
    return ax


def _trace_of(result: Any) -> Any:
    if not hasattr(getattr(result, "trace", None), "steps"):
        raise InputError("this picture needs the result of a local search: 'ils' or 'gils-rvnd'")
    return result.trace


def _rows_of(comparison: Any) -> dict[str, Row]:
    if not isinstance(comparison, Comparison) or not comparison.rows:
        raise InputError("comparison must be an answer of tspkit.compare, with at least one run")
    several = len({row.problem for row in comparison.rows}) > 1
    rows: dict[str, Row] = {}
    for row in comparison.rows:
        label = f"{clipped(row.problem)}: " * several + row.method
        rows[label + " " * (label in rows) * len(rows)] = row
    return rows
