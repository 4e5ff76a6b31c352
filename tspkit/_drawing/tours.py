"""The steps of double tree and of Christofides' algorithm."""

from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from tspkit._drawing import maps, style
from tspkit._drawing.edges import draw_edges, ring_key
from tspkit.approx import Steps
from tspkit.problems import TSP

ADDED, SHORTCUT = style.AMBER, style.PURPLE


def lengths(problem: TSP, steps: Steps) -> dict[str, float]:
    added = sum(float(problem.distance(*edge)) for edge in steps.added)
    return {"tree": steps.bound, "Euler tour": steps.bound + added, "tour": steps.cost}


def tour_keys(ringed: str) -> list[Line2D]:
    return [
        style.key("tree", style.INK),
        ring_key(ringed),
        style.key("added", ADDED, ls=style.DASHES),
        style.key("tour", style.ROUTE),
        style.key("shortcut", SHORTCUT, lw=5),
    ]


def draw_tree(ax: Axes, problem: TSP, steps: Steps, faint: bool = False) -> None:
    draw_edges(ax, problem, steps.tree, color=style.FAINT if faint else style.INK, zorder=1)


def draw_added(ax: Axes, problem: TSP, steps: Steps, faint: bool = False) -> None:
    color = style.FAINT if faint else ADDED
    draw_edges(ax, problem, steps.added, bend=8, color=color, ls=style.DASHES, zorder=1)


def draw_tour(ax: Axes, problem: TSP, steps: Steps, route: list[int]) -> None:
    legs = list(pairwise(route))
    shortcuts = [leg for leg in legs if leg in steps.shortcuts]
    maps.draw_arcs(ax, problem, [leg for leg in legs if leg not in shortcuts])
    maps.draw_arcs(ax, problem, shortcuts, color=SHORTCUT, weight=1.8)
