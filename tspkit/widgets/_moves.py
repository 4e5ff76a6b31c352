"""The laboratory of lecture 5: one move at a time, and all the moves of a neighbourhood."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from ipywidgets import Widget
from matplotlib.axes import Axes

from tspkit import ils
from tspkit._base.errors import InputError
from tspkit._base.wording import counted
from tspkit._drawing import edges, searches, style, timelines
from tspkit._drawing.lettering import name_rows, room_for_names
from tspkit._drawing.marks import Thing
from tspkit._drawing.searches import Move
from tspkit.ils import Step, block_length, checked_route
from tspkit.problems import TSPTW
from tspkit.routes import check
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_searchable
from tspkit.widgets._live import solve_live
from tspkit.widgets._screen.dials import HAND, Dials

Route = tuple[int, ...]


class _MovesByHand(Explorer):
    """Two clicks choose the positions of a move, and another on either of them makes it."""

    def __init__(self, problem: TSPTW, height: int) -> None:
        require_searchable(problem, TSPTW)
        super().__init__(height)
        self._problem = problem
        self._handles = {"vertex": "pick", "move": "pick"}
        self._undo = _controls.button("Reset", self._reset)

    def _begin(self, controls: dict[str, Widget], route: Iterable[int]) -> None:
        start = tuple(checked_route(self._problem, route))
        self._start(controls, [[*controls.values(), self._undo]], route=start, clicked=())

    def _handles_of(self, thing: Thing, **_: object) -> str:
        return "" if thing == ("vertex", 0) else super()._handles_of(thing)

    def _last_position(self, neighbourhood: str) -> int:
        return self._problem.n - block_length(ils.NEIGHBOURHOODS.index(neighbourhood))

    def _present_route(self) -> Sequence[int]:
        return self._value("route")

    def _choose(self, i: int, j: int) -> None:
        self._set(clicked=(i, j))

    def _go_on_from(self, route: Route) -> None:
        raise NotImplementedError

    def _pick(self, kind: str, *numbers: int) -> None:
        route, clicked = self._present_route(), self._value("clicked")
        neighbourhood = self._value("neighbourhood")
        positions = numbers if kind == "move" else (route.index(numbers[0]),)
        if len(clicked) == 2 and (positions == clicked or positions in [clicked[:1], clicked[1:]]):
            self._go_on_from(tuple(ils.neighbour(route, neighbourhood, *clicked)))
        elif max(positions) > self._last_position(neighbourhood):
            raise InputError(f"a block of {neighbourhood} does not fit that late in the route")
        elif len(positions) == 2:
            self._choose(*positions)
        elif len(clicked) == 1 and clicked != positions:
            self._choose(*clicked, *positions)
        else:
            self._set(clicked=() if clicked == positions else positions)

    def _prompt(self, ax: Axes, route: Sequence[int], clicked: tuple[int, ...]) -> str:
        """Ring the stops that were clicked, and say what the next click does."""
        if not clicked:
            return ""
        edges.ring(ax, self._problem, [route[position] for position in clicked])
        if len(clicked) == 1:
            return f"\nPosition i is {clicked[0]}. Now click a second stop."
        return " Click again to make the move."


class MoveLab(_MovesByHand):
    """Choose a move and its positions, and see the arcs, the distance and the schedule change."""

    _hint = "Click two stops to see the move, and one of them again to make it."

    def __init__(self, problem: TSPTW, route: Iterable[int]) -> None:
        super().__init__(problem, height=400)
        self._map = self._canvas.map_axes((4, 36, 400, 360), problem, searches.move_keys())
        left = 420 + room_for_names([problem.name_of(v) for v in range(problem.n)])
        self._rows = self._canvas.axes(left, 82, 950 - left, 314)
        timelines.frame_rows(
            self._rows, problem, problem.n, timelines.horizon(problem), clock=False
        )
        style.legend_below(self._rows, [*timelines.schedule_keys(), timelines.warp_key()], drop=2.9)
        controls = {  # i and j start well apart, or the swap would also be a 2-opt move
            "neighbourhood": _controls.menu("move", ils.NEIGHBOURHOODS, 200),
            "i": _controls.slider("position i", 1, 1, problem.n - 1, width=280),
            "j": _controls.slider("position j", 5, 1, problem.n - 1, width=280),
        }
        self._begin(controls, route)
        self._opening |= {"i": self._value("i"), "j": self._value("j")}

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        for position in "ij":
            dials[position].limit(self._last_position(dials["neighbourhood"].value))
        if changed != HAND:
            dials["clicked"].value = ()

    def _choose(self, i: int, j: int) -> None:
        self._set(clicked=(i, j), i=i, j=j)

    def _go_on_from(self, route: Route) -> None:
        self._set(route=route, clicked=(), i=self._value("j"))

    def _draw(
        self, neighbourhood: str, i: int, j: int, route: Route, clicked: tuple[int, ...]
    ) -> str:
        problem = self._problem
        if len(clicked) == 1:
            i = j  # half a choice is no move yet
        moved = ils.neighbour(route, neighbourhood, i, j)
        searches.draw_move(self._map, problem, route, moved)
        timelines.draw_windows(self._rows, problem, moved[:-1])
        name_rows(self._rows, [problem.name_of(vertex) for vertex in moved[:-1]])
        timelines.draw_warped(self._rows, problem, moved[:-1], moved)
        prompt = self._prompt(self._map, route, clicked)
        before, after = ils.segment(problem, route), ils.segment(problem, moved)
        timing = (
            "Feasible" if check(problem, moved).feasible else f"Late: time warp {after.warp:.5g}"
        )
        if i == j:
            stops = " → ".join(map(problem.name_of, route))
            still = prompt or "\nWith i = j nothing moves."
            return f"Distance {before.distance:.6g}, by {stops}. {timing}.{still}"
        removed, added = map(self._listed, searches.changed_arcs(problem, route, moved))
        turned = sum((b, a) in pairwise(route) for a, b in pairwise(moved))
        if turned:
            added += f". Turned round: {counted(turned, 'arc')}"
        change = _signed(after.distance - before.distance)
        return (
            f"Removed {removed}. Added {added}.\n"
            f"Distance {before.distance:.6g} → {after.distance:.6g} ({change}). {timing}.{prompt}"
        )

    def _listed(self, arcs: Sequence[tuple[int, int]]) -> str:
        name, length = self._problem.name_of, self._problem.distance
        listed = ", ".join(f"{name(a)}→{name(b)} ({length(a, b):.3g})" for a, b in arcs[:5])
        if len(arcs) > 5:
            listed += f" and {len(arcs) - 5} more"
        return listed or "nothing"


class NeighbourhoodMap(_MovesByHand):
    """See every move of a neighbourhood. Make one yourself, or the best until none is better."""

    _hint = "Click a cell, or two stops, to see the move. Click again to make it."

    def __init__(self, problem: TSPTW, route: Iterable[int]) -> None:
        super().__init__(problem, height=430)
        self._descent = lru_cache(maxsize=32)(self._descend)
        self._grid = self._canvas.axes(56, 84, 500, 342)
        searches.frame_grid(self._grid, problem.n - 1)
        shown = style.key("on the map", "white", marker="s", mec=style.INK, mew=2.5, ms=12)
        style.legend_below(self._grid, [*searches.grid_keys(), shown], drop=2.9)
        self._map = self._canvas.map_axes((570, 40, 386, 386), problem, searches.move_keys())
        menu = _controls.menu("neighbourhood", ils.NEIGHBOURHOODS, 280)
        menu.value = "reinsertion"  # which fills the whole grid
        made = _controls.slider("moves made", 0, 0, 1, width=340)
        self._begin({"neighbourhood": menu, "made": made}, route)
        self._opening |= {"made": 0}

    def _descend(self, neighbourhood: str, route: Route) -> list[Step]:
        once = {"start": route, "restarts": 1, "patience": 1}
        result = solve_live(self._problem, "gils-rvnd", neighbourhoods=[neighbourhood], **once)
        return result.trace.steps

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        steps = self._descent(dials["neighbourhood"].value, dials["route"].value)
        dials["made"].limit(len(steps) - 1)
        if changed != HAND:
            dials["clicked"].value = ()

    def _present_route(self) -> Sequence[int]:
        steps = self._descent(self._value("neighbourhood"), self._value("route"))
        return steps[self._value("made")].route

    def _go_on_from(self, route: Route) -> None:
        self._set(route=route, clicked=(), made=0)

    def _draw(self, neighbourhood: str, made: int, route: Route, clicked: tuple[int, ...]) -> str:
        now, *later = self._descent(neighbourhood, route)[made:]
        prices = ils.neighbours(self._problem, now.route, neighbourhood)
        shown: Move | None = None
        if len(clicked) == 2:  # the grid has a swap only once, with i < j
            shown = next(move for move in (clicked, clicked[::-1]) if move in prices)
        elif later and not clicked:
            best = later[0].route
            shown = next(m for m in prices if ils.neighbour(now.route, neighbourhood, *m) == best)
        after = ils.neighbour(now.route, neighbourhood, *shown) if shown else now.route
        searches.draw_grid(self._grid, prices, now.cost, shown)
        searches.draw_move(self._map, self._problem, now.route, after)
        prompt = self._prompt(self._map, now.route, clicked)
        cheaper = [price for price in prices.values() if price.cost < now.cost - 1e-9]
        state = f"Distance {now.cost:.6g}"
        if now.warp > 0:
            state += f", time warp {now.warp:.5g}"
        sentence = (
            f"{state}. Of {len(prices)} moves, {len(cheaper)} would shorten the route, and "
            f"{sum(price.warp == 0 for price in cheaper)} of those would be on time."
        )
        if shown is None:
            ending = f"\nNo move is better: this is a local optimum of {neighbourhood}."
            return sentence + (prompt or ending)
        cost, warp = prices[shown]
        move = f"i = {shown[0]}, j = {shown[1]}: a change of {_signed(cost - now.cost)}"
        if not clicked:
            return f"{sentence}\nThe best is {move}."
        timing = f"with a time warp of {warp:.5g}" if warp > 0 else "on time"
        return f"{sentence}\nYours is {move}, {timing}.{prompt}"


def _signed(change: float) -> str:
    return f"{round(change, 9):+z.5g}".replace("-", "−")
