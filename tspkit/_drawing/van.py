"""The electric van's day: its charge over time, and where it is at one moment."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.path import Path

from tspkit._base.arrays import Floats
from tspkit._drawing import marks, style
from tspkit._drawing.embedding import places
from tspkit._drawing.lettering import clipped, stamp_in_turn
from tspkit._drawing.maps import has_short_names
from tspkit._drawing.marks import Mark
from tspkit._drawing.motion import moving
from tspkit._drawing.style import Look
from tspkit.problems import ETSPTW
from tspkit.routes import Stop

_BODY = [(-10, -4), (10, -4), (10, 1), (6, 6), (-10, 6), (-10, -4)]
VAN = Path.make_compound_path(
    Path(_BODY, closed=True), Path.circle((-5, -4.5), 2.6), Path.circle((5, -4.5), 2.6)
)


def activity(problem: ETSPTW, stops: Sequence[Stop], time: float) -> str:
    """Return what the van is doing at `time`."""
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
    place = clipped(problem.name_of(stop.vertex))
    if len(place) <= 2:  # a bare number or letter
        role = "station" if stop.vertex in problem.stations else "customer"
        place = f"{role} {place}" if stop.vertex else "the depot"
    return f"{verb} {place}"


def draw_van(ax: Axes, problem: ETSPTW, stops: Sequence[Stop], moments: Floats) -> None:
    """`moments` has the time at each step of the slider. The van drives under the names."""
    times = np.array([(stop.arrival, stop.departure) for stop in stops]).ravel()
    points = np.repeat(places(problem)[[stop.vertex for stop in stops]], 2, axis=0)
    # A name inside a marker needs that marker behind it, so there the van shows round the marker.
    area, zorder = (2000, 3.5) if has_short_names(problem) else (700, 4.5)
    with moving(ax, track=np.column_stack([_steps(times, moments), points])):
        look: Look = {"c": style.CHOSEN, "ec": style.INK, "lw": 1.5, "clip_on": False}
        style.markers(ax, points[0], s=area, marker=VAN, zorder=zorder, **look)
        battery = f"battery {problem.battery:g}"
        marks.add(ax, [Mark(("van",), "van", battery, "dot", points[0], area**0.5 / 2)])


def draw_gauge(ax: Axes, problem: ETSPTW, stops: Sequence[Stop], moments: Floats) -> None:
    """Draw a battery that fills `ax`, whose limits are 0 and 1."""
    times, charges = charge_curve(problem, stops)
    ends = 0.95 * np.divide(charges, problem.battery or 1)
    track = np.column_stack([_steps(np.array(times), moments), ends, 0 * ends])
    with moving(ax, track=track):  # it slides out to the left, where the axes cut it off
        ax.add_artist(Rectangle((ends[0] - 1, 0), 1, 1, fc=style.PALE_BATTERY))
    ax.add_artist(Rectangle((0, 0), 0.95, 1, fill=False, ec=style.INK, lw=2, clip_on=False))
    ax.add_artist(Rectangle((0.95, 0.3), 0.04, 0.4, fc=style.INK))
    levels = np.interp(moments, times, charges).clip(min=0)
    stamp_in_turn(ax, (0.475, 0.5), [f"{level:.0f} of {problem.battery:g}" for level in levels], 13)


def draw_present(ax: Axes, moments: Floats) -> None:
    """Draw a line at the present time, which the reader can take hold of anywhere in `ax`."""
    first, last = moments[0], moments[-1]
    low, high = ax.get_ylim()
    with moving(ax, track=[(0, first, low), (len(moments) - 1, last, low)]):
        ax.plot([first, first], [low, high], color=style.INK, lw=1.2)
    marks.add(ax, [Mark(("time",), "present time", "", "area", [(first, low), (last, high)])])


def _steps(times: Floats, moments: Floats) -> Floats:
    """Return times as positions of the slider, also where they lie past its end."""
    return (times - moments[0]) / (np.ptp(moments) or 1) * (len(moments) - 1)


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
    plugged = [stop for stop in stops[1:-1] if stop.vertex in problem.stations]
    points = [(stop.arrival, stop.charge_in or 0.0) for stop in plugged]
    style.markers(ax, points, marker="D", c=style.BATTERY, s=50, clip_on=False)
    marks.add(ax, (_recharge_mark(ax, problem, stop) for stop in plugged))


def _recharge_mark(ax: Axes, problem: ETSPTW, stop: Stop) -> Mark:
    left, when = max(stop.charge_in or 0, 0), marks.time_text(ax, stop.arrival)
    return Mark(
        ("recharge", stop.vertex, when),
        f"recharging at {problem.name_of(stop.vertex)}",
        f"at {when}, from {left:.4g} to {stop.charge_out:.4g}",
        "dot",
        (stop.arrival, left),
        radius=8,
        lights=[("vertex", stop.vertex)],
    )
