"""The current route of GILS-RVND, with a table that prices each neighbour in constant time."""

from collections.abc import Callable
from dataclasses import dataclass

from tspkit._base.arrays import Integers
from tspkit._base.background import Value
from tspkit._search.compiling import run_kernel
from tspkit._search.network import Network
from tspkit.balas._fast import best_reordering
from tspkit.ils._fast._neighbourhoods import TITLE, best_move, empty_table, fill_table
from tspkit.ils._fast._network import places_of
from tspkit.ils._fast._restarts import Restart
from tspkit.ils._moves import NEIGHBOURHOODS, applied, move_at, neighbourhood_size
from tspkit.ils._own_moves import Moves, best_neighbour
from tspkit.ils._trace import Step, Tally, shown
from tspkit.problems import Problem


@dataclass(frozen=True)
class Terrain:
    """What the walkers of all restarts have in common."""

    problem: Problem
    objective: str
    net: Network
    neighbourhoods: list[str]
    own: dict[str, Moves]  # those of them that a student wrote
    k: int
    penalty: float  # for a unit of time warp


class TableWalker:
    """The `Walker` of one restart. It also keeps the trace, and offers each feasible route."""

    route: Integers
    value: float

    def __init__(self, terrain: Terrain, restart: Restart) -> None:
        self._terrain, self._restart, self._trace = terrain, restart, restart.trace
        self._trace.neighbourhoods = {name: Tally() for name in terrain.neighbourhoods}
        self._net = terrain.net
        self._table = empty_table(self._net.end + 1)
        self._without_better_reordering: set[bytes] = set()

    def go_to(self, route: Integers, action: str) -> None:
        self._load(route)
        self._note(action)

    def improve(self, name: str) -> bool:
        self._restart.on_batch()
        route, cost, warp, value = self.route, self.cost, self.warp, self.value
        if name == "balas":
            self._try_reordering()
        elif name in self._terrain.own:
            self._try_own_moves(name)
        else:
            self._try_best_move(name)
        if self.value >= value - 1e-12 * cost:
            if self.route is not route:  # the promised gain was only rounding
                self._load(route)
            return False
        gain = max(cost - self.cost, 0)
        repair = max(shown(warp) - shown(self.warp), 0)
        self._trace.neighbourhoods[name].add(Tally(moves=1, gain=gain, repair=repair))
        self._note(name)
        return True

    def _try_best_move(self, name: str) -> None:
        kind, penalty = NEIGHBOURHOODS.index(name), self._terrain.penalty
        i, j = self._run(best_move, self.route, self._table, kind, penalty, self.value)
        customers = len(self.route) - 2
        self._trace.neighbourhoods[name].evaluations += neighbourhood_size(kind, customers)
        if i != j:
            move = move_at(kind, i, j)
            self._load(applied(self.route, move), move.a, move.d)

    def _try_own_moves(self, name: str) -> None:
        terrain, moves, budget = self._terrain, self._terrain.own[name], self._restart.budget
        route, count = best_neighbour(
            moves, self._vertices(), terrain.problem, self._net, terrain.penalty, budget
        )
        self._trace.neighbourhoods[name].evaluations += count
        self._load(places_of(self._net, route))

    def _try_reordering(self) -> None:
        terrain = self._terrain
        # A descent often ends at a route seen before, and this neighbourhood is the dearest.
        if self.route.tobytes() in self._without_better_reordering or self._net.end == 1:
            return
        route, budget = self._vertices(), self._restart.budget
        found = best_reordering(
            terrain.problem, terrain.objective, route, terrain.k, self.value, budget
        )
        self._trace.neighbourhoods["balas"].evaluations += found.evaluations
        if found.route:
            self._load(places_of(self._net, found.route))
        else:
            self._without_better_reordering.add(self.route.tobytes())

    def _load(self, route: Integers, start: int = 0, stop: int | None = None) -> None:
        backwards = "2-opt" in self._terrain.neighbourhoods
        self.route = route
        self.cost, self.warp = self._run(
            fill_table, route, self._table, start, stop or len(route), backwards
        )
        self.value = self.cost + self._terrain.penalty * self.warp

    def _note(self, action: str) -> None:
        restart, trace = self._restart, self._trace
        if len(trace.steps) < restart.record:
            route, warp = self._vertices(), shown(self.warp)
            trace.steps.append(
                Step(restart.number, trace.iterations, action, route, self.cost, warp)
            )
        else:
            trace.steps_omitted += 1
        if self.warp == 0 and self.cost < restart.best.cost:
            restart.offer(self._vertices(), self.cost, trace.iterations)

    def _vertices(self) -> list[int]:
        return self._net.vertex[self.route].tolist()

    def _run(self, function: Callable[..., Value], *arguments: object) -> Value:
        budget, size = self._restart.budget, self._table.size
        return run_kernel(budget, TITLE, function, self._net, *arguments, size=size)
