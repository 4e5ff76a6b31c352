"""One entry point for every problem and method."""

import inspect
import math
from collections.abc import Callable, Iterable
from pkgutil import resolve_name
from typing import Any

from tspkit import _validate as validate
from tspkit._search import INTERRUPTED, Budget, Outcome, Request, Stopped
from tspkit._tidy import without_needless_stops
from tspkit._validate import InputError
from tspkit.problems import ETSPTW, TSP, TSPTW, Problem, require_problem
from tspkit.routes import Result, Status, check

__all__ = ["solve"]

_AUTO_SECONDS = 10

# Solvers are named and not imported here, so that numba loads only when one of them runs.
_SOLVERS: dict[tuple[type[Problem], str], str] = {
    (TSP, "auto"): "tspkit.balas._solvers:solve_tsp",
    (TSP, "balas"): "tspkit.balas._solvers:solve_tsp",
    (TSPTW, "auto"): "tspkit.balas._solvers:solve_tsptw",
    (TSPTW, "balas"): "tspkit.balas._solvers:solve_tsptw",
    (ETSPTW, "auto"): "tspkit.balas._solvers:solve_etsptw",
    (ETSPTW, "balas"): "tspkit.balas._solvers:solve_etsptw",
}


def solve(
    problem: Problem,
    method: str = "auto",
    *,
    objective: str = "distance",
    k: int | Iterable[int] | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    seed: int = 0,
    memory_mb: float = 2000,
    progress: bool = True,
    **options: Any,
) -> Result:
    """Find a best route. Interrupt (Ctrl-C) returns the best one so far.

    Parameters
    ----------
    method
        "balas" is the dynamic program, with no time limit of its own. "auto" proves the optimum
        where it can, and otherwise returns its best route after 10 seconds.
    objective
        "distance", or "makespan" (the time of return) for a problem with windows.
    k
        Search only the routes in which the i-th city of `order` precedes the j-th whenever
        j >= i + k. One integer, or one per vertex.
    time_limit
        In seconds. Compiling, which happens once, is not counted.
    target
        Stop on finding a route that costs this or less.
    seed
        For methods that draw random numbers. The dynamic program draws none.
    memory_mb
        The search stops before its tables outgrow this many megabytes.
    progress
        Show a progress bar once the run has taken a second.
    **options
        order : the depot, then each customer once. By default, the vertex numbers for a TSP, and
        `tspkit.balas.window_order` for a problem with windows.

        beam : keep at most this many labels in each layer, for a quick answer.

        dominance_without_time, one_station_per_gap : two shortcuts that can lose the optimum.
        They exist for teaching, and never report "optimal".

    Examples
    --------
    >>> line = TSP(coords=[(0, 0), (2, 0), (1, 0), (4, 0), (3, 0)])
    >>> [(result.cost, result.status) for result in (solve(line, k=1), solve(line, k=4))]
    [(10.0, 'feasible'), (8.0, 'optimal')]
    """
    require_problem(problem)
    solver = _find_solver(problem, method, options)
    validate.one_of("objective", objective, ("distance", "makespan"))
    if objective == "makespan" and not isinstance(problem, TSPTW):
        raise InputError("objective 'makespan' needs a problem with time windows")
    if time_limit is None:
        time_limit = _AUTO_SECONDS if method == "auto" else math.inf
    if target is not None:
        target = validate.number("target", target, most=math.inf)
    budget = Budget(
        validate.number("time_limit", time_limit, most=math.inf),
        validate.number("memory_mb", memory_mb, most=math.inf),
        progress,
    )
    request = Request(objective, k, target, validate.integer("seed", seed), budget)
    outcome = Outcome()
    try:
        solver(problem, request, outcome, **options)
        if isinstance(problem, ETSPTW):
            outcome.route = without_needless_stops(problem, outcome.route, request)
    except Stopped as reason:
        outcome.message = str(reason)
    except KeyboardInterrupt:
        outcome.message = INTERRUPTED
    except MemoryError:
        outcome.message = "the computer ran out of memory"
    finally:
        budget.close()
    return _verified_result(problem, request, outcome)


def _find_solver(problem: Problem, method: str, options: Iterable[str]) -> Callable[..., None]:
    kind = next(cls for cls in type(problem).__mro__ if (cls, "auto") in _SOLVERS)
    validate.one_of("method", method, [name for cls, name in _SOLVERS if cls is kind])
    solver = resolve_name(_SOLVERS[kind, method])
    known = inspect.getfullargspec(solve).kwonlyargs + inspect.getfullargspec(solver).kwonlyargs
    for option in options:
        validate.one_of(f"{kind.__name__} option", option, known)
    return solver


def _verified_result(problem: Problem, request: Request, outcome: Outcome) -> Result:
    cost = math.inf
    status: Status = "infeasible" if outcome.proved else "unknown"
    if outcome.route:
        report = check(problem, outcome.route)
        if not report.feasible:
            raise RuntimeError(f"a bug in tspkit: in the route found, {report.violations[0]}")
        cost = report.makespan if request.objective == "makespan" else report.distance
        status = "optimal" if outcome.proved else "feasible"
    return Result(
        problem=problem,
        objective=request.objective,
        status=status,
        message=outcome.message,
        route=outcome.route,
        cost=cost,
        bound=cost if outcome.proved else min(outcome.bound, cost),
        seconds=request.budget.seconds,
        trace=outcome.trace,
    )
