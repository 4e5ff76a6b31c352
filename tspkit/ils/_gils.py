"""`method="gils-rvnd"`: Algorithms 2 and 3 of Passeti's thesis, in plain Python.

Only the search of a neighbourhood is compiled.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import repeat
from typing import Any

from tspkit import _validate as validate
from tspkit._compile import run_kernel
from tspkit._search import Outcome, Request
from tspkit._validate import InputError, Integers
from tspkit.ils._moves import NEIGHBOURHOODS, applied, double_bridge, move_at, neighbourhood_size
from tspkit.ils._neighbourhoods import TITLE, best_move, empty_table, fill_table
from tspkit.ils._reorder import best_reordering, checked_k
from tspkit.ils._restarts import Restart, Restarts, conclude
from tspkit.ils._roads import Roads, build_roads, places_of
from tspkit.ils._start import Construction, construction
from tspkit.ils._trace import Step, Tally, shown
from tspkit.problems import Problem

THESIS_NEIGHBOURHOODS = ("swap", "reinsertion", "or-opt2", "or-opt3")
ALL_NEIGHBOURHOODS = (*NEIGHBOURHOODS, "balas")
_DEFAULT_K = 4


@dataclass(frozen=True)
class _Settings:
    problem: Problem
    objective: str
    roads: Roads
    construct: Construction
    neighbourhoods: list[str]
    k: int
    patience: int
    penalty: float


def solve_gils(
    problem: Problem,
    request: Request,
    best: Outcome,
    *,
    neighbourhoods: Iterable[str] | None = None,
    restarts: int = 10,
    patience: int | None = None,
    start: Any = "greedy",
    alpha: float | Iterable[float] | None = None,
    penalty: float = 1e6,
    workers: int = 1,
    record: int = 1000,
) -> None:
    runner = Restarts(request, best, workers, record)
    restarts = validate.integer("restarts", restarts, least=1, most=10**15)
    if patience is None:
        patience = min(100, max(1, len(problem.customers)))
    tables = 3 + 5 * runner.workers
    request.budget.require_memory(8 * problem.n * (tables * problem.n + 4 * runner.record))
    settings = _Settings(
        problem,
        request.objective,
        request.budget.watch(problem.n**2, build_roads, problem, request.objective),
        construction(problem, start, alpha),
        _checked_neighbourhoods(neighbourhoods, request.k),
        _DEFAULT_K if request.k is None else checked_k(request.k),
        validate.integer("patience", patience, least=1),
        validate.number("penalty", penalty),
    )
    runner.run(repeat(lambda restart: _Search(settings, restart).run(), restarts), restarts)
    conclude(best, f"{restarts:,} restart{'s' * (restarts != 1)} of GILS-RVND")


def _checked_neighbourhoods(given: Any, k: Any) -> list[str]:
    if given is None:
        return [*THESIS_NEIGHBOURHOODS, *(["balas"] if k is not None else [])]
    names = [
        validate.one_of("neighbourhood", name, ALL_NEIGHBOURHOODS)
        for name in validate.items("neighbourhoods", given)
    ]
    if k is not None and "balas" not in names:
        raise InputError("k belongs to the Balas neighbourhood: add 'balas' to neighbourhoods")
    # In one order, so that a set repeats too.
    return [name for name in ALL_NEIGHBOURHOODS if name in names]


class _Search:
    """One restart. `value` is the current route's cost plus the penalty for its time warp."""

    def __init__(self, settings: _Settings, restart: Restart) -> None:
        self._settings, self._restart, self._trace = settings, restart, restart.trace
        self._trace.neighbourhoods = {name: Tally() for name in settings.neighbourhoods}
        self._roads = settings.roads
        self._table = empty_table(self._roads.end + 1)
        self._without_better_reordering: set[bytes] = set()

    def run(self) -> None:
        """Iterated local search: stop after `patience` descents, counted from the last good one."""
        random, customers = self._restart.random, self._roads.end - 1
        self._load(places_of(self._roads, self._settings.construct(random, self._restart.budget)))
        self._note("construction")
        best, best_value, counter = self.route, self.value, 0
        while True:
            self._descend()
            self._trace.iterations += 1
            if self.value < best_value:
                best, best_value, counter = self.route, self.value, 0
            counter += 1
            if counter >= self._settings.patience or customers < 2:
                return
            self._load(applied(best, double_bridge(customers, random)))
            self._note("perturbation")

    def _descend(self) -> None:
        """RVND: try the neighbourhoods in random order, and all of them again after a success."""
        untried = list(self._settings.neighbourhoods)
        while untried:
            name = self._restart.random.choice(untried)
            if self._improve(name):
                untried = list(self._settings.neighbourhoods)
            else:
                untried.remove(name)

    def _improve(self, name: str) -> bool:
        """Go to the best neighbour if it is better."""
        self._restart.on_batch()
        route, cost, warp, value = self.route, self.cost, self.warp, self.value
        if name == "balas":
            self._try_reordering()
        else:
            self._try_best_move(name)
        if self.value >= value - 1e-12 * cost:
            if self.route is not route:  # the promised gain was only rounding
                self._load(route)
            return False
        gain, repair = max(cost - self.cost, 0), max(shown(warp) - shown(self.warp), 0)
        self._trace.neighbourhoods[name].add(Tally(0, 1, gain, repair))
        self._note(name)
        return True

    def _try_best_move(self, name: str) -> None:
        kind, penalty = NEIGHBOURHOODS.index(name), self._settings.penalty
        i, j = self._run(best_move, self.route, self._table, kind, penalty, self.value)
        self._trace.neighbourhoods[name].evaluations += neighbourhood_size(
            kind, len(self.route) - 2
        )
        if i != j:
            move = move_at(kind, i, j)
            self._load(applied(self.route, move), move.a, move.d)

    def _try_reordering(self) -> None:
        settings = self._settings
        # A descent often ends at a route seen before, and this neighbourhood is the dearest.
        if self.route.tobytes() in self._without_better_reordering or self._roads.end == 1:
            return
        found = best_reordering(
            settings.problem, settings.objective, self._vertices(), settings.k, self.value,
            self._restart.budget,
        )  # fmt: skip
        self._trace.neighbourhoods["balas"].evaluations += found.evaluations
        if found.route:
            self._load(places_of(self._roads, found.route))
        else:
            self._without_better_reordering.add(self.route.tobytes())

    def _load(self, route: Integers, start: int = 0, stop: int | None = None) -> None:
        backwards = "2-opt" in self._settings.neighbourhoods
        self.route = route
        self.cost, self.warp = self._run(
            fill_table, route, self._table, start, stop or len(route), backwards
        )
        self.value = self.cost + self._settings.penalty * self.warp

    def _note(self, action: str) -> None:
        restart, trace = self._restart, self._trace
        if len(trace.steps) < restart.record:
            where, price = (restart.number, trace.iterations), (self.cost, shown(self.warp))
            trace.steps.append(Step(*where, action, self._vertices(), *price))
        else:
            trace.steps_omitted += 1
        if self.warp == 0 and self.cost < restart.best[1]:
            restart.offer(self._vertices(), self.cost, trace.iterations)

    def _vertices(self) -> list[int]:
        return self._roads.vertex[self.route].tolist()

    def _run(self, function: Any, *arguments: Any) -> Any:
        budget, size = self._restart.budget, self._table.size
        return run_kernel(budget, TITLE, function, self._roads, *arguments, size=size)
