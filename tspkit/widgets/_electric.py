"""The electric van's day, on the map and against the clock."""

import os
from collections.abc import Iterable
from functools import lru_cache, partial
from itertools import count
from pathlib import Path

import numpy as np
from ipywidgets import Widget

from tspkit import balas
from tspkit._base.errors import InputError
from tspkit._base.saving import write_whole
from tspkit._drawing import maps, style, timelines, van
from tspkit._drawing.lettering import name_rows, room_for_names, stamp, text_size
from tspkit.problems import ETSPTW
from tspkit.routes import Report, Result, Stop, check
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._images import gif
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._live import solve_live, verdict

_TIME_STEPS = 96
_GIF_MILLISECONDS = 120


class ElectricVan(Explorer):
    """Drag the battery, the recharge time and k, and play the van's day.

    With `clock`, times count minutes after midnight and are shown as the time of day.
    """

    def __init__(self, problem: ETSPTW, *, clock: bool = False) -> None:
        require_drawable(problem, ETSPTW)
        super().__init__(height=440)
        self._problem = problem
        self._solved = lru_cache(maxsize=256)(self._solve)
        self._time_text = style.clock_text if clock else "{:.6g}".format
        self._order = balas.window_order(problem)
        self._start_time = problem.windows[0, 0]
        self._end_time = timelines.horizon(problem)
        if np.isinf(problem.windows[0, 1]):  # leave room for the way home
            self._end_time = 1.5 * max(
                self._end_time, check(problem, solve_live(problem).route).makespan
            )
        controls = self._make_controls()
        self._make_axes(clock)
        self._play = _controls.Play(controls["time"], pause=0.06)
        self._save = _controls.button("Save GIF", self._save_beside_notebook, 110)
        *settings, is_partial, time = controls.values()
        self._start(controls, [settings, [is_partial, time, self._play, self._save]])

    def save_gif(self, path: str | os.PathLike[str]) -> None:
        """Save the van's day, with the sliders as they stand, as an animated GIF."""
        write_whole(path, self._gif())

    def _make_controls(self) -> dict[str, Widget]:
        def scale(label: str, given: float, factors: Iterable[float], width: int) -> Widget:
            values = {float(f"{(given or 1) * factor:.3g}") for factor in factors if factor != 1}
            options = [(f"{value:.4g}", value) for value in sorted(values | {given})]
            return _controls.labelled_slider(label, options, given, width)

        problem = self._problem
        free_k = max(balas.window_k(problem, self._order))
        times = np.unique(np.linspace(self._start_time, self._end_time, _TIME_STEPS + 1)).tolist()
        moments = [(self._time_text(time), time) for time in times]
        return {
            "battery": scale("battery", problem.battery, np.arange(6, 31) / 15, 300),
            "recharge_time": scale("recharge time", problem.recharge_time, np.arange(11) / 3, 300),
            "k": _controls.slider("k", free_k, 1, free_k, width=200),
            "is_partial": _controls.tick_box("partial", problem.recharge == "partial"),
            "time": _controls.labelled_slider("time", moments, times[len(times) // 3], 480),
        }

    def _make_axes(self, clock: bool) -> None:
        problem, canvas = self._problem, self._canvas
        keys = maps.map_keys(problem, with_route=False)
        self._map = canvas.map_axes((2, 30, 440, 372), problem, keys, drop=-0.2)
        self._gauge = canvas.axes(8, 408, 130, 26)
        self._gauge.set(xlim=(0, 1), ylim=(0, 1))
        self._gauge.set_axis_off()
        left = 450 + max(70, room_for_names([problem.name_of(v) for v in self._order]))
        self._rows = canvas.axes(left, 182, 935 - left, 222)
        timelines.frame_rows(self._rows, problem, len(self._order), self._end_time, clock)
        self._rows.set_xlabel("")
        self._rows.tick_params(labelbottom=False)
        self._charge = canvas.axes(left, 58, 935 - left, 108)
        style.time_frame(self._charge, self._start_time, self._end_time, clock, "charge")
        self._charge.set(xlabel="", yticks=[])
        self._charge.yaxis.labelpad = 32
        keys = [*timelines.schedule_keys(), van.charge_keys()[0]]
        canvas.figure.legend(
            handles=keys, loc="lower right", borderaxespad=0, ncols=4, frameon=False,
            fontsize=style.NORMAL, columnspacing=1.1, handletextpad=0.4, handlelength=1.5,
        )  # fmt: skip

    def _solve(
        self, battery: float, recharge_time: float, k: int, is_partial: bool
    ) -> tuple[ETSPTW, Result, Report]:
        recharge = "partial" if is_partial else "full"
        problem = self._problem.replace(
            battery=battery, recharge_time=recharge_time, recharge=recharge
        )
        result = solve_live(problem, k=k)
        return problem, result, check(problem, result.route)

    def _draw(
        self, battery: float, recharge_time: float, k: int, is_partial: bool, time: float
    ) -> str:
        problem, result, report = self._solved(battery, recharge_time, k, is_partial)
        maps.draw_vertices(self._map, problem)
        timelines.draw_windows(self._rows, problem, self._order)
        name_rows(self._rows, [problem.name_of(city) for city in self._order])
        if not result.route:
            self._headline("no route exists" if result.status == "infeasible" else "no route found")
            return verdict(result)

        now = van.moment(problem, report.schedule, time)
        maps.draw_route(self._map, problem, result.route, swerve=False)  # the van drives straight
        van.draw_van(self._map, now.point)
        van.draw_gauge(self._gauge, now.charge, battery)
        timelines.draw_progress(self._rows, problem, self._order, report.schedule)
        self._charge.set_ylim(0, 1.05 * battery or 1)
        marks = [(self._charge.get_xlim()[0], level) for level in (0, battery)]
        stamp(self._charge, marks, ["0", f"{battery:.4g}"], offsets=[(-8, 0), (-16, 0)])
        van.draw_charge(self._charge, problem, report.schedule)
        for ax in self._rows, self._charge:
            ax.plot([time, time], ax.get_ylim(), color=style.INK, lw=1.2)
        self._headline(
            f"distance {result.cost:.6g}   |   time {self._time_text(time)}, {now.activity}"
        )
        stops = [
            _recharge_text(problem, stop)
            for stop in report.schedule[1:-1]
            if stop.vertex in problem.stations
        ]
        recharges = f"Recharges at {', '.join(stops)}." if stops else "No recharging is needed."
        return f"{verdict(result)} Back at {self._time_text(report.makespan)}.\n{recharges}"

    def _headline(self, text: str) -> None:
        offset = 14 + text_size(text, style.LARGE)[0] / 2
        stamp(self._gauge, [(1, 0.5)], [text], size=style.LARGE, offsets=[(offset, 0)])

    def _gif(self) -> bytes:
        settings = self._values()
        del settings["time"]
        _, result, report = self._solved(**settings)
        if not result.route:
            raise InputError("there is no route to animate with these settings")
        times = [time for _, time in self.controls["time"].options]
        times = times[: np.searchsorted(times, report.makespan) + 1]
        frames = [self._canvas.render(partial(self._draw, **settings, time=t))[0] for t in times]
        return gif(frames, _GIF_MILLISECONDS)

    def _save_beside_notebook(self) -> None:
        paths = (Path(f"van-{n}.gif") for n in count(1))
        path = next(each for each in paths if not each.exists())
        self._say("Drawing the frames…")
        try:
            self.save_gif(path)
            self._say(f"Saved as {path}, beside this notebook.")
        except InputError as error:
            self._say(f"Nothing was saved: {error}.")


def _recharge_text(problem: ETSPTW, stop: Stop) -> str:
    charges = f"{max(stop.charge_in or 0, 0):.0f} left"
    if problem.recharge == "partial":
        charges += f", filled to {stop.charge_out:.0f}"
    return f"{problem.name_of(stop.vertex)} ({charges})"
