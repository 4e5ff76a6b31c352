"""`method="ils"`: prepare the compiled search, and run it in restarts of growing length."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from tspkit._base import validate
from tspkit._base.arrays import Integers
from tspkit._base.wording import counted
from tspkit._search.compiling import run_kernel
from tspkit._search.effort import conclude, default_iterations
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.balas._fast import best_reordering, checked_k
from tspkit.ils._construction import Start, checked_route, construction
from tspkit.ils._fast._deep import LONG_TOUR, DeepSearch
from tspkit.ils._fast._iterate import ACTIONS, STATE, STEP, Log, Workspace, iterate
from tspkit.ils._fast._nearest import likeliest_successors
from tspkit.ils._fast._network import local_search_network, places_of
from tspkit.ils._fast._one_tree import raise_bound
from tspkit.ils._fast._restarts import Restart, Restarts
from tspkit.ils._fast._scan import CHOICE, KINDS, Scan
from tspkit.ils._fast._tour import empty_tour
from tspkit.ils._trace import Step, Tally, shown
from tspkit.problems import ETSPTW, TSPTW, Problem
from tspkit.routes import check

_HEAT = 0.25  # the first temperature, as a share of the spread among a vertex's nearest neighbours
_FIRST_PENALTY = 5.0
_FIRST_RESTART = 10  # iterations per customer
_RESTART_GROWTH = 1.5
_BETWEEN_REORDERINGS = 5  # iterations per customer
_DEEP_ITERATION = 10  # a descent by the deep move counts as so many by the small ones, in planning
_BEFORE_THE_DEEP_MOVE = 50  # iterations of each restart


def solve_ils(
    problem: Problem,
    request: Request,
    best: Outcome,
    *,
    iterations: int | None = None,
    start: Start | None = None,
    workers: int = 1,
    record: int = 1000,
) -> None:
    restarts = Restarts(request, best, workers, record)
    if iterations is not None:
        iterations = validate.integer("iterations", iterations, least=1, most=10**15)
    if start is not None and not isinstance(start, str):  # kept even if the time runs out at once
        start = checked_route(problem, start, "start")
        if (report := check(problem, start)).feasible:
            best.offer(start, request.cost_of(report))
    search = _Tuned(problem, request, start, restarts)
    if not isinstance(problem, TSPTW) and problem.n > 2:
        search.prepare_a_plain_tour(best)
    scale = _DEEP_ITERATION if search.deep else 1
    if iterations is None and request.budget.time_limit == math.inf:
        iterations = default_iterations(problem) // scale
    if first := _FIRST_RESTART * len(problem.customers) // scale:
        total = None if iterations is None else len(list(_restart_lengths(first, iterations)))
        lengths = _restart_lengths(first, iterations or math.inf)
        restarts.run((partial(search.run, length) for length in lengths), total)
    elif check(problem, [0, 0]).feasible:
        best.offer([0, 0], 0)
    conclude(best, f"{counted(best.trace.iterations, 'iteration')} of local search")


def bytes_needed(problem: Problem, steps: int = 1000) -> int:
    """Up to four n × n tables while the network is built, and the routes of the recorded steps."""
    return 8 * problem.n * (4 * problem.n + 8 * steps)


def _restart_lengths(length: int, iterations: float) -> Iterator[int]:
    """Short restarts find a good route soon, and the long ones that follow search deeper."""
    while iterations > 0:
        yield int(min(length, iterations))
        iterations, length = iterations - length, int(length * _RESTART_GROWTH)


class _Tuned:
    """What the restarts of one search have in common."""

    def __init__(
        self, problem: Problem, request: Request, start: Start | None, restarts: Restarts
    ) -> None:
        self._problem, self._request = problem, request
        if start is None:
            start = "windows" if isinstance(problem, TSPTW) else "nearest-neighbour"
        self._construct = construction(problem, start, None)
        self._k = None if request.k is None else checked_k(request.k)
        if isinstance(problem, ETSPTW):
            self._k = self._k or 1
        request.budget.require_memory(bytes_needed(problem, restarts.workers * restarts.record))
        self._net = request.budget.watch(
            problem.n**2, local_search_network, problem, request.objective
        )
        self._nearest = likeliest_successors(self._net, request.budget)
        # A scan of the charging stops may try each station in each gap, and price the whole route.
        stations = len(problem.stations) if isinstance(problem, ETSPTW) else 0
        self._batch_size = problem.n**2 * (1 + stations) if isinstance(problem, TSPTW) else 0
        self.deep: DeepSearch | None = None

    def prepare_a_plain_tour(self, best: Outcome) -> None:
        """Give `best` the 1-tree bound, whose penalties also guide the deep move."""
        budget, dist = self._request.budget, self._problem.dist
        either_way = budget.watch(dist.size, lambda: np.minimum(dist, dist.T, order="C"))
        penalties = raise_bound(either_way, budget, best)
        if len(dist) >= LONG_TOUR and budget.watch(dist.size, np.array_equal, dist, either_way):
            self.deep = DeepSearch(either_way, penalties, budget)

    def run(self, iterations: int, restart: Restart) -> None:
        shallow = min(iterations, _BEFORE_THE_DEEP_MOVE) if self.deep else iterations
        self._run_small_moves(shallow, restart)
        if self.deep and iterations > shallow:
            self.deep.run(iterations - shallow, restart)

    def _run_small_moves(self, iterations: int, restart: Restart) -> None:
        route = self._construct(restart.random, restart.budget)
        if (report := check(self._problem, route)).feasible:  # in case the time runs out early
            restart.offer(route, self._request.cost_of(report), 0)
        work = self._new_workspace(iterations, len(route), restart.record)
        state, stride = work.state[0], _BETWEEN_REORDERINGS * len(self._problem.customers)
        reordered: list[int] = []
        try:
            self._load(work, route, math.inf, restart)
            while state["iteration"] < iterations:
                self._iterate(work, min(state["iteration"] + stride, iterations), restart)
                order = restart.best.route or self._route(work.kept.places)
                if self._k and order != reordered:
                    self._reorder(work, order, self._k, restart)
                    reordered = restart.best.route or order
        finally:
            self._read_log(work, restart)

    def _iterate(self, work: Workspace, until: int, restart: Restart) -> None:
        state = work.state[0]
        while state["iteration"] < until:
            restart.on_batch()
            self._call(work, int(until), restart)
            if state["best_cost"] < restart.best.cost:
                route, cost = self._route(work.best), float(state["best_cost"])
                restart.offer(route, cost, int(state["best_iteration"]))

    def _reorder(self, work: Workspace, order: list[int], k: int, restart: Restart) -> None:
        cutoff, objective = restart.best.cost, self._request.objective
        found = best_reordering(self._problem, objective, order, k, cutoff, restart.budget)
        tally = restart.trace.neighbourhoods.setdefault("balas", Tally())
        tally.evaluations += found.evaluations
        if found.route:
            gain = cutoff - found.cost if restart.best.route else 0.0
            tally.add(Tally(moves=1, gain=gain))
            if len(found.route) <= len(work.best):
                self._load(work, found.route, found.cost, restart)
            restart.offer(found.route, found.cost, int(work.state[0]["iteration"]) - 1)

    def _new_workspace(self, iterations: int, size: int, record: int) -> Workspace:
        net = self._net
        # An electric route grows by its charging stops, of which there may be a chain in each gap.
        room = size + net.end * min(len(net.vertex) - 1 - net.end, 4)
        best, patch, trial, waiting = np.zeros((4, room), np.int64)
        state = np.zeros(1, STATE)
        state["iterations"], state["penalty"] = iterations, _FIRST_PENALTY
        near = np.take_along_axis(net.dist[: net.end], self._nearest[: net.end, :5], axis=1)
        state["heat"] = _HEAT * np.ptp(near, axis=1).mean()
        scan = Scan(
            self._nearest, np.zeros(1, CHOICE), patch, trial, np.zeros(len(KINDS), np.int64)
        )
        log = Log(
            np.zeros(record, STEP), np.zeros((record, room), np.int64), np.zeros((len(KINDS), 3))
        )
        tours = empty_tour(net, room), empty_tour(net, room)
        return Workspace(*tours, best, waiting, np.zeros(room, bool), scan, state, log)

    def _load(self, work: Workspace, route: list[int], cost: float, restart: Restart) -> None:
        work.best[: len(route)] = places_of(self._net, route)
        work.state["to_load"], work.state["best_cost"] = len(route), cost
        self._call(work, 0, restart)

    def _call(self, work: Workspace, until: int, restart: Restart) -> None:
        seed = restart.random.getrandbits(31)
        arguments = self._net, work, until, seed
        run_kernel(restart.budget, "the local search", iterate, *arguments, size=self._batch_size)

    def _route(self, places: Integers) -> list[int]:
        last = int((places == self._net.end).argmax())
        return self._net.vertex[places[: last + 1]].tolist()

    def _read_log(self, work: Workspace, restart: Restart) -> None:
        trace, log = restart.trace, work.log
        state = work.state[0].copy()  # a batch that was left behind may still be writing
        steps = log.steps[: state["steps"]].tolist()
        places = log.routes[: len(steps)]
        lasts = (places == self._net.end).argmax(axis=1)
        vertex = self._net.vertex.astype(object)  # the routes share their integers
        routes = [vertex[row[: last + 1]].tolist() for row, last in zip(places, lasts, strict=True)]
        trace.steps = [
            Step(restart.number, iteration, ACTIONS[action], route, cost, shown(warp))
            for (iteration, action, cost, warp), route in zip(steps, routes, strict=True)
        ]
        trace.steps_omitted = int(state["steps"]) - len(steps)
        trace.iterations = int(state["iteration"])
        for kind, evaluations, (moves, gain, repair) in zip(
            KINDS, work.scan.evaluations.tolist(), log.totals.tolist(), strict=True
        ):
            if kind != "station" or isinstance(self._problem, ETSPTW):
                trace.neighbourhoods[kind] = Tally(evaluations, int(moves), gain, shown(repair))
