"""Routes on a map."""

from collections.abc import Iterable, Sequence
from itertools import pairwise, product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.path import Path
from numpy.typing import NDArray

from tspkit._base.arrays import Floats
from tspkit._drawing import marks, style
from tspkit._drawing.embedding import places
from tspkit._drawing.lettering import clipped, stamp
from tspkit._drawing.marks import Mark
from tspkit._drawing.placement import place_names
from tspkit.problems import CVRP, ETSPTW, PDTSPMS, TSP, PickupDelivery, Problem
from tspkit.routes import Fleet, split_trips

Leg = tuple[int, int]

MOST_NAMED = 40
_CLEARANCE = 15  # in points, from a leg to the centre of a vertex that it passes
_SIZES = (0, 5, -5, 10, -10, 16, -16, 24, -24, 34, -34)
# How far a leg bows and how far it winds like an S, in points. The gentlest come first.
_BENDS = np.array(sorted(product(_SIZES, _SIZES), key=lambda bend: abs(bend[0]) + 2 * abs(bend[1])))
SHARES = np.linspace(0, 1, 33)
_ROLES = {  # marker, fill, outline
    "depot": ("s", style.INK, style.INK),
    "start": ("s", style.INK, style.INK),
    "charging depot": ("s", style.BATTERY, style.INK),
    "city": ("o", "white", style.INK),
    "customer": ("o", "white", style.INK),
    "pickup": ("o", "white", style.INK),
    "delivery": ("h", style.GREY, style.INK),
    "end": ("P", style.GREY, style.INK),
    "station": ("D", style.BATTERY, style.BATTERY),
}


def frame_map(ax: Axes, problem: Problem) -> None:
    """Fit the map into `ax`, at one scale in both directions and with room for the names."""
    low, high = places(problem).min(axis=0), places(problem).max(axis=0)
    room = np.array(style.size_in_points(ax))
    margins = np.array([30, 30] if has_short_names(problem) else [80, 44])
    if isinstance(problem, CVRP):
        margins[1] += 20  # for the demands
    if problem.coords is None:
        margins[1] += 36  # for the note
    if isinstance(problem, PickupDelivery):
        margins += 12  # their markers are larger
    units_per_point = ((high - low) / np.maximum(room - margins, 1)).max() or 1
    low, high = ((low + high + side * room * units_per_point) / 2 for side in (-1, 1))
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    ax.set_axis_off()
    if problem.coords is None:
        note = "No real positions: the map is estimated from the distances."
        ax.text(0.5, 0, note, ha="center", va="bottom", size=style.SMALL, transform=ax.transAxes)


def map_keys(problem: Problem, with_route: bool) -> list[Line2D]:
    roles = _roles(problem)
    keys = [
        style.key(role, fill, marker=marker, markeredgecolor=outline, markeredgewidth=1.4)
        for role, (marker, fill, outline) in _ROLES.items()
        if role in roles
    ]
    if with_route:
        label = "trip, a colour each" if isinstance(problem, Fleet) else "route"
        keys.append(style.key(label, style.ROUTE))
    return keys


def draw_vertices(ax: Axes, problem: Problem) -> None:
    roles = np.array(_roles(problem))
    inside = has_short_names(problem)
    area = 420 if inside else min(100, 5000 / problem.n)
    if inside and isinstance(problem, PickupDelivery):
        area = 640  # a sign is wider than a digit
    for role in dict.fromkeys(roles):
        marker, fill, outline = _ROLES[role]
        points = places(problem)[roles == role]
        shapes = style.markers(
            ax, points, s=area, marker=marker, c=fill, ec=outline, lw=1.4, zorder=4
        )
        marks.attach(shapes, (("vertex", v) for v in np.flatnonzero(roles == role)))
    if problem.n > MOST_NAMED:
        return
    radius = area**0.5 / 2 + 4
    marks.add(ax, (_vertex_mark(ax, problem, v, roles[v], radius) for v in range(problem.n)))
    names = [clipped(problem.name_of(vertex)) for vertex in range(problem.n)]
    if inside:
        colours = [style.INK if _ROLES[role][1] == "white" else "white" for role in roles]
        written = stamp(ax, places(problem), names, color=colours)
        if isinstance(problem, CVRP):
            demands = [f"({demand:g})" for demand in problem.demands[1:]]
            below = [(0, -18)] * len(demands)
            stamp(ax, places(problem)[1:], demands, offsets=below, halo=True, size=style.SMALL)
    else:
        room = style.size_in_points(ax)
        points = ax.transLimits.transform(places(problem)) * room
        offsets = place_names(tuple(map(tuple, points)), tuple(names), room)
        written = stamp(ax, places(problem), names, offsets=offsets, halo=True, size=style.SMALL)
    marks.attach(written, (("vertex", v) for v in range(problem.n)))


def _vertex_mark(ax: Axes, problem: Problem, vertex: int, role: str, radius: float) -> Mark:
    name, point = problem.name_of(vertex), places(problem)[vertex]
    facts = [f"{role} at ({point[0]:.5g}, {point[1]:.5g})" if problem.coords is not None else role]
    if (windows := getattr(problem, "windows", None)) is not None and role != "station":
        facts.append(window_text(ax, windows[vertex]))
    if isinstance(problem, CVRP) and vertex:
        facts.append(f"demand {problem.demands[vertex]:g}")
    if isinstance(problem, PDTSPMS) and vertex:
        facts.append(f"size {problem.sizes[(vertex - 1) % problem.pairs]:g}")
    return Mark(("vertex", vertex), name, "\n".join(facts), "dot", point, radius)


def mark_ground(ax: Axes) -> None:
    """Let the reader point at the empty parts of a map."""
    marks.add(ax, [Mark(("map",), "map", "", "area", ax.viewLim.get_points())])


def window_text(ax: Axes, window: Iterable[float]) -> str:
    return "open from {} to {}".format(*(marks.time_text(ax, end) for end in window))


def mark_roads(
    ax: Axes, problem: Problem, roads: Sequence[Leg], paths: Floats, link: str = "→"
) -> None:
    def mark(a: int, b: int, path: Floats) -> Mark:
        name = f"{problem.name_of(a)} {link} {problem.name_of(b)}"
        return Mark(("road", a, b), name, f"length {problem.distance(a, b):.6g}", "line", path)

    marks.add(ax, (mark(*road, path) for road, path in zip(roads, paths, strict=True)))


def draw_route(
    ax: Axes, problem: Problem, vertices: Sequence[int], arrows_at: float = 0.5, swerve: bool = True
) -> None:
    """Draw a route, with a colour for each trip of a fleet."""
    trips = (
        split_trips(list(vertices), problem.end) if isinstance(problem, Fleet) else [list(vertices)]
    )
    for index, trip in enumerate(trips):
        dashed = isinstance(problem, PickupDelivery) and index % 2 == 1  # such trips often cross
        legs = list(pairwise(trip))
        colour = style.vehicle(index)
        draw_arcs(ax, problem, legs, arrows_at, color=colour, dashed=dashed, swerve=swerve)


def draw_arcs(
    ax: Axes,
    problem: Problem,
    arcs: Sequence[Leg],
    arrows_at: float = 0.5,
    *,
    color: str = style.ROUTE,
    weight: float = 1,
    dashed: bool = False,
    swerve: bool = True,
) -> None:
    ends = np.array(arcs, dtype=int).reshape(-1, 2)
    legs = places(problem)[ends]
    apart = (legs[:, 0] != legs[:, 1]).any(axis=1)
    legs = legs[apart]
    few = problem.n <= MOST_NAMED
    sideways = swerves(ax, problem, legs) if swerve else 0 * legs
    paths = along(legs, sideways, SHARES[None]) if sideways.any() else legs
    lines = LineCollection(list(paths), colors=color, lw=weight * (2.6 if few else 1))
    if dashed:
        lines.set_linestyle(style.DASHES)
    ax.add_collection(lines, autolim=False)
    if few and len(legs):
        mark_roads(ax, problem, ends[apart].tolist(), paths)
        # Past the middle, so that a road driven both ways shows two arrows.
        there_and_back = (legs[:, None] == legs[None, :, ::-1]).all(axis=(2, 3)).any(axis=1)
        shares = np.where(there_and_back, max(0.62, arrows_at), arrows_at)[:, None]
        draw_arrows(ax, along(legs, sideways, shares + np.array([-0.02, 0.02])), color, weight)


def draw_arrows(ax: Axes, steps: Floats, color: str, weight: float) -> None:
    """Draw an arrowhead on each short step, which is a pair of points."""
    arrows = style.markers(ax, steps.mean(axis=1), s=weight, c=color, lw=0, zorder=3)
    arrows.set_paths([_arrowhead(complex(*step)) for step in steps[:, 1] - steps[:, 0]])


def along(legs: Floats, sideways: Floats, shares: Floats) -> Floats:
    """Return the points at these shares of each leg, which is bent as `swerves` says."""
    start, end = legs[:, None, 0], legs[:, None, 1]
    bow, wind = sideways[:, None, 0], sideways[:, None, 1]
    t = shares[..., None]
    return start + t * (end - start) + 4 * t * (1 - t) * (bow + 2.6 * (2 * t - 1) * wind)


def swerves(ax: Axes, problem: Problem, legs: Floats, least: float = 0) -> Floats:
    """Return the least bend that takes each leg past the vertices which it does not visit.

    Where none does, return the one that leaves most room. Each leg bows by at least `least`.
    """
    point = np.ptp(ax.get_xlim()) / style.size_in_points(ax)[0]
    steps = legs[:, 1] - legs[:, 0]
    lengths = np.linalg.norm(steps, axis=1, keepdims=True)
    normals = steps[:, ::-1] * (1, -1) / np.where(lengths, lengths, 1)  # a point does not bend
    sideways = np.stack([normals * least * point, 0 * normals], axis=1)
    if not has_short_names(problem):  # the markers are small then
        return sideways
    vertices = places(problem) @ (1, 1j)
    is_end = (legs @ (1, 1j) == vertices[:, None, None]).any(axis=2).T

    def room(leg: NDArray[np.intp], bends: Floats) -> Floats:
        paths = along(legs[leg], bends, SHARES[None]) @ (1, 1j)
        gaps = abs(paths[:, :, None] - vertices).min(axis=1)
        return np.where(is_end[leg], np.inf, gaps).min(axis=1) / point

    allowed = _BENDS[abs(_BENDS[:, 0]) >= least]
    for leg in np.flatnonzero(room(np.arange(len(legs)), sideways) < _CLEARANCE):
        bends = allowed[:, :, None] * normals[leg] * point
        sideways[leg] = bends[room(np.full(len(bends), leg), bends).clip(max=_CLEARANCE).argmax()]
    return sideways


def _arrowhead(direction: complex) -> Path:
    corners = np.array([7, -6 + 5j, -3, -6 - 5j, 7]) * direction / abs(direction)
    return Path(np.column_stack([corners.real, corners.imag]), closed=True)


def _roles(problem: Problem) -> list[str]:
    roles = _roles_on_a_closed_route(problem)
    return ["end" if vertex == problem.end != 0 else role for vertex, role in enumerate(roles)]


def _roles_on_a_closed_route(problem: Problem) -> list[str]:
    if isinstance(problem, TSP):
        return ["start"] + ["city"] * (problem.n - 1)
    if isinstance(problem, PickupDelivery):
        return ["depot"] + ["pickup"] * problem.pairs + ["delivery"] * problem.pairs
    customers = set(problem.customers)
    depot = "charging depot" if isinstance(problem, ETSPTW) and 0 in problem.stations else "depot"
    return [depot] + ["customer" if v in customers else "station" for v in range(1, problem.n)]


def has_short_names(problem: Problem) -> bool:
    """Short names fit inside the markers."""
    return problem.n <= 25 and all(len(problem.name_of(v)) <= 2 for v in range(problem.n))
