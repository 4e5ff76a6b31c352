"""The electric van's day, on the map and against the clock."""

import os
from functools import lru_cache, partial
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from ipywidgets import Widget

from tspkit import balas
from tspkit._base.errors import InputError
from tspkit._base.saving import write_whole
from tspkit._drawing import maps, style, timelines, van
from tspkit._drawing.embedding import places
from tspkit._drawing.lettering import name_rows, room_for_names, stamp, stamp_in_turn
from tspkit._drawing.marks import Thing
from tspkit.problems import ETSPTW
from tspkit.routes import Report, Stop, check
from tspkit.widgets import _controls, _editing
from tspkit.widgets._controls import scale
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._live import solve_live, verdict
from tspkit.widgets._own_solver import VanSolver, judged, own_route
from tspkit.widgets._screen.dials import Dials
from tspkit.widgets._screen.images import gif

_TIME_STEPS = 96
_GIF_MILLISECONDS = 120
_EQUIPMENT = "battery", "recharge_time", "is_partial"  # the controls that change the problem
_HEADLINE = 1.15, 0.5  # beside the gauge


class _Day(NamedTuple):
    route: list[int]
    report: Report
    sentence: str
    is_impossible: bool


class ElectricVan(Explorer):
    """Drag the battery, the recharge time, k, the towns and their windows, and play the day.

    With `clock`, times count minutes after midnight and are shown as the time of day. With your
    own `dominates`, or your own `solver(problem, k)` that returns a route or None, the van drives
    what that finds.
    """

    def __init__(
        self,
        problem: ETSPTW,
        *,
        clock: bool = False,
        dominates: balas.Dominance | None = None,
        solver: VanSolver | None = None,
    ) -> None:
        require_drawable(problem, ETSPTW)
        if dominates is not None and solver is not None:
            raise InputError("give dominates or solver, not both")
        super().__init__(height=440)
        self._original, self._dominates, self._solver = problem, dominates, solver
        self._solved = lru_cache(maxsize=64)(self._solve)
        if clock:
            self._canvas.figure.time_text = style.clock_text
        self._time_text = self._canvas.figure.time_text
        end = timelines.horizon(problem)
        if np.isinf(problem.windows[0, 1]):  # leave room for the way home
            end = 1.5 * max(end, check(problem, solve_live(problem).route).makespan)
        self._moments = np.unique(np.linspace(problem.windows[0, 0], end, _TIME_STEPS + 1))
        self._make_axes(clock)
        self._editor = _editing.MapEditor(problem)
        self._handles = {"time": "scrub", **dict.fromkeys(("window", "opens", "closes"), "slide")}
        self._hint = f"Drag a window, or the time on the chart. {_editing.FIXED_MAP}"
        self._add = _controls.button("Add station", self._add_station)
        self._take = _controls.button("Remove station", self._remove_station)
        self._add.disabled, self._take.disabled = not self._editor.can_move, problem.coords is None
        if self._editor.can_move:
            self._handles |= {"vertex": "drag", "map": "place"}
            self._hint = (
                "Drag a town, a station, a window, or the time on the chart. "
                "A double click on the map adds a station, or removes one."
            )
        self._save = _controls.button("Save GIF", self._save_beside_notebook)
        self._undo = _controls.button("Reset", self._reset)
        controls = self._make_controls(clock)
        if dominates is not None or solver is not None:  # plain labels recharge fully
            controls["is_partial"].disabled = problem.recharge == "full"
        *settings, time = controls.values()
        play = self._player(time, seconds=0.15)
        rows = [settings, [play, time, self._add, self._take, self._undo, self._save]]
        self._start(controls, rows, clock="time", edited=problem, picked=None)
        self._opening |= {name: self._value(name) for name in _EQUIPMENT}

    @property
    def problem(self) -> ETSPTW:
        """The problem as it is shown, with the reader's edits and the sliders' values."""
        return _equipped(self._value("edited"), *map(self._value, _EQUIPMENT))

    def save_gif(self, path: str | os.PathLike[str]) -> None:
        """Save the van's day, with the sliders as they stand, as an animated GIF."""
        day = self._solved(self.problem, self._value("k"))
        if not day.route:
            raise InputError("there is no route to animate with these settings")
        steps = range(len(self._moments))[: np.searchsorted(self._moments, day.report.makespan) + 1]
        draw = partial(self._draw, **self._values(self._dials))
        write_whole(path, gif([self._canvas.image(draw, now) for now in steps], _GIF_MILLISECONDS))

    def _make_controls(self, clock: bool) -> dict[str, Widget]:
        problem, free_k = self._original, _free_k(self._original)
        text = self._time_text if clock else "{:.5g}".format  # more would not fit
        times = [(text(time), time) for time in self._moments.tolist()]
        return {
            "battery": scale("battery", problem.battery, np.arange(6, 31) / 15, 280),
            "recharge_time": scale("recharge time", problem.recharge_time, np.arange(11) / 3, 265),
            "k": _controls.slider("k", free_k, 1, free_k, width=170),
            "is_partial": _controls.tick_box("partial", problem.recharge == "partial"),
            "time": _controls.labelled_slider("time", times, times[len(times) // 3][1], 220),
        }

    def _make_axes(self, clock: bool) -> None:
        problem, canvas, (start, end) = self._original, self._canvas, self._moments[[0, -1]]
        keys = maps.map_keys(problem, with_route=False)
        self._map = canvas.map_axes((2, 30, 440, 372), problem, keys, drop=-0.2)
        self._gauge = canvas.axes(8, 408, 130, 26)
        self._gauge.set(xlim=(0, 1), ylim=(0, 1))
        self._gauge.set_axis_off()
        names = [problem.name_of(vertex) for vertex in (0, *problem.customers)]
        left = 450 + max(70, room_for_names(names))
        self._rows = canvas.axes(left, 182, 935 - left, 222)
        timelines.frame_rows(self._rows, problem, len(names), end, clock)
        self._rows.set_xlabel("")
        self._rows.tick_params(labelbottom=False)
        self._charge = canvas.axes(left, 58, 935 - left, 108)
        style.time_frame(self._charge, start, end, clock, "charge")
        self._charge.set(xlabel="", yticks=[])
        self._charge.yaxis.labelpad = 32
        keys = [*timelines.schedule_keys(), van.charge_keys()[0]]
        canvas.figure.legend(
            handles=keys, loc="lower right", borderaxespad=0, ncols=4, frameon=False,
            fontsize=style.NORMAL, columnspacing=1.1, handletextpad=0.4, handlelength=1.5,
        )  # fmt: skip

    def _solve(self, problem: ETSPTW, k: int) -> _Day:
        result = solve_live(problem, k=k)
        route, sentence, whose = result.route, verdict(result), ""
        if self._solver is not None:
            route, whose = own_route(self._solver, problem, k), "Your solver"
        elif self._dominates is not None:
            own = solve_live(problem, k=k, dominates=self._dominates)
            route, whose = own.route, "Your rule"
            if own.message.startswith("the time limit"):
                return _Day([], check(problem, []), f"With your rule, {own.message}.", False)
        report = check(problem, route)
        if whose:
            sentence = judged(whose, report.distance if route else None, result)
        return _Day(route, report, sentence, result.status == "infeasible")

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        k, was_free = dials["k"], dials["k"].value == dials["k"].max
        k.limit(_free_k(dials["edited"].value))
        if was_free:  # an edit must not bring in a restriction
            k.value = k.max

    def _draw(self, k: int, picked: int | None, **equipment: Any) -> str:
        problem = _equipped(**equipment)
        route, report, sentence, is_impossible = self._solved(problem, k)
        order, stops, moments = balas.window_order(problem), report.schedule, self._moments
        maps.draw_vertices(self._map, problem)
        if self._editor.can_move:
            maps.mark_ground(self._map)
        if picked is not None:
            look = {"fc": "none", "ec": style.INK, "lw": 2, "zorder": 3.6}
            style.markers(self._map, places(problem)[picked], s=1100, **look)
        timelines.draw_windows(self._rows, problem, order)
        timelines.draw_handles(self._rows, problem, order)
        name_rows(self._rows, [problem.name_of(city) for city in order])
        if not route:
            words = "no route exists" if is_impossible else "no route found"
            stamp_in_turn(self._gauge, _HEADLINE, [words] * len(moments), style.LARGE, False)
            return sentence

        maps.draw_route(self._map, problem, route, swerve=False)  # the van drives straight
        van.draw_van(self._map, problem, stops, moments)
        van.draw_gauge(self._gauge, problem, stops, moments)
        timelines.draw_progress(self._rows, problem, order, stops)
        self._charge.set_ylim(0, 1.05 * problem.battery or 1)
        levels = [(self._charge.get_xlim()[0], level) for level in (0, problem.battery)]
        stamp(self._charge, levels, ["0", f"{problem.battery:.4g}"], offsets=[(-8, 0), (-16, 0)])
        van.draw_charge(self._charge, problem, stops)
        for ax in self._rows, self._charge:
            van.draw_present(ax, moments)
        headlines = [
            f"distance {report.distance:.6g}   |   "
            f"time {self._time_text(time)}, {van.activity(problem, stops, time)}"
            for time in moments.tolist()
        ]
        stamp_in_turn(self._gauge, _HEADLINE, headlines, style.LARGE, centred=False)
        plugged = [_recharge_text(problem, s) for s in stops[1:-1] if s.vertex in problem.stations]
        recharges = f"Recharges at {', '.join(plugged)}." if plugged else "No recharging is needed."
        return f"{sentence} Back at {self._time_text(report.makespan)}.\n{recharges}"

    def _handles_of(self, thing: Thing, **values: Any) -> str:
        is_station = thing[0] == "vertex" and thing[1] in values["edited"].stations
        extra = " pick remove" if is_station and not self._take.disabled else ""
        return self._handles.get(thing[0], "") + extra

    def _drag(self, thing: Thing, x: float, y: float) -> None:
        (part, vertex), problem = thing, self._value("edited")
        if part == "vertex":
            self._set(edited=self._editor.moved(problem, vertex, (x, y)))
        else:
            windows, day = problem.windows.copy(), (self._moments[0], self._moments[-1])
            windows[vertex] = _editing.dragged_window(windows[vertex], part, x, day)
            self._set(edited=problem.replace(windows=windows))

    def _pick(self, _: str, station: int) -> None:
        self._set(picked=None if station == self._value("picked") else station)

    def _place(self, _: Thing, x: float, y: float) -> None:
        problem = self._editor.with_station(self._value("edited"), (x, y))
        require_drawable(problem, ETSPTW)
        self._set(edited=problem, picked=problem.n - 1)

    def _remove(self, _: str, station: int) -> None:
        self._set(edited=_editing.without_station(self._value("edited"), station), picked=None)

    def _add_station(self) -> None:
        with self._refusals_shown():
            self._place(("map",), *_editing.emptiest_spot(self._value("edited")))

    def _remove_station(self) -> None:
        if self._value("picked") is None:
            self._say("First click the station that is to go.")
        else:
            self._remove("vertex", self._value("picked"))

    def _save_beside_notebook(self) -> None:
        paths = (Path(f"van-{n}.gif") for n in count(1))
        path = next(each for each in paths if not each.exists())
        self._say("Drawing the frames…")
        try:
            self.save_gif(path)
            self._say(f"Saved as {path}, beside this notebook.")
        except InputError as error:
            self._say(f"Nothing was saved: {error}.")


def _equipped(edited: ETSPTW, battery: float, recharge_time: float, is_partial: bool) -> ETSPTW:
    recharge = "partial" if is_partial else "full"
    return edited.replace(battery=battery, recharge_time=recharge_time, recharge=recharge)


@lru_cache(maxsize=8)
def _free_k(problem: ETSPTW) -> int:
    """Return the k from which on the windows alone restrict the order."""
    return max(balas.window_k(problem, balas.window_order(problem)))


def _recharge_text(problem: ETSPTW, stop: Stop) -> str:
    charges = f"{max(stop.charge_in or 0, 0):.0f} left"
    if problem.recharge == "partial":
        charges += f", filled to {stop.charge_out:.0f}"
    return f"{problem.name_of(stop.vertex)} ({charges})"
