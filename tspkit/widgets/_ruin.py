"""Ruin and recreate by hand: choose the items to take off the route, and watch them go back in."""

from itertools import pairwise

from tspkit._base.errors import InputError
from tspkit._drawing import edges, maps, style, trucks
from tspkit.problems import PDTSPMS
from tspkit.stacks import TruckPlan, insertions, obstacle, ruin_and_recreate, without
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._limits import require_drawable
from tspkit.widgets._screen.dials import Dials

_MOST_REQUESTS = 8
_MOST_STACKS = 4

# A plan as a dial holds it: the route, and each item with its stack.
_Frozen = tuple[tuple[int, ...], tuple[tuple[int, int], ...]]


def _frozen(route: list[int], loading: dict[int, int]) -> _Frozen:
    return tuple(route), tuple(sorted(loading.items()))


class RuinAndRecreate(Explorer):
    """Take items off a truck's route, and put each back where it costs least.

    It opens with the plan that inserts the items by their numbers.
    """

    _hint = "Click a stop or an item, to take it off the route or to leave it on."

    def __init__(self, problem: PDTSPMS) -> None:
        require_drawable(problem, PDTSPMS)
        if problem.pairs > _MOST_REQUESTS or min(problem.stacks, problem.pairs) > _MOST_STACKS:
            raise InputError(
                f"this widget takes 1 to {_MOST_REQUESTS} requests and up to {_MOST_STACKS} stacks"
            )
        if reason := obstacle(problem):
            raise InputError(f"no route exists: {reason}")
        super().__init__(height=390)
        self._problem = problem
        self._handles = {"vertex": "pick", "item": "pick"}
        keys = [
            style.key("route", style.ROUTE),
            style.key("new legs", style.TROUBLE, ls=style.DASHES),
            edges.ring_key("taken off"),
        ]
        self._map = self._canvas.map_axes((4, 36, 460, 350), problem, keys)
        self._piles = self._canvas.axes(545, 8, 410, 346)
        trucks.frame_piles(self._piles, problem)
        items = range(1, problem.pairs + 1)
        boxes = {f"item {item}": _controls.tick_box(f"item {item}", item <= 2) for item in items}
        order = _controls.menu("order", ["lowest number first", "highest number first"], 240)
        back = _controls.slider("put back", 0, 0, min(2, problem.pairs), width=240)
        keep = _controls.button("Keep", self._keep)
        reset = _controls.button("Reset", self._reset)
        self._start(
            boxes | {"order": order, "back": back},
            [[*boxes.values(), order], [self._player(back, seconds=1.8), back, keep, reset]],
            plan=_frozen(*ruin_and_recreate(problem, iterations=0)),
        )

    def _settings(self) -> str:
        return "the items to take off, their order, and how many are back"

    def _pick(self, kind: str, number: int) -> None:
        if number:
            name = f"item {(number - 1) % self._problem.pairs + 1}"
            self._set(**{name: not self._value(name), "back": 0})

    def _removed(self, values: dict[str, object]) -> list[int]:
        items = [item for item in range(1, self._problem.pairs + 1) if values[f"item {item}"]]
        return items if values["order"] == "lowest number first" else items[::-1]

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        dials["back"].limit(len(self._removed(self._values(dials))))

    def _plans(self, frozen: _Frozen, removed: list[int]) -> list[TruckPlan]:
        """Return the ruined plan, and the one after each insertion."""
        problem = self._problem
        plans = [without(problem, TruckPlan(list(frozen[0]), dict(frozen[1])), removed)]
        for item in removed:
            plan = plans[-1]
            plans.append(min(insertions(problem, plan, item)).applied(problem, plan, item))
        return plans

    def _keep(self) -> None:
        """Put back whatever is still off, and go on from that plan."""
        removed = self._removed(self._values(self._dials))
        plan = _frozen(*self._plans(self._value("plan"), removed)[-1])
        self._set(plan=plan, **{f"item {item}": False for item in removed})

    def _draw(self, plan: _Frozen, back: int, **others: object) -> str:
        problem, removed = self._problem, self._removed(others)
        plans = self._plans(plan, removed)
        now, off, latest = plans[back], removed[back:], removed[back - 1] if back else 0
        stops = {latest, latest + problem.pairs} if latest else set()
        legs = list(pairwise(now.route))
        maps.draw_vertices(self._map, problem)
        maps.draw_arcs(self._map, problem, [leg for leg in legs if not stops & set(leg)])
        new = [leg for leg in legs if stops & set(leg)]
        maps.draw_arcs(self._map, problem, new, color=style.TROUBLE, dashed=True)
        edges.ring(self._map, problem, [*off, *(item + problem.pairs for item in off)])
        trucks.draw_piles(self._piles, problem, now.route, now.loading, latest)
        before, length = self._length(list(plan[0])), self._length(now.route)
        if not removed:
            return f"This plan is {before:.6g} long.\nChoose some items to take off."
        if not back:
            rest = f"The plan was {before:.6g} long, and what is left of it is {length:.6g}."
            return f"{rest}\nNow put the items back."
        extra = length - self._length(plans[back - 1].route)
        step = f"Item {latest} goes on stack {now.loading[latest]}, which adds {extra:.6g}."
        if off:
            return f"{step}\nThe route is {length:.6g} long so far, against {before:.6g}."
        change = round(length - before, 9)
        verdict = (
            "as before"
            if not change
            else f"{abs(change):.6g} {'more' if change > 0 else 'less'} than before"
        )
        return f"{step}\nThe new plan is {length:.6g} long, {verdict}. Keep goes on from it."

    def _length(self, route: list[int]) -> float:
        return float(sum(self._problem.dist[a, b] for a, b in pairwise(route) if a != b))
