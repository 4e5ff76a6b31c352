"""The method "lns": ruin and recreate, in rounds that each cool down once."""

import math

import numpy as np

from tspkit._base import validate
from tspkit._base.wording import counted
from tspkit._search.compiling import run_kernel
from tspkit._search.effort import conclude
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.problems import PDTSPMS
from tspkit.stacks._annealing import BEST, Plans, anneal
from tspkit.stacks._rules import obstacle
from tspkit.stacks._truck import truck_for

_TITLE = "ruin and recreate"
_HOT, _COLD = 2.5, 0.25  # in mean legs
_ROUND = 8  # iterations, times the cube of the requests
_MOST_REMOVED = 16
_MOST_BY_DEFAULT = 500_000
_BATCH_WORK = 150_000


def solve_lns(
    problem: PDTSPMS, request: Request, best: Outcome, *, iterations: int | None = None
) -> None:
    if iterations is not None:
        iterations = validate.integer("iterations", iterations, least=1, most=10**15)
    elif request.budget.time_limit == math.inf:
        iterations = _default_iterations(problem)
    if not is_trivial(problem, best):
        _search(problem, request, best, iterations)
        conclude(best, counted(iterations or 0, "iteration"))


def find_good_route(problem: PDTSPMS, request: Request, best: Outcome) -> None:
    """The search that gives the exact methods their first upper bound."""
    solve_lns(problem, request, best, iterations=_default_iterations(problem))


def is_trivial(problem: PDTSPMS, best: Outcome) -> bool:
    """Settle a problem that has no items, or one that is too large for a stack."""
    if not problem.pairs:
        best.offer([0, 0], 0, {})
        best.proved, best.message = True, "there is nobody to visit"
    elif reason := obstacle(problem):
        best.proved, best.message = True, reason
    return best.proved


def _default_iterations(problem: PDTSPMS) -> int:
    """A proof grows steeply with the requests, and with each percent that the route is too long."""
    return min(20 + problem.pairs**4, _MOST_BY_DEFAULT)


def _one_by_one(problem: PDTSPMS, best: Outcome) -> list[int]:
    """The items can always travel alone, so even the shortest time limit gets a route."""
    items = range(1, problem.pairs + 1)
    route = [0, *(vertex for item in items for vertex in (item, item + problem.pairs)), 0]
    best.offer(route, float(problem.distance(route[:-1], route[1:]).sum()), dict.fromkeys(items, 1))
    return route


def _search(problem: PDTSPMS, request: Request, best: Outcome, iterations: int | None) -> None:
    budget, n = request.budget, problem.pairs
    one_by_one = _one_by_one(problem, best)
    budget.require_memory(24 * problem.n**2)
    truck = budget.watch(problem.n**2, truck_for, problem)
    plans = Plans(np.array([one_by_one] * 3), np.zeros((3, n + 1), np.int64), np.full(3, np.inf))
    random, most_removed = np.random.default_rng(request.seed), min(n, _MOST_REMOVED)
    work = n * (1 if truck.stacks == n else truck.stacks)  # of one insertion
    rounds = math.ceil((iterations or 1) / (_ROUND * n**3))
    length = math.ceil(iterations / rounds) if iterations else _ROUND * n**3
    batch, done = max(1, min(length // 16, _BATCH_WORK // work)), 0
    while done != iterations:
        started, start = budget.seconds, done
        while (steps := min(batch, min(start + length, iterations or math.inf) - done)) > 0:
            best.stop_at(request.target)
            total = iterations or math.ceil(budget.time_limit)
            budget.advance(_TITLE, done if iterations else int(budget.seconds), total)
            # The round is hurried if the time would not last. With `iterations`, only when it
            # clearly would not, so that the same seed gives the same route.
            spent = (budget.seconds - started) / (budget.time_limit - started)
            cooled = max((done - start) / length, 2 * spent - 1 if iterations else spent)
            is_first = plans.costs[BEST] == np.inf
            mean_leg, steps = (
                (0.0, 1) if is_first else (float(plans.costs[BEST]) / problem.n, steps)
            )
            temperature = mean_leg * _HOT * (_COLD / _HOT) ** cooled
            arguments = truck, plans, int(steps), most_removed, temperature
            size = n * work if is_first else 0
            run_kernel(budget, _TITLE, anneal, *arguments, int(random.integers(2**32)), size=size)
            done += int(steps)
            if plans.costs[BEST] < best.cost:
                loading = dict(enumerate((plans.stacks[BEST, 1:] + 1).tolist(), 1))
                best.offer(plans.routes[BEST].tolist(), float(plans.costs[BEST]), loading)
    best.stop_at(request.target)
