"""Measurements: curves, the bounds of branch-and-cut, and comparisons of many runs."""

from collections.abc import Iterable, Mapping
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from tspkit._base.errors import InputError
from tspkit._drawing import marks, style
from tspkit._drawing.lettering import clipped
from tspkit._drawing.marks import Mark
from tspkit._drawing.style import Look
from tspkit.compare import Comparison, Row, gap
from tspkit.plot import _figures
from tspkit.plot._arguments import trace_of
from tspkit.routes import Result

_GAP = "reference gap (%)"


def curves(
    x: Iterable[float],
    named: Mapping[str, Iterable[float]],
    *,
    xlabel: str,
    ylabel: str,
    log: bool = False,
    steps: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """Draw each of `named` against `x`. Where every curve is infinite, shade "no route".

    With `steps`, a value holds until the next `x`.
    """
    xs = np.array(list(x))
    table = {name: np.array([float(y) for y in values]) for name, values in named.items()}
    if not table or not len(xs) or any(len(ys) != len(xs) for ys in table.values()):
        raise InputError("named must hold at least one curve, with one value for each x")
    ax = _figures.axes(ax, 7.5, 3.9)
    for (name, ys), look in zip(table.items(), cycle(style.SERIES)):
        shape: Look = {"drawstyle": "steps-post", "marker": ""} if steps else {}
        ax.plot(xs, ys, label=name, lw=2.2, markevery=1 + len(xs) // 40, **(look | shape))
    missing = np.isinf(np.min(list(table.values()), axis=0))
    if missing.any():
        if steps:  # the shade lasts until the next x
            missing = missing | np.append(False, missing[:-1])
        shade: Look = {"fc": "#fbe9dc", "ec": style.TROUBLE, "hatch": "/", "label": "no route"}
        ax.fill_between(xs, 0, 1, where=missing, transform=ax.get_xaxis_transform(), **shade)
    if log:
        ax.set_yscale("log")
    ax.xaxis.set_major_locator(MaxNLocator(integer=xs.dtype.kind == "i", steps=[1, 2, 5, 10]))
    ax.grid(color="#ececec")
    ax.set_axisbelow(True)
    style.frame(ax, xlabel, ylabel)
    style.legend(ax)
    return ax


def bounds(results: Mapping[str, Result], *, ax: Axes | None = None) -> Axes:
    """Draw each search's lower bound over time, and the best route that any of them found."""
    if (
        not isinstance(results, Mapping)
        or not results
        or not all(
            hasattr(getattr(result, "trace", None), "progress") for result in results.values()
        )
    ):
        raise InputError("results must map names to results of the method 'mip'")
    ax = _figures.axes(ax, 7.5, 3.9)
    for (name, result), look in zip(results.items(), cycle(style.SERIES)):
        known = [(each.seconds, each.bound) for each in result.trace.progress if each.bound > 0]
        seconds, values = zip(*known, (result.seconds, result.bound), strict=True)
        label = f"bound: {name}"
        ax.step(seconds, values, where="post", label=label, lw=2.4, markevery=[-1], **look)
        end, numbers = (seconds[-1], values[-1]), f"{values[-1]:.6g} after {seconds[-1]:.2f} s"
        marks.add(ax, [Mark(("bound", name), label, numbers, "dot", end)])
    best = min(result.cost for result in results.values())
    if best < np.inf:
        ax.axhline(best, color=style.GREY, ls=":", lw=2, label="best route")
    ax.set_xlim(left=0)
    style.frame(ax, "seconds", "distance")
    style.legend(ax, loc="best")
    return ax


def convergence(comparison: Comparison, *, ax: Axes | None = None) -> Axes:
    """Draw the best route's reference gap so far: thin for each seed, thick for their median."""
    rows = _rows_of(comparison)
    ax = _figures.axes(ax, 7.5, 4)
    for (label, row), look in zip(rows.items(), cycle(style.SERIES)):
        traces = [trace_of(result) for result in row.results]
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
    ax = _figures.axes(ax, 7.5, 4)
    labels = []
    for x, ((label, row), look) in enumerate(zip(rows.items(), cycle(style.SERIES))):
        found = sorted(gap(result.cost, row.reference) for result in row.results if result.route)
        across = x + 0.7 * ((np.arange(len(found)) + 0.5) / max(1, len(found)) - 0.5)
        ax.plot(across, found, look["marker"], color=look["color"], mfc=look.get("mfc"), ms=5)
        ax.plot([x - 0.4, x + 0.4], [row.gap] * 2, color=look["color"], lw=2.5)
        for point in zip(across, found, strict=True):
            numbers = f"reference gap {point[1]:z.2f}%"
            marks.add(ax, [Mark(("run", point[0]), f"a run of {label}", numbers, "dot", point, 5)])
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
            for name, tally in trace_of(result).neighbourhoods.items():
                total[name] = total.get(name, 0) + tally.gain
    names = list(dict.fromkeys(name for total in totals.values() for name in total))
    ax = _figures.axes(ax, 7.5, 4)
    height = 0.8 / len(totals)
    for index, (label, look) in enumerate(zip(totals, cycle(style.SERIES))):
        whole = sum(totals[label].values()) or 1
        shares = [100 * totals[label].get(name, 0) / whole for name in names]
        rows = np.arange(len(names)) - 0.4 + (index + 0.5) * height
        hatch = ["", "///", "..", "xx"][index % 4]
        fill = "white" if hatch else look["color"]
        ax.barh(rows, shares, height, fc=fill, ec=look["color"], hatch=hatch, label=label)
        for name, y, share in zip(names, rows, shares, strict=True):
            box = [(0, y - height / 2), (share, y + height / 2)]
            numbers = f"{share:.1f}% of the gain"
            marks.add(ax, [Mark(("gain", label, name), f"{label}: {name}", numbers, "box", box)])
    style.frame(ax, "share of the gain (%)")
    ax.set_yticks(range(len(names)), names)
    ax.set_ylim(max(1, len(names)) - 0.5, -0.5)
    ax.set_xlim(0, 1.3 * ax.get_xlim()[1])  # room for the legend
    if names:
        style.legend(ax, loc="best")
    return ax


def _rows_of(comparison: object) -> dict[str, Row]:
    if not isinstance(comparison, Comparison) or not comparison.rows:
        raise InputError("comparison must be an answer of tspkit.compare, with at least one run")
    several = len({row.problem for row in comparison.rows}) > 1
    rows: dict[str, Row] = {}
    for row in comparison.rows:
        label = f"{clipped(row.problem)}: {row.method}" if several else row.method
        if label in rows:  # two names were clipped alike
            label += " " * len(rows)
        rows[label] = row
    return rows
