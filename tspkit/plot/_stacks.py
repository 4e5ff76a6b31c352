"""A truck's stacks, seen from above with the door at the top, and requests that cross."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations, pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D

from tspkit._base.errors import InputError
from tspkit.plot import _style as style
from tspkit.plot._lettering import clipped, stamp
from tspkit.problems import PDTSPMS, require_problem
from tspkit.routes import Report, check

Stacks = Sequence[Sequence[int]]

_CRATE = "#f3e3c3"
_IN_THE_WAY = "#f6b48a"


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
    ax = style.axes(ax, 9.6, 3.2)
    frame_stops(ax, problem, report, tallest(problem, report))
    draw_stops(ax, problem, report)
    style.legend_below(ax, crate_keys(with_trouble=not report.feasible), drop=2)
    return ax


def tallest(problem: PDTSPMS, report: Report) -> float:
    """Return the height that shows the capacity and every stack."""
    piles = [pile for stop in report.schedule for pile in stop.stacks or ()]
    heights = [sum(problem.sizes[item - 1] for item in pile) for pile in piles]
    return max([*heights, problem.capacity if problem.capacity < math.inf else 0]) or 1


def crate_keys(with_trouble: bool) -> list[Line2D]:
    look = {"marker": "s", "markeredgecolor": style.INK, "markersize": 13}
    keys = [style.key("item", _CRATE, **look), style.key("just loaded", style.CHOSEN, **look)]
    return keys + [style.key("! blocks, or does not fit", _IN_THE_WAY, **look)] * with_trouble


def frame_stops(ax: Axes, problem: PDTSPMS, report: Report, height: float) -> None:
    names = [clipped(problem.name_of(stop.vertex), 8) for stop in report.schedule[1:-1]]
    frame_truck(ax, height, (-0.5, max(len(names), 1) - 0.5))
    ax.set_xticks(range(len(names)), names, size=style.LARGE, parse_math=False)


def frame_truck(ax: Axes, height: float, across: tuple[float, float]) -> None:
    style.frame(ax, "", "room taken")
    ax.spines["bottom"].set_visible(False)
    ax.tick_params(axis="x", length=0)
    ax.set(xlim=across, ylim=(-0.02 * height, 1.04 * height))
    ax.yaxis.get_major_locator().set_params(integer=height >= 2, nbins=6)  # type: ignore[call-arg]


def draw_stops(ax: Axes, problem: PDTSPMS, report: Report) -> None:
    trucks = []
    for before, stop in pairwise(report.schedule[:-1]):
        item = stop.vertex - problem.pairs
        piles = [pile for pile in before.stacks or () if item in pile]
        blockers = [above for pile in piles for above in pile[pile.index(item) + 1 :]]
        trucks.append((stop.stacks or (), stop.vertex, blockers))
    draw_trucks(ax, problem, trucks, width=0.84)


def draw_trucks(
    ax: Axes, problem: PDTSPMS, trucks: Sequence[tuple[Stacks, int, Collection[int]]], width: float
) -> None:
    """Draw a truck at x = 0, 1, ... for each (stacks, the vertex it leaves, the blocking items)."""
    lanes = max([min(problem.stacks, problem.pairs), *(len(each[0]) for each in trucks)])
    lane, top = width / max(lanes, 1), min(problem.capacity, ax.get_ylim()[1] / 1.04)
    walls, dividers, boxes, fills, labels = [], [], [], [], []
    for place, (piles, vertex, blockers) in enumerate(trucks):
        left = place - width / 2
        walls.append([(left, top), (left, 0), (left + width, 0), (left + width, top)])
        dividers += [[(left + k * lane, 0), (left + k * lane, top)] for k in range(1, lanes)]
        for k, pile in enumerate(piles):
            a, b, floor = left + (k + 0.08) * lane, left + (k + 0.92) * lane, 0.0
            for item in pile:
                lid = floor + problem.sizes[item - 1]
                is_wrong = item in blockers or lid > problem.capacity * (1 + 1e-9)
                boxes.append([(a, floor), (b, floor), (b, lid), (a, lid)])
                fills.append(
                    _IN_THE_WAY if is_wrong else style.CHOSEN if item == vertex else _CRATE
                )
                labels.append(f"{item}!" if is_wrong else str(item))
                floor = lid
    ax.add_collection(LineCollection(dividers, colors=style.GREY, ls="--", lw=1), autolim=False)
    ax.add_collection(LineCollection(walls, colors=style.INK, lw=2.6), autolim=False)
    ax.add_collection(PolyCollection(boxes, fc=fills, ec=style.INK, zorder=3), autolim=False)
    stamp(ax, [np.mean(box, axis=0) for box in boxes], labels, size=style.LARGE)


def crossings(problem: PDTSPMS, route: Iterable[int], *, ax: Axes | None = None) -> Axes:
    """Draw the stops in a row, with an arch for each request, and mark where two arches cross."""
    require_problem(problem, PDTSPMS)
    report = check(problem.replace(stacks=None, capacity=None), route)
    if not report.feasible:
        raise InputError(f"there is nothing to draw: {report.violations[0]}")
    stops = [stop.vertex for stop in report.schedule[1:-1]]
    place = {vertex: at for at, vertex in enumerate(stops)}
    spans = sorted((place[i], place[problem.pairs + i]) for i in range(1, problem.pairs + 1))
    ax, angles = style.axes(ax, 8, 3), np.linspace(0, np.pi, 80)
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
