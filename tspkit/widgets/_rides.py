"""How dial-a-ride trips depend on the longest ride allowed."""

import math

import numpy as np

from tspkit._base.wording import counted
from tspkit._drawing import fleets, maps, style
from tspkit.problems import DARP
from tspkit.routes import check
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._live import solve_live, verdict


class RideTime(Explorer):
    """Drag the longest ride allowed, and see the best trips and each passenger's day."""

    def __init__(self, problem: DARP, *, clock: bool = False) -> None:
        require_drawable(problem, DARP)
        super().__init__(height=410)
        self._problem = problem
        self._clock = clock
        if clock:
            self._canvas.figure.time_text = style.clock_text
        keys = maps.map_keys(problem, with_route=False)
        self._map = self._canvas.map_axes((4, 36, 450, 370), problem, keys)
        self._rows = self._canvas.axes(516, 82, 420, 322)
        style.legend_below(self._rows, fleets.ride_keys(), drop=2.9)
        self._framed = math.nan
        pickups = np.arange(1, problem.pairs + 1)
        longest = float(problem.distance(pickups, pickups + problem.pairs).max()) / problem.speed
        step = math.ceil(longest / 25) if longest >= 5 else longest / 10 or 1
        first = math.ceil(longest / step) - 1  # which is just too short
        limits = {step * count for count in range(first, 3 * first + 4) if count >= 0}
        given = max(map(problem.ride_limit, pickups.tolist()))
        options = [
            (f"{each:.4g}" if each < math.inf else "none", each)
            for each in sorted({*limits, given, math.inf})
        ]
        vehicles = _controls.slider(
            "vehicles", problem.vehicles, 1, max(3, problem.vehicles), width=230
        )
        self._start(
            {
                "limit": _controls.labelled_slider("longest ride", options, given, 560),
                "vehicles": vehicles,
            }
        )

    def _draw(self, limit: float, vehicles: int) -> str:
        problem = self._problem.replace(
            max_ride=limit if limit < math.inf else None, vehicles=vehicles
        )
        result = solve_live(problem, "mip")
        report = check(problem, result.route)
        closing = problem.windows[0, 1]
        end = closing if closing < math.inf else report.makespan
        if end != self._framed:
            fleets.frame_rides(self._rows, problem, end, self._clock)
            self._framed = end
            self._canvas.forget_background()
        maps.draw_vertices(self._map, problem)
        maps.draw_route(self._map, problem, result.route)
        fleets.draw_rides(self._rows, problem, result.route)
        if not result.route:
            return verdict(result)
        stops = {stop.vertex: stop for stop in report.schedule}
        rides = [
            stops[i + problem.pairs].start - stops[i].departure for i in range(1, problem.pairs + 1)
        ]
        return (
            f"{verdict(result)}\n{counted(len(result.trips), 'vehicle')} out. "
            f"The longest ride takes {max(rides):.4g}, and all rides together {sum(rides):.4g}."
        )
