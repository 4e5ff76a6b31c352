"""A truck's stacks, seen from above with the door at the top."""

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D

from tspkit._drawing import marks, style
from tspkit._drawing.lettering import clipped, stamp
from tspkit._drawing.marks import Mark, Thing
from tspkit._drawing.style import Look
from tspkit.problems import PDTSPMS
from tspkit.routes import Report

Stacks = Sequence[Sequence[int]]

_CRATE = "#f3e3c3"
_IN_THE_WAY = "#f6b48a"
_WIDTH_IN_A_ROW = 0.84
_BAND = 0.86  # the share of its band that a full stack takes


def tallest(problem: PDTSPMS, report: Report) -> float:
    """Return the height that shows the capacity and every stack."""
    piles = [pile for stop in report.schedule for pile in stop.stacks or ()]
    heights = [sum(problem.sizes[item - 1] for item in pile) for pile in piles]
    return max([*heights, problem.capacity if problem.capacity < math.inf else 0]) or 1


def crate_keys(with_trouble: bool) -> list[Line2D]:
    look = {"marker": "s", "markeredgecolor": style.INK, "markersize": 13}
    keys = [style.key("item", _CRATE, **look), style.key("just loaded", style.CHOSEN, **look)]
    if with_trouble:
        cross = style.key("blocks, or does not fit", style.TROUBLE, marker="X", markersize=12)
        keys.append(cross)
    return keys


def frame_stops(ax: Axes, problem: PDTSPMS, report: Report, height: float) -> None:
    names = [clipped(problem.name_of(stop.vertex), 8) for stop in report.schedule[1:-1]]
    frame_truck(ax, height, (-0.5, max(len(names), 1) - 0.5))
    ax.set_xticks(range(len(names)), names, size=style.LARGE, parse_math=False)


def frame_truck(ax: Axes, height: float, across: tuple[float, float]) -> None:
    style.frame(ax, "", "room taken")
    ax.spines["bottom"].set_visible(False)
    ax.tick_params(axis="x", length=0)
    ax.set(xlim=across, ylim=(-0.02 * height, 1.04 * height))
    style.whole_ticks(ax.yaxis, 6, whole=height >= 2)


def draw_stops(ax: Axes, problem: PDTSPMS, report: Report) -> None:
    trucks = []
    for before, stop in pairwise(report.schedule[:-1]):
        item = stop.vertex - problem.pairs
        piles = [pile for pile in before.stacks or () if item in pile]
        blockers = [above for pile in piles for above in pile[pile.index(item) + 1 :]]
        trucks.append((stop.stacks or (), stop.vertex, blockers))
    draw_trucks(ax, problem, trucks, width=_WIDTH_IN_A_ROW)


def stack_at(problem: PDTSPMS, x: float) -> int:
    """Return the stack that `draw_stops` has nearest to x, in whichever truck that is."""
    lanes = min(problem.stacks, problem.pairs)
    share = (x - round(x)) / _WIDTH_IN_A_ROW + 0.5
    return int(np.clip(share * lanes, 0, lanes - 1)) + 1


def draw_trucks(
    ax: Axes, problem: PDTSPMS, trucks: Sequence[tuple[Stacks, int, Collection[int]]], width: float
) -> None:
    """Draw a truck at x = 0, 1, ... for each (stacks, the vertex it leaves, the blocking items)."""
    lanes = max([min(problem.stacks, problem.pairs), *(len(each[0]) for each in trucks)])
    lane = width / max(lanes, 1)
    top = min(problem.capacity, ax.get_ylim()[1] / 1.04)
    walls, dividers, boxes, fills, labels, crates, crosses = [], [], [], [], [], [], []
    for place, (piles, vertex, blockers) in enumerate(trucks):
        left = place - width / 2
        walls.append([(left, top), (left, 0), (left + width, 0), (left + width, top)])
        dividers += [[(left + k * lane, 0), (left + k * lane, top)] for k in range(1, lanes)]
        for k, pile in enumerate(piles):
            a, b = left + (k + 0.08) * lane, left + (k + 0.92) * lane
            floor = 0.0
            for item in pile:
                lid = floor + problem.sizes[item - 1]
                boxes.append([(a, floor), (b, floor), (b, lid), (a, lid)])
                numbers = f"size {lid - floor:g}, on stack {k + 1}"
                same: list[Thing] = [("item", item, other) for other in range(len(trucks))]
                same += [("vertex", item), ("vertex", item + problem.pairs)]
                thing, name, box = ("item", item, place), f"item {item}", boxes[-1][::2]
                crates.append(Mark(thing, name, numbers, "box", box, lights=same, step=lane))
                if item in blockers or lid > problem.capacity * (1 + 1e-9):
                    fills.append(_IN_THE_WAY)
                    crosses.append((b, lid))
                else:
                    fills.append(style.CHOSEN if item == vertex else _CRATE)
                labels.append(str(item))
                floor = lid
    ax.add_collection(LineCollection(dividers, colors=style.GREY, ls="--", lw=1), autolim=False)
    ax.add_collection(LineCollection(walls, colors=style.INK, lw=2.6), autolim=False)
    shapes = ax.add_collection(PolyCollection(boxes, fc=fills, ec=style.INK, zorder=3), False)
    written = stamp(ax, [np.mean(box, axis=0) for box in boxes], labels, size=style.LARGE)
    look: Look = {"c": style.TROUBLE, "ec": "white", "zorder": 4, "clip_on": False}
    style.markers(ax, crosses, marker="X", s=190, **look)
    for artist in shapes, written:
        marks.attach(artist, (crate.thing for crate in crates))
    marks.add(ax, crates)


def frame_piles(ax: Axes, problem: PDTSPMS) -> None:
    """The stops run from left to right, and each stack has a band of height 1."""
    lanes = min(problem.stacks, problem.pairs)
    ax.set(xlim=(0.3, problem.n - 0.3), ylim=(-0.1 * lanes, lanes))
    style.frame(ax, "")
    ax.spines[["left", "bottom"]].set_visible(False)
    ax.tick_params(length=0)
    ax.set_xticks([])
    ax.set_yticks(np.arange(lanes) + _BAND / 2, [f"stack {k}" for k in range(1, lanes + 1)])
    for lane in range(lanes):
        ax.axhline(lane, color=style.INK, lw=2.6)
        if problem.capacity <= problem.sizes.sum():
            ax.axhline(lane + _BAND, color=style.GREY, lw=1, ls="--")
    style.title(ax, "each item, from pickup to delivery")


def draw_piles(
    ax: Axes, problem: PDTSPMS, route: Sequence[int], loading: Mapping[int, int], chosen: int
) -> None:
    """Draw each item as a bar that lies on those which are under it in its stack."""
    unit = _BAND / (min(problem.capacity, problem.sizes.sum()) or 1)
    floors = {stack: stack - 1.0 for stack in loading.values()}
    boxes, crates, items = [], [], []
    for at, vertex in enumerate(route[1:-1], 1):
        item = (vertex - 1) % problem.pairs + 1
        stack, size = loading[item], problem.sizes[item - 1]
        floor = floors[stack]
        floors[stack] += unit * (size if item == vertex else -size)
        if item == vertex:
            end, lid = route.index(item + problem.pairs), floors[stack]
            boxes.append([(at, floor), (end, floor), (end, lid), (at, lid)])
            numbers = f"size {size:g}, on stack {stack}"
            stops: list[Thing] = [("vertex", item), ("vertex", item + problem.pairs)]
            thing, name = ("item", item), f"item {item}"
            crates.append(Mark(thing, name, numbers, "box", boxes[-1][::2], lights=stops))
            items.append(item)
    fills = [style.CHOSEN if item == chosen else _CRATE for item in items]
    ax.add_collection(PolyCollection(boxes, fc=fills, ec=style.INK, zorder=3), False)
    stamp(
        ax, [np.mean(box, axis=0) for box in boxes], [str(item) for item in items], size=style.LARGE
    )
    names = [
        f"{(v - 1) % problem.pairs + 1}{'−' if v > problem.pairs else '+'}" for v in route[1:-1]
    ]
    below = ax.get_ylim()[0] / 2
    stamp(ax, [(at, below) for at in range(1, len(route) - 1)], names, size=style.SMALL)
    marks.add(ax, crates)
