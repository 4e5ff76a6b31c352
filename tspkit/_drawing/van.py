"""The electric van's day: its charge over time, and where it is at one moment."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.path import Path

from tspkit._drawing import style
from tspkit._drawing.embedding import places
from tspkit._drawing.lettering import clipped, stamp
from tspkit.problems import ETSPTW
from tspkit.routes import Stop

_BODY = [(-10, -4), (10, -4), (10, 1), (6, 6), (-10, 6), (-10, -4)]
VAN = Path.make_compound_path(
    Path(_BODY, closed=True), Path.circle((-5, -4.5), 2.6), Path.circle((5, -4.5), 2.6)
)


class Moment(NamedTuple):
    point: tuple[float, float]
    charge: float
    activity: str


def moment(problem: ETSPTW, stops: Sequence[Stop], time: float) -> Moment:
    """Return where the van is at `time`, its charge, and what it is doing."""
    times = [t for stop in stops for t in (stop.arrival, stop.departure)]
    x, y = np.repeat(places(problem)[[stop.vertex for stop in stops]], 2, axis=0).T
    point = float(np.interp(time, times, x)), float(np.interp(time, times, y))
    stop = next((stop for stop in stops if time < stop.departure), stops[-1])
    if time < stop.arrival:
        verb = "driving to"
    elif stop is stops[-1]:
        verb = "back at"
    elif stop is stops[0]:
        verb = "loading at"
    elif stop.vertex in problem.stations:
        verb = "recharging at"
    else:
        verb = "waiting at" if time < stop.start else "serving"
    charge = max(0.0, float(np.interp(time, *charge_curve(problem, stops))))
    place = clipped(problem.name_of(stop.vertex))
    if len(place) <= 2:  # a bare number or letter
        role = "station" if stop.vertex in problem.stations else "customer"
        place = f"{role} {place}" if stop.vertex else "the depot"
    return Moment(point, charge, f"{verb} {place}")


def draw_van(ax: Axes, point: tuple[float, float]) -> None:
    style.markers(
        ax,
        [point],
        s=900,
        marker=VAN,
        c=style.CHOSEN,
        ec=style.INK,
        lw=1.5,
        zorder=7,
        clip_on=False,
    )


def draw_gauge(ax: Axes, charge: float, battery: float) -> None:
    """Draw a battery that fills `ax`, whose limits are 0 and 1."""
    share = charge / battery if battery else 0
    ax.add_artist(Rectangle((0, 0), 0.95 * share, 1, fc=style.PALE_BATTERY))
    ax.add_artist(Rectangle((0, 0), 0.95, 1, fill=False, ec=style.INK, lw=2, clip_on=False))
    ax.add_artist(Rectangle((0.95, 0.3), 0.04, 0.4, fc=style.INK))
    stamp(ax, [(0.475, 0.5)], [f"{charge:.0f} of {battery:g}"], size=13)


def charge_curve(problem: ETSPTW, stops: Sequence[Stop]) -> tuple[list[float], list[float]]:
    """Return the corners of the charge as a function of time."""
    times, charges = [], []
    for stop in stops:
        before, after = stop.charge_in or 0.0, stop.charge_out or 0.0
        full_at = stop.arrival + problem.recharge_time * (after - before)
        times += [stop.arrival, full_at, stop.departure]
        charges += [before, after, after]
    return times, charges


def charge_keys() -> list[Line2D]:
    return [
        style.key("charge", style.BATTERY),
        style.key("recharging starts", style.BATTERY, marker="D", markersize=8),
    ]


def draw_charge(ax: Axes, problem: ETSPTW, stops: Sequence[Stop]) -> None:
    ax.plot(*charge_curve(problem, stops), color=style.BATTERY, lw=2.4)
    plugged = [(s.arrival, s.charge_in or 0.0) for s in stops[1:-1] if s.vertex in problem.stations]
    style.markers(ax, plugged, marker="D", c=style.BATTERY, s=50, clip_on=False)
