"""A truck with stacks: driven along its best route, or loaded by hand."""

import math
from collections.abc import Iterable
from functools import cache
from itertools import pairwise

import numpy as np

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._drawing import maps, marks, style, trucks
from tspkit._drawing.embedding import places
from tspkit._drawing.marks import Mark, Thing
from tspkit._drawing.motion import moving
from tspkit.problems import PDTSPMS, require_problem
from tspkit.routes import Report, Result, Stop, check
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._live import solve_live, verdict

_MOST_REQUESTS = 10
_MOST_STACKS = 4
_FRAMES_PER_LEG = 4


def _require_few_requests(problem: PDTSPMS) -> None:
    require_problem(problem, PDTSPMS)
    if not 1 <= problem.pairs <= _MOST_REQUESTS:
        raise InputError(f"this widget takes 1 to {_MOST_REQUESTS} requests")


class StackedTruck(Explorer):
    """Choose the stacks and their capacity, and watch the truck drive its best route."""

    def __init__(self, problem: PDTSPMS) -> None:
        _require_few_requests(problem)
        require_drawable(problem, PDTSPMS)
        super().__init__(height=400)
        self._problem = problem
        self._plan = cache(self._solve)
        truck = style.key("truck", style.CHOSEN, marker="D", markeredgecolor=style.INK)
        keys = [*maps.map_keys(problem, with_route=True), truck]
        self._map = self._canvas.map_axes((4, 36, 610, 360), problem, keys)
        self._hold = self._canvas.axes(680, 60, 270, 304)
        self._framed = (0, 0.0)
        style.legend_below(self._hold, trucks.crate_keys(with_trouble=False), drop=1.6)
        style.title(self._hold, "door")
        chosen = min(problem.stacks, problem.pairs)
        stacks = _controls.slider("stacks", chosen, 1, max(_MOST_STACKS, chosen), width=280)
        capacity = _controls.labelled_slider("capacity", self._capacities(), problem.capacity, 500)
        frames = _FRAMES_PER_LEG * problem.n
        time = _controls.slider("time", _FRAMES_PER_LEG * problem.pairs, 0, frames, width=620)
        self._start(
            {"stacks": stacks, "capacity": capacity, "time": time},
            [[stacks, capacity], [self._player(time, seconds=0.3), time]],
            clock="time",
        )

    def _capacities(self) -> list[tuple[str, float]]:
        """From too small for the largest item to large enough for all."""
        largest, total = self._problem.sizes.max() or 1, self._problem.sizes.sum()
        step = math.ceil(max(total, 1) / 30) if largest >= 1 else largest / 4
        values = {*np.arange(largest - step, total + step / 2, step).tolist(), math.inf}
        values = {round(each, 9) for each in values if each > 1e-6} | {self._problem.capacity}
        return [("any" if each == math.inf else f"{each:.4g}", each) for each in sorted(values)]

    def _solve(self, stacks: int, capacity: float) -> tuple[Result, Report]:
        result = solve_live(self._problem.replace(stacks=stacks, capacity=capacity), "dp")
        return result, check(result.problem, result.route, result.loading)

    def _draw(self, stacks: int, capacity: float) -> str | list[str]:
        problem = self._problem.replace(stacks=stacks, capacity=capacity)
        result, report = self._plan(stacks, capacity)
        self._frame_hold(min(stacks, problem.pairs), trucks.tallest(problem, report))
        maps.draw_vertices(self._map, problem)
        if not result.route:
            trucks.draw_trucks(self._hold, problem, [((), 0, ())], width=1)
            return verdict(result)
        legs = list(pairwise(result.route))
        maps.draw_arcs(self._map, problem, legs, color=style.PALE_ROUTE)
        self._draw_truck(legs)
        sentences = []
        for done, stop in enumerate(report.schedule):
            now = done * _FRAMES_PER_LEG
            if done:
                with moving(self._map, start=now):
                    maps.draw_arcs(self._map, problem, [legs[done - 1]])
            with moving(self._hold, start=now, end=now + _FRAMES_PER_LEG):
                load = stop.stacks or (), stop.vertex, ()
                trucks.draw_trucks(self._hold, problem, [load], width=1)
            sentences += [f"{verdict(result)}\n{self._event(result, stop)}"] * _FRAMES_PER_LEG
        return sentences

    def _event(self, result: Result, stop: Stop) -> str:
        if not stop.vertex or result.loading is None:
            return "The truck is empty."
        item = (stop.vertex - 1) % self._problem.pairs + 1
        move = "goes on" if item == stop.vertex else "leaves"
        where = self._problem.name_of(stop.vertex)
        return f"At {where}, item {item} {move} stack {result.loading[item]}."

    def _frame_hold(self, lanes: int, height: float) -> None:
        if (lanes, height) != self._framed:
            trucks.frame_truck(self._hold, height, (-0.54, 0.54))
            names = [f"stack {k}" if lanes <= 3 else str(k) for k in range(1, lanes + 1)]
            self._hold.set_xticks((np.arange(lanes) + 0.5) / lanes - 0.5, names)
            self._canvas.forget_background()
            self._framed = lanes, height

    def _draw_truck(self, legs: list[tuple[int, int]]) -> None:
        ends = places(self._problem)[np.array(legs)]
        sideways = maps.swerves(self._map, self._problem, ends)
        shares = np.linspace(0, 1, 9)
        points = maps.along(ends, sideways, shares[None]).reshape(-1, 2)
        times = _FRAMES_PER_LEG * (np.arange(len(legs))[:, None] + shares).ravel()
        look = {"marker": "D", "c": style.CHOSEN, "ec": style.INK, "clip_on": False}
        with moving(self._map, track=np.column_stack([times, points])):
            style.markers(self._map, points[0], s=800, zorder=3.5, **look)  # it shows round a stop
            marks.add(self._map, [Mark(("truck",), "truck", "", "dot", points[0], 18)])


class LoadByHand(Explorer):
    """Choose a stack for each item of a given route, and be told what goes wrong."""

    _hint = "Drag an item onto another stack, in any of the pictures of the truck."

    def __init__(self, problem: PDTSPMS, route: Iterable[int]) -> None:
        _require_few_requests(problem)
        self._problem = problem
        self._route = validate.items("route", route)
        unloaded = check(problem.replace(stacks=None, capacity=None), self._route)
        if not unloaded.feasible:
            raise InputError(f"route cannot be driven: {unloaded.violations[0]}")
        super().__init__(height=360)
        self._strip = self._canvas.axes(60, 66, 890, 286)
        self._height = 0.0
        self._handles = {"item": "drag"}
        style.legend_below(self._strip, trucks.crate_keys(with_trouble=True), drop=2)
        options = [(f"stack {k}", k) for k in range(1, min(problem.stacks, problem.pairs) + 1)]
        self._start(
            {
                f"item {item}": _controls.menu(f"item {item} (size {size:g})", options, 205)
                for item, size in enumerate(problem.sizes, 1)
            }
        )

    def _settings(self) -> str:
        return "the stack of each item"

    def _drag(self, thing: Thing, x: float, y: float) -> None:
        last_truck = len(self._route) - 3
        stack = trucks.stack_at(self._problem, min(max(x, -0.49), last_truck + 0.49))
        self._set(**{f"item {thing[1]}": stack})

    def _draw(self, **chosen: int) -> str:
        report = check(self._problem, self._route, dict(enumerate(chosen.values(), 1)))
        height = trucks.tallest(self._problem, report)
        if height != self._height:
            trucks.frame_stops(self._strip, self._problem, report, height)
            self._canvas.forget_background()
            self._height = height
        trucks.draw_stops(self._strip, self._problem, report)
        if report.feasible:
            return "This loading works: every item fits, and is on top when its turn comes."
        first, *others = report.violations
        more = f"\n{len(others)} more to put right after that." if others else ""
        return f"A{first[1:]}.{more}"
