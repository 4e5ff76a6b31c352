"""One run of GILS-RVND, step by step."""

from functools import lru_cache
from typing import Any

from tspkit._drawing import searches, style
from tspkit.ils import Kick, Step
from tspkit.problems import TSP, TSPTW
from tspkit.routes import Result
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_searchable
from tspkit.widgets._live import solve_live
from tspkit.widgets._screen.dials import HAND, Dials
from tspkit.widgets._settings import Neighbourhoods, SearchControls, SearchOptions


class SearchPlayer(Explorer):
    """Step or play through GILS-RVND: construction, descent and perturbation.

    `neighbourhoods` and `kick` are as in `solve`. Your own functions get tick boxes too.
    """

    _hint = "Point at something to see its numbers. Click a step on the chart to go back to it."

    def __init__(
        self,
        problem: TSP | TSPTW,
        *,
        seed: int = 0,
        neighbourhoods: Neighbourhoods | None = None,
        kick: Kick | None = None,
    ) -> None:
        require_searchable(problem, TSP, TSPTW)
        super().__init__(height=380)
        self._problem = problem
        self._search = lru_cache(maxsize=16)(self._solve)
        self._map = self._canvas.map_axes((4, 34, 390, 344), problem, searches.move_keys())
        self._chart = self._canvas.axes(474, 80, 456, 294)
        style.legend_below(self._chart, searches.step_keys(), drop=2.8)
        self._framed: Result | None = None
        self._setup = setup = SearchControls(neighbourhoods, kick, patience=5)
        seed_slider = _controls.slider("seed", seed, 0, max(9, seed), width=200)
        step = _controls.slider("step", 10**6, 0, 10**6, width=620)
        self._handles = {"step": "pick"}
        *rows, last = setup.rows
        self._start(
            setup.controls | {"seed": seed_slider, "step": step},
            [*rows, [*last, seed_slider], [self._player(step, seconds=0.6), step]],
        )

    def _solve(self, options: SearchOptions, seed: int) -> Result:
        return solve_live(self._problem, "gils-rvnd", seed=seed, record=10**4, **dict(options))

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        self._setup.adjust(dials, changed)
        if changed not in ("step", HAND):  # a new search is first shown whole
            values = self._values(dials)
            result = self._search(self._setup.options(values), values["seed"])
            dials["step"].value = dials["step"].max = len(result.trace.steps) - 1

    def _pick(self, _: str, step: int) -> None:
        self._set(step=step)

    def _draw(self, step: int, seed: int, **values: Any) -> str:
        result = self._search(self._setup.options(values), seed)
        kick = "your kick takes" if values.get("kick") else "a double bridge kicks"
        if result is not self._framed:
            searches.frame_steps(self._chart, result.trace.steps, "distance")
            self._canvas.forget_background()
            self._framed = result
        steps = result.trace.steps[: step + 1]
        now = steps[-1]
        before = _starting_point(steps)
        searches.draw_move(self._map, self._problem, before.route, now.route)
        searches.draw_steps(self._chart, steps)
        style.markers(self._chart, [(step, now.cost)], s=260, fc="none", ec=style.INK, lw=2)
        change = f"from {_price(before)} to {_price(now)}"
        what = {
            "construction": f"a new route is built, with {_price(now)}",
            "perturbation": f"{kick} this restart's best route {change}",
        }.get(now.action, f"{now.action} leads {change}")
        best = min((each.cost for each in steps if each.warp == 0), default=None)
        record = "No route so far is feasible." if best is None else f"Best so far: {best:.6g}."
        if result.message.startswith("the time limit"):
            record += f" Then {result.message}."
        return f"Restart {now.restart + 1}, iteration {now.iteration + 1}: {what}.\n{record}"


def _starting_point(steps: list[Step]) -> Step:
    """Return the step whose route the last one changed."""
    *earlier, now = steps
    if now.action == "construction":
        return now
    if now.action != "perturbation":
        return earlier[-1]
    ends = {each.iteration: each for each in earlier if each.restart == now.restart}
    return min(ends.values(), key=lambda each: (round(each.warp, 6), round(each.cost, 9)))


def _price(step: Step) -> str:
    if step.warp > 0:
        return f"distance {step.cost:.6g} (time warp {step.warp:.5g})"
    return f"distance {step.cost:.6g}"
