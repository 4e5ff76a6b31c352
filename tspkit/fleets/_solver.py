"""`method="ils"` for a fleet: run PyVRP, and trust a route only once `check` has replayed it."""

import math
import warnings
from threading import Event
from typing import Any

from tspkit._base import background, validate
from tspkit._base.errors import InputError
from tspkit._base.wording import counted
from tspkit._search.budget import Stopped
from tspkit._search.effort import conclude, default_iterations
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.problems import CVRP, DARP
from tspkit.routes import check


def suits_pyvrp(problem: DARP) -> bool:
    """PyVRP knows no limit on a ride. But the windows or the longest trip may already keep it."""
    m, (ready, due) = problem.pairs, problem.windows.T
    longest = due[m + 1 :] - ready[1 : m + 1] - problem.service[1 : m + 1]
    if problem.max_duration is not None:
        longest = longest.clip(max=problem.max_duration)
    return all(ride <= problem.ride_limit(request) for request, ride in enumerate(longest, 1))


def solve_fleet(
    problem: CVRP | DARP, request: Request, best: Outcome, *, iterations: int | None = None
) -> None:
    if isinstance(problem, DARP) and not suits_pyvrp(problem):
        raise InputError("'ils' runs PyVRP, which cannot keep max_ride: use auto or mip")
    budget = request.budget
    exactly = problem.vehicles if isinstance(problem, CVRP) else None
    if iterations is not None:
        iterations = validate.integer("iterations", iterations, least=1, most=10**15)
    elif budget.time_limit == math.inf:
        iterations = default_iterations(problem)
    budget.require_memory(80 * problem.n**2)
    with budget.clock.paused():
        try:
            from tspkit.fleets._pyvrp import search  # slow to import
        except ImportError as error:
            raise Stopped(f"PyVRP does not load on this computer ({error})") from None
    found, done, is_over = Outcome(), 0, Event()

    def offer(route: list[int]) -> None:
        nonlocal found
        cost = float(problem.distance(route[:-1], route[1:]).sum())
        if cost < found.cost and exactly in (None, route.count(0) - 1):
            found = Outcome(route, cost)  # in one step, since the other thread reads it

    def should_stop(_: Any) -> bool:
        nonlocal done
        done += 1
        is_enough = request.target is not None and found.cost <= request.target
        return is_over.is_set() or is_enough or done > (iterations or math.inf)

    def look() -> None:
        total = iterations or math.ceil(budget.time_limit)
        budget.advance("PyVRP", done if iterations else int(budget.seconds), total)

    try:
        budget.require_time()
        if not problem.customers:
            found = Outcome([0, 0], 0)
        else:
            # PyVRP warns when it finds no feasible route, and our message says that.
            warnings.filterwarnings("ignore", module="pyvrp")
            # No daemon, since its compiled code must not be at work while Python ends.
            job = background.start(search, problem, request.seed, offer, should_stop, daemon=False)
            background.wait_for(job, look)
    finally:
        is_over.set()
        latest = found
        if latest.route and check(problem, latest.route).feasible:
            best.offer(latest.route, latest.cost)
    best.stop_at(request.target)
    conclude(best, f"{counted(iterations or 0, 'iteration')} of PyVRP")
