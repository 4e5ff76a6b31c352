"""The laboratory of lecture 5: one move at a time, and all the moves of a neighbourhood."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise

from ipywidgets import Widget

from tspkit import ils
from tspkit._base.wording import counted
from tspkit._drawing import searches, style, timelines
from tspkit._drawing.lettering import name_rows, room_for_names
from tspkit.ils import Step, block_length, checked_route
from tspkit.problems import TSPTW
from tspkit.routes import check
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_searchable
from tspkit.widgets._live import solve_live


class MoveLab(Explorer):
    """Choose a move and its positions, and see the arcs, the distance and the schedule change."""

    def __init__(self, problem: TSPTW, route: Iterable[int]) -> None:
        require_searchable(problem, TSPTW)
        super().__init__(height=400)
        self._problem = problem
        self._route = checked_route(problem, route)
        self._map = self._canvas.map_axes((4, 36, 400, 360), problem, searches.move_keys())
        left = 420 + room_for_names([problem.name_of(v) for v in range(problem.n)])
        self._rows = self._canvas.axes(left, 82, 950 - left, 314)
        timelines.frame_rows(
            self._rows, problem, problem.n, timelines.horizon(problem), clock=False
        )
        style.legend_below(self._rows, [*timelines.schedule_keys(), timelines.warp_key()], drop=2.9)
        self._start(  # i and j start well apart, or the swap would also be a 2-opt move
            {
                "neighbourhood": _controls.menu("move", ils.NEIGHBOURHOODS, 200),
                "i": _controls.slider("position i", 1, 1, problem.n - 1, width=290),
                "j": _controls.slider("position j", 5, 1, problem.n - 1, width=290),
            }
        )

    def _adjust(self, changed: Widget | None) -> None:
        kind = ils.NEIGHBOURHOODS.index(self.controls["neighbourhood"].value)
        self.controls["i"].max = self.controls["j"].max = self._problem.n - block_length(kind)

    def _draw(self, neighbourhood: str, i: int, j: int) -> str:
        problem = self._problem
        route = ils.neighbour(self._route, neighbourhood, i, j)
        searches.draw_move(self._map, problem, self._route, route)
        timelines.draw_windows(self._rows, problem, route[:-1])
        name_rows(self._rows, [problem.name_of(vertex) for vertex in route[:-1]])
        timelines.draw_warped(self._rows, problem, route[:-1], route)
        before, after = ils.segment(problem, self._route), ils.segment(problem, route)
        timing = (
            "Feasible" if check(problem, route).feasible else f"Late: time warp {after.warp:.5g}"
        )
        if i == j:
            return f"With i = j nothing moves.\nDistance {before.distance:.6g}. {timing}."
        removed, added = map(self._listed, searches.changed_arcs(problem, self._route, route))
        turned = sum((b, a) in pairwise(self._route) for a, b in pairwise(route))
        if turned:
            added += f". Turned round: {counted(turned, 'arc')}"
        change = _signed(after.distance - before.distance)
        return (
            f"Removed {removed}. Added {added}.\n"
            f"Distance {before.distance:.6g} → {after.distance:.6g} ({change}). {timing}."
        )

    def _listed(self, arcs: Sequence[tuple[int, int]]) -> str:
        name, length = self._problem.name_of, self._problem.distance
        listed = ", ".join(f"{name(a)}→{name(b)} ({length(a, b):.3g})" for a, b in arcs[:5])
        if len(arcs) > 5:
            listed += f" and {len(arcs) - 5} more"
        return listed or "nothing"


class NeighbourhoodMap(Explorer):
    """See every move of a neighbourhood, and take the best one until none is better."""

    def __init__(self, problem: TSPTW, route: Iterable[int]) -> None:
        require_searchable(problem, TSPTW)
        super().__init__(height=430)
        self._problem = problem
        self._route = checked_route(problem, route)
        self._descent = cache(self._descend)
        self._grid = self._canvas.axes(56, 84, 500, 342)
        searches.frame_grid(self._grid, problem.n - 1)
        best = style.key("best move", "white", marker="s", mec=style.INK, mew=2.5, ms=12)
        style.legend_below(self._grid, [*searches.grid_keys(), best], drop=2.9)
        self._map = self._canvas.map_axes((570, 40, 386, 386), problem, searches.move_keys())
        menu = _controls.menu("neighbourhood", ils.NEIGHBOURHOODS, 280)
        menu.value = "reinsertion"  # which fills the whole grid
        made = _controls.slider("moves made", 0, 0, 1, width=340)
        self._start({"neighbourhood": menu, "made": made})

    def _descend(self, neighbourhood: str) -> list[Step]:
        once = {"start": self._route, "restarts": 1, "patience": 1}
        result = solve_live(self._problem, "gils-rvnd", neighbourhoods=[neighbourhood], **once)
        return result.trace.steps

    def _adjust(self, changed: Widget | None) -> None:
        self.controls["made"].max = len(self._descent(self.controls["neighbourhood"].value)) - 1

    def _draw(self, neighbourhood: str, made: int) -> str:
        now, *later = self._descent(neighbourhood)[made:]
        prices = ils.neighbours(self._problem, now.route, neighbourhood)
        following = later[0] if later else now
        moves = (
            m for m in prices if ils.neighbour(now.route, neighbourhood, *m) == following.route
        )
        best = next(moves, None)
        searches.draw_grid(self._grid, prices, now.cost, best)
        searches.draw_move(self._map, self._problem, now.route, following.route)
        cheaper = [price for price in prices.values() if price.cost < now.cost - 1e-9]
        state = f"Distance {now.cost:.6g}"
        if now.warp > 0:
            state += f", time warp {now.warp:.5g}"
        sentence = (
            f"{state}. Of {len(prices)} moves, {len(cheaper)} would shorten the route, and "
            f"{sum(price.warp == 0 for price in cheaper)} of those would be on time.\n"
        )
        if best is None:
            return f"{sentence}No move is better: this is a local optimum of {neighbourhood}."
        change = _signed(following.cost - now.cost)
        return f"{sentence}The best is i = {best[0]}, j = {best[1]}: a change of {change}."


def _signed(change: float) -> str:
    return f"{round(change, 9):+z.5g}".replace("-", "−")
