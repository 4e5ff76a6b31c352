"""Edges without a direction on a map, and the solution of a linear relaxation."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from tspkit import _validate as validate
from tspkit._validate import Floats
from tspkit.plot import _maps
from tspkit.plot import _style as style
from tspkit.plot._lettering import stamp
from tspkit.problems import Problem

Edge = tuple[int, int]

DASHES = (0, (2, 1.2))
_WHOLE: dict[str, Any] = {"color": style.ROUTE}
_HALF: dict[str, Any] = {"color": style.AMBER, "ls": DASHES}
_OTHER: dict[str, Any] = {"color": style.PURPLE, "ls": (0, (1, 1))}


def support(
    problem: Problem, x: Mapping[Edge, float], *, title: str = "", ax: Axes | None = None
) -> Axes:
    """Draw the `x` of a relaxation. The two directions of an edge are added up."""
    _maps.require_coords(problem)
    validate.leg_values("x", x, problem.n)
    ax = ax or style.panels(1, 6.4, 4.8)[0]
    _maps.frame_map(ax, problem)
    draw_support(ax, problem, x)
    style.legend_below(ax, support_keys())
    style.title(ax, title)
    return ax


def support_keys() -> list[Line2D]:
    return [style.key("x = 1", **_WHOLE), style.key("x = ½", **_HALF), style.key("other", **_OTHER)]


def draw_support(ax: Axes, problem: Problem, x: Mapping[Edge, float]) -> None:
    uses = {(min(leg), max(leg)): round(use + x.get(leg[::-1], 0), 6) for leg, use in x.items()}
    for value, look in (1, _WHOLE), (0.5, _HALF):
        draw_edges(ax, problem, [edge for edge, use in uses.items() if use == value], **look)
    others = [edge for edge, use in uses.items() if use not in (0, 0.5, 1)]
    middles = draw_edges(ax, problem, others, **_OTHER)
    if problem.n <= _maps.MOST_NAMED:
        stamp(ax, middles, [f"{uses[edge]:.3g}" for edge in others], halo=True, size=style.SMALL)
    _maps.draw_vertices(ax, problem)


def draw_edges(
    ax: Axes, problem: Problem, edges: Sequence[Edge], bend: float = 0, **look: Any
) -> Floats:
    """Draw lines round other vertices, bent by at least `bend` points. Return their middles."""
    assert problem.coords is not None
    legs = problem.coords[np.array(edges, dtype=int).reshape(-1, 2)]
    sideways, apart = np.zeros((len(legs), 2)), (legs[:, 0] != legs[:, 1]).any(axis=1)
    sideways[apart] = _maps.swerves(ax, problem, legs[apart], bend)
    paths = _maps.along(legs, sideways, _maps.SHARES[None])
    width = 2.6 if problem.n <= _maps.MOST_NAMED else 1.2
    ax.add_collection(LineCollection(list(paths), **({"lw": width} | look)), autolim=False)
    return paths[:, len(_maps.SHARES) // 2]


def ring(ax: Axes, problem: Problem, vertices: Iterable[int], marker: Any = "o") -> None:
    assert problem.coords is not None
    points = problem.coords[list(vertices)]
    look = {"c": style.CHOSEN, "ec": style.INK, "lw": 1, "zorder": 3.5, "clip_on": False}
    style.markers(ax, points, s=1000, marker=marker, **look)


def ring_key(label: str) -> Line2D:
    return style.key(label, style.CHOSEN, marker="o", markeredgecolor=style.INK, markersize=13)
