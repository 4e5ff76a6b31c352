"""Edges without a direction on a map, and the solution of a linear relaxation."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.path import Path

from tspkit._base.arrays import Floats
from tspkit._drawing import maps, marks, style
from tspkit._drawing.embedding import places
from tspkit._drawing.lettering import stamp
from tspkit._drawing.maps import Leg
from tspkit._drawing.style import Look
from tspkit.problems import PDTSPMS, Problem

_WHOLE: Look = {"color": style.ROUTE}
_HALF: Look = {"color": style.AMBER, "ls": style.DASHES}
_OTHER: Look = {"color": style.PURPLE, "ls": (0, (1, 1))}


def support_keys() -> list[Line2D]:
    return [style.key("x = 1", **_WHOLE), style.key("x = ½", **_HALF), style.key("other", **_OTHER)]


def draw_support(
    ax: Axes, problem: Problem, x: Mapping[Leg, float], directed: bool = False
) -> None:
    if directed or isinstance(problem, PDTSPMS):
        _draw_directed_support(ax, problem, x)
    else:
        _draw_undirected_support(ax, problem, x)
    maps.draw_vertices(ax, problem)


def _draw_undirected_support(ax: Axes, problem: Problem, x: Mapping[Leg, float]) -> None:
    uses = {(min(leg), max(leg)): round(use + x.get(leg[::-1], 0), 6) for leg, use in x.items()}
    for value, look in (1, _WHOLE), (0.5, _HALF):
        draw_edges(ax, problem, [edge for edge, use in uses.items() if use == value], **look)
    marks.remark(ax, ((("road", *edge), f"x = {use:.3g}") for edge, use in uses.items()))
    others = [edge for edge, use in uses.items() if use not in (0, 0.5, 1)]
    middles = draw_edges(ax, problem, others, **_OTHER)
    if problem.n <= maps.MOST_NAMED:
        stamp(ax, middles, [f"{uses[edge]:.3g}" for edge in others], halo=True, size=style.SMALL)


def _draw_directed_support(ax: Axes, problem: Problem, x: Mapping[Leg, float]) -> None:
    apart = [
        arc for arc, use in x.items() if use and np.diff(places(problem)[[*arc]], axis=0).any()
    ]
    groups: dict[tuple[float, bool], list[Leg]] = {}
    for arc in apart:
        groups.setdefault((round(x[arc], 6), arc[::-1] in apart), []).append(arc)
    for (use, is_two_way), arcs in groups.items():
        look = {1: _WHOLE, 0.5: _HALF}.get(use, _OTHER)
        legs = places(problem)[np.array(arcs)]
        sideways = maps.swerves(ax, problem, legs, 10 if is_two_way else 0)
        paths = maps.along(legs, sideways, maps.SHARES[None])
        ax.add_collection(LineCollection(list(paths), lw=0.6 + 3 * use, **look), autolim=False)
        maps.mark_roads(ax, problem, arcs, paths)
        marks.remark(ax, ((("road", *arc), f"x = {use:.3g}") for arc in arcs))
        maps.draw_arrows(ax, paths[:, 20:23:2], look["color"], 0.3 + use)
        if look is _OTHER and (use > 0.5 or len(x) <= 1.5 * problem.n):  # more would overlap
            stamp(ax, paths[:, 12], [f"{use:.2f}"] * len(arcs), halo=True, size=style.SMALL)


def draw_edges(
    ax: Axes, problem: Problem, edges: Sequence[Leg], bend: float = 0, **look: Any
) -> Floats:
    """Draw roads that have no direction. Return their middles."""
    paths = draw_lines(ax, problem, edges, bend, **look)
    maps.mark_roads(ax, problem, edges, paths, link="–")
    return paths[:, len(maps.SHARES) // 2]


def draw_lines(
    ax: Axes, problem: Problem, edges: Sequence[Leg], bend: float = 0, **look: Any
) -> Floats:
    """Draw lines round other vertices, bent by at least `bend` points. Return their points."""
    legs = places(problem)[np.array(edges, dtype=int).reshape(-1, 2)]
    paths = maps.along(legs, maps.swerves(ax, problem, legs, bend), maps.SHARES[None])
    width = 2.6 if problem.n <= maps.MOST_NAMED else 1.2
    ax.add_collection(LineCollection(list(paths), **({"lw": width} | look)), autolim=False)
    return paths


def ring(ax: Axes, problem: Problem, vertices: Iterable[int], marker: str | Path = "o") -> None:
    points = places(problem)[list(vertices)]
    look = {"c": style.CHOSEN, "ec": style.INK, "lw": 1, "zorder": 3.5, "clip_on": False}
    area = 1400 if isinstance(problem, PDTSPMS) else 1000
    style.markers(ax, points, s=area, marker=marker, **look)


def ring_key(label: str) -> Line2D:
    return style.key(label, style.CHOSEN, marker="o", markeredgecolor=style.INK, markersize=13)
