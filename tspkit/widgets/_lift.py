"""Dial-a-ride on a path, played as a lift."""

import math
from functools import cache
from itertools import compress

from tspkit import approx
from tspkit._base.errors import InputError
from tspkit._drawing import lift, style
from tspkit.problems import PathDARP, require_problem
from tspkit.routes import Result
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._live import solve_live
from tspkit.widgets._screen.dials import Dials

_MOST_REQUESTS = 12
_MOST_SEATS = 4
_PLANS = ["layers", "first-fit", "optimum"]


class Lift(Explorer):
    """Play the chain-and-group algorithm as a lift, and compare it with the optimum."""

    _hint = "Drag along the chart on the right to move through time. Point at a passenger."

    def __init__(self, problem: PathDARP) -> None:
        require_problem(problem, PathDARP)
        if not 1 <= problem.pairs <= _MOST_REQUESTS or problem.capacity > _MOST_SEATS:
            raise InputError(
                f"the lift takes 1 to {_MOST_REQUESTS} requests, and at most {_MOST_SEATS} seats"
            )
        super().__init__(height=400)
        self._problem = problem
        self._result = cache(self._solve)
        top = problem.positions.max()
        self._stride = 1 if 5 <= top <= 20 else top / 10
        self._runs = self._canvas.axes(58, 80, 250, 314)
        lift.frame_floors(self._runs, problem, "requests, boxed by run", "floor")
        self._runs.set(xlim=(-0.7, problem.pairs - 0.3), xticks=[])
        self._shaft = self._canvas.axes(318, 80, 230, 314)
        lift.frame_floors(self._shaft, problem, "waiting · lift · arrived")
        self._shaft.set(xlim=(-83, 83), xticks=[], yticklabels=[])
        self._way = self._canvas.axes(578, 80, 356, 314)
        style.legend_below(self._way, lift.way_keys(), drop=2.9)
        self._framed = -1.0
        plan = _controls.menu("plan", _PLANS, 200)
        capacity = _controls.slider("capacity", problem.capacity, 1, _MOST_SEATS, width=260)
        time = _controls.slider("time", 4, 0, 10**6, width=620)
        self._handles = {"time": "scrub"}
        self._start(
            {"plan": plan, "capacity": capacity, "time": time},
            [[plan, capacity], [self._player(time, seconds=0.35), time]],
            clock="time",
        )

    def _solve(self, plan: str, capacity: int) -> Result:
        problem = self._problem.replace(capacity=capacity)
        if plan == "optimum":
            return solve_live(problem, "a-star")
        return solve_live(problem, "chains", grouping=plan)

    def _steps(self, result: Result) -> int:
        return math.ceil(result.cost / self._stride - 1e-9)

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        dials["time"].limit(self._steps(self._result(dials["plan"].value, dials["capacity"].value)))

    def _draw(self, plan: str, capacity: int) -> list[str]:
        problem = self._problem.replace(capacity=capacity)
        result, best = self._result(plan, capacity), self._result("optimum", capacity)
        longest = max(self._result(each, capacity).cost for each in _PLANS)
        if longest != self._framed:
            lift.frame_way(self._way, problem, longest)
            self._canvas.forget_background()
            self._framed = longest
        if plan == "optimum":
            boarding = [[vertex] for vertex in result.route if 1 <= vertex <= problem.pairs]
            lift.draw_requests(self._runs, problem, boarding, one_colour=True)
        else:
            lift.draw_requests(self._runs, problem, [run.requests for run in result.trace.runs])
        steps = self._steps(result)
        lift.draw_way(self._way, problem, result.route)
        lift.veil_the_rest(self._way, steps, self._stride)
        lift.draw_shaft(self._shaft, problem, result.route, self._stride)
        measure = "the optimum" if best.status == "optimal" else "the best route found"
        summary = (
            f"This plan travels {result.cost:.5g}: {result.cost / best.cost:.2f} times {measure}, "
            f"{best.cost:.5g}. The flow bound is {approx.flow_bound(problem):.5g}."
        )
        return [f"{summary}\n{self._progress(result, step)}" for step in range(steps + 1)]

    def _progress(self, result: Result, step: int) -> str:
        n, driven = self._problem.pairs, lift.odometer(self._problem, result.route)
        reached = driven <= (step + 1e-9) * self._stride  # so that rounding misses no stop
        served = set(compress(result.route, reached))
        aboard = [str(i) for i in range(1, n + 1) if i in served and i + n not in served]
        floors = min(step * self._stride, result.cost)
        return f"Floors so far: {floors:.4g}. Aboard: {' and '.join(aboard) or 'nobody'}."
