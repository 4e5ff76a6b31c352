"""The method "lns": ruin and recreate, in rounds that each cool down once."""

import math
from collections.abc import Iterator
from itertools import cycle

import numpy as np

from tspkit._base import validate
from tspkit._base.wording import counted
from tspkit._search.budget import Budget
from tspkit._search.compiling import run_kernel
from tspkit._search.effort import conclude
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.problems import PDTSPMS
from tspkit.stacks._annealing import BEST, Plans, anneal
from tspkit.stacks._rules import obstacle
from tspkit.stacks._truck import truck_for

_TITLE = "ruin and recreate"
_HEATS = 2.5, 0.8  # in mean legs. Trucks differ in what suits them, so the rounds take turns
_COOLING = 0.1  # the share of its heat with which a round ends
_ROUND = 2  # iterations, times the cube of the requests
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
    random = np.random.default_rng(request.seed)
    work = n * (1 if truck.stacks == n else truck.stacks)  # of one insertion

    def run(steps: int, temperature: float, size: int = 0) -> None:
        arguments = steps, min(n, _MOST_REMOVED), temperature, int(random.integers(2**32))
        run_kernel(budget, _TITLE, anneal, truck, plans, *arguments, size=size)
        if plans.costs[BEST] < best.cost:
            loading = dict(enumerate((plans.stacks[BEST, 1:] + 1).tolist(), 1))
            best.offer(plans.routes[BEST].tolist(), float(plans.costs[BEST]), loading)
        best.stop_at(request.target)

    budget.require_time()
    run(1, 0.0, size=n * work)  # the first plan
    for steps, heat in _batches(iterations, _ROUND * n**3, _BATCH_WORK // work, budget):
        run(steps, heat * float(plans.costs[BEST]) / problem.n)


def _batches(
    iterations: int | None, longest_round: int, largest: int, budget: Budget
) -> Iterator[tuple[int, float]]:
    """Yield the iterations of each batch, and its heat."""
    rounds = math.ceil((iterations or 1) / longest_round)
    length = math.ceil(iterations / rounds) if iterations else longest_round
    batch, done, heats = max(1, min(length // 16, largest)), 0, cycle(_HEATS)
    while done != iterations:
        started, start, heat = budget.seconds, done, next(heats)
        end = min(start + length, iterations or start + length)
        while done < end:
            total = iterations or math.ceil(budget.time_limit)
            budget.advance(_TITLE, done if iterations else int(budget.seconds), total)
            # The round is hurried if the time would not last. With `iterations`, only when it
            # clearly would not, so that the same seed gives the same route.
            spent = (budget.seconds - started) / (budget.time_limit - started)
            cooled = max((done - start) / length, 2 * spent - 1 if iterations else spent)
            steps = min(batch, end - done)
            yield steps, heat * _COOLING**cooled
            done += steps
