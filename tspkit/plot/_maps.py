"""Routes, and solutions of a relaxation, on a map."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from matplotlib.axes import Axes

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._drawing import style
from tspkit._drawing.edges import draw_support, ring, ring_key, support_keys
from tspkit._drawing.embedding import places
from tspkit._drawing.lettering import stamp
from tspkit._drawing.maps import Leg, draw_route, draw_vertices, frame_map, map_keys
from tspkit.plot import _figures
from tspkit.problems import Problem, require_problem
from tspkit.routes import Result


def route(
    problem: Problem,
    route: Iterable[int] | Result = (),
    *,
    ax: Axes | None = None,
    title: str | None = None,
    lengths: bool = False,
) -> Axes:
    """Draw the vertices of `problem`, and a route or a result, with `lengths` on its legs."""
    require_problem(problem)
    if isinstance(route, Result):
        if title is None:
            cost = f"{route.objective} {route.cost:.6g}" if route.route else "no route"
            title = f"{cost} ({route.status})"
        route = route.route
    vertices = validate.integers("route", route, most=problem.n - 1)
    ax = ax or _figures.panels(1, 6.4, 4.8)[0]
    frame_map(ax, problem)
    draw_vertices(ax, problem)
    draw_route(ax, problem, vertices, arrows_at=0.72 if lengths else 0.5, swerve=not lengths)
    if lengths:
        _write_lengths(ax, problem, vertices)
    style.legend_below(ax, map_keys(problem, bool(vertices)))
    style.title(ax, title or "")
    return ax


def routes(
    problem: Problem, titled: Mapping[str, Iterable[int] | Result], *, lengths: bool = False
) -> list[Axes]:
    """Draw several routes of one problem side by side, given as {title: route}."""
    if not titled:
        raise InputError("titled must hold at least one route")
    row = _figures.panels(len(titled), max(9.6, 4 * len(titled)), 4.8 if problem.n > 16 else 4.2)
    for ax, (title, each) in zip(row, titled.items(), strict=True):
        route(problem, each, ax=ax, title=title, lengths=lengths).legend(handles=[]).remove()
    _figures.legend_under(row, map_keys(problem, with_route=True), columns=4)
    return row


def support(
    problem: Problem,
    x: Mapping[Leg, float],
    *,
    marked: Iterable[int] = (),
    title: str = "",
    directed: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """Draw the `x` of a relaxation, with a ring round the `marked` vertices.

    The two directions of an edge are added up, except with `directed` or for a PDTSPMS.
    """
    require_problem(problem)
    validate.leg_values("x", x, problem.n)
    vertices = validate.integers("marked", marked, most=problem.n - 1)
    ax = ax or _figures.panels(1, *((7.6, 5.7) if directed else (6.4, 4.8)))[0]
    frame_map(ax, problem)
    draw_support(ax, problem, x, directed)
    ring(ax, problem, vertices)
    keys = support_keys()
    if vertices:
        keys.append(ring_key("the set S"))
    style.legend_below(ax, keys)
    style.title(ax, title)
    return ax


def _write_lengths(ax: Axes, problem: Problem, vertices: Sequence[int]) -> None:
    legs: dict[frozenset[int], list[str]] = {}
    for a, b in pairwise(vertices):
        legs.setdefault(frozenset((a, b)), []).append(f"{problem.distance(a, b):.3g}")
    middles = [places(problem)[list(ends)].mean(axis=0) for ends in legs]
    style.markers(ax, middles, s=330, c="white", lw=0, zorder=2.5)
    texts = ["/".join(dict.fromkeys(both_ways)) for both_ways in legs.values()]
    stamp(ax, middles, texts, halo=True)
