"""The steps of double tree and of Christofides' algorithm."""

from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from tspkit._base.errors import InputError
from tspkit.plot import _maps
from tspkit.plot import _style as style
from tspkit.plot._edges import DASHES, draw_edges, ring, ring_key
from tspkit.problems import TSP, require_problem

ADDED, SHORTCUT = style.AMBER, style.PURPLE


def tour_steps(problem: TSP, steps: Any) -> list[Axes]:
    """Draw what `tspkit.approx` returns: the tree, the edges added to it, and the tour."""
    require_problem(problem)
    if len(getattr(steps, "route", ())) != problem.n + 1 or not hasattr(steps, "euler_tour"):
        raise InputError("steps must come from approx.double_tree or christofides, on this problem")
    row = tree, even, tour = style.panels(3, 10.5, 3.7)
    for ax in row:
        _maps.frame_map(ax, problem)
        _maps.draw_vertices(ax, problem)
    draw_tree(tree, problem, steps)
    ring(tree, problem, steps.odd)
    draw_tree(even, problem, steps)
    draw_added(even, problem, steps)
    draw_tour(tour, problem, steps, steps.route)
    for ax, (name, length) in zip(row, lengths(problem, steps).items(), strict=True):
        style.title(ax, f"{name}: {length:.5g}")
    tree.figure.legend(
        handles=tour_keys("odd degree"),
        loc="lower center",
        ncols=5,
        frameon=False,
        fontsize=style.NORMAL,
    )
    return row


def lengths(problem: TSP, steps: Any) -> dict[str, float]:
    added = sum(float(problem.distance(*edge)) for edge in steps.added)
    return {"tree": steps.bound, "Euler tour": steps.bound + added, "tour": steps.cost}


def tour_keys(ringed: str) -> list[Line2D]:
    return [
        style.key("tree", style.INK),
        ring_key(ringed),
        style.key("added", ADDED, ls=DASHES),
        style.key("tour", style.ROUTE),
        style.key("shortcut", SHORTCUT, lw=5),
    ]


def draw_tree(ax: Axes, problem: TSP, steps: Any, faint: bool = False) -> None:
    draw_edges(ax, problem, steps.tree, color=style.FAINT if faint else style.INK, zorder=1)


def draw_added(ax: Axes, problem: TSP, steps: Any, faint: bool = False) -> None:
    color = style.FAINT if faint else ADDED
    draw_edges(ax, problem, steps.added, bend=8, color=color, ls=DASHES, zorder=1)


def draw_tour(ax: Axes, problem: TSP, steps: Any, route: list[int]) -> None:
    legs = list(pairwise(route))
    shortcuts = [leg for leg in legs if leg in steps.shortcuts]
    _maps.draw_arcs(ax, problem, [leg for leg in legs if leg not in shortcuts])
    _maps.draw_arcs(ax, problem, shortcuts, color=SHORTCUT, weight=1.8)
