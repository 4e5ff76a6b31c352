"""One entry point for every problem and method."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from tspkit._base import validate
from tspkit._base.wording import counted
from tspkit._methods import find_solver
from tspkit._search.budget import INTERRUPTED, Budget, Stopped, phase
from tspkit._search.outcome import Outcome
from tspkit._search.plain import Plain
from tspkit._search.request import Request, checked_objective
from tspkit._search.simple_bound import simple_bound
from tspkit._search.tidy import without_needless_stops
from tspkit.problems import CVRP, ETSPTW, TSP, TSPTW, Problem, require_problem
from tspkit.routes import Result, Status, check

__all__ = ["solve"]

_AUTO_SECONDS = 10

_DEFAULT: Any = ...  # an option that was not given, so that each method chooses its own value


def solve(
    problem: Problem,
    method: str = "auto",
    *,
    objective: str = "distance",
    k: int | Iterable[int] | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    seed: int = 0,
    recharge: str | None = None,
    memory_mb: float = 2000,
    progress: bool = True,
    order: Iterable[int] | None = _DEFAULT,
    beam: int | None = _DEFAULT,
    bounds: bool | None = _DEFAULT,
    tuning_steps: int = _DEFAULT,
    dominance_without_time: bool = _DEFAULT,
    one_station_per_gap: bool = _DEFAULT,
    successors: Callable[..., Iterable[Any]] | None = _DEFAULT,
    dominates: Callable[[Any, Any], bool] | None = _DEFAULT,
    iterations: int | None = _DEFAULT,
    restarts: int = _DEFAULT,
    patience: int | None = _DEFAULT,
    neighbourhoods: Iterable[str | Callable[..., Iterable[Iterable[int]]]] | None = _DEFAULT,
    kick: Callable[..., Iterable[int]] | None = _DEFAULT,
    alpha: float | Iterable[float] | None = _DEFAULT,
    penalty: float = _DEFAULT,
    start: str | Iterable[int] | None = _DEFAULT,
    record: int = _DEFAULT,
    workers: int = _DEFAULT,
    formulation: str | None = _DEFAULT,
    cuts: Iterable[str] | None = _DEFAULT,
    without: Iterable[str] = _DEFAULT,
    separate: Callable[..., Iterable[Iterable[int]]] | None = _DEFAULT,
    warm_start: bool = _DEFAULT,
    preprocess: bool = _DEFAULT,
    grouping: str = _DEFAULT,
    **misspelt: object,
) -> Result:
    """Find a best route. Interrupt (Ctrl-C) returns the best one so far.

    Parameters
    ----------
    method
        "auto" proves the optimum where it can, and otherwise returns its best route after 10
        seconds. "balas" is the dynamic program. "ils" is the tuned local search, or PyVRP's for a
        CVRP and for a DARP without ride limits, and "gils-rvnd" is Passeti's; neither proves
        anything. "mip" is branch-and-cut, for a TSP, a CVRP, a DARP or a PDTSPMS. For a PDTSPMS,
        "lns" is ruin and recreate, and "dp" the dynamic program over its stacks. "double-tree" and
        "christofides" approximate a TSP. For a PathDARP, "chains" approximates and "a-star" is
        exact. Only "auto" has a time limit of its own.
    objective
        "distance", or "makespan" (the time of return) for a problem with windows.
    k
        Search only the routes in which the i-th city of `order` precedes the j-th whenever
        j >= i + k. One integer, or one per vertex. "auto" then runs "balas" alone.
        In a local search, k adds the Balas neighbourhood, which reorders the current route.
    time_limit
        In seconds. Compiling, which happens once, is not counted.
    target
        Stop on finding a route that costs this or less.
    seed
        For methods that draw random numbers. "balas" draws none.
    recharge
        For an ETSPTW, "full" or "partial" in place of its own. `Result.problem` has the change.
    memory_mb
        The search stops before its tables outgrow this many megabytes.
    progress
        Show a progress bar once the run has taken a second.

    Other Parameters
    ----------------
    order : "balas"
        The depot, then each customer once. By default, the vertex numbers for a TSP, and
        `tspkit.balas.window_order` for a problem with windows.
    beam : "balas", "dp"
        Keep at most this many labels in each layer, for a quick answer.
    bounds : "balas"
        With windows, prune by a relaxation, or for the makespan by tighter deadlines. By default
        this happens once a problem proves hard, unless `beam` is given.
    tuning_steps : "balas"
        The most subgradient steps for that relaxation's penalties; 3000 by default.
    dominance_without_time, one_station_per_gap : "balas"
        Two shortcuts that can lose the optimum. They exist for teaching, and never prove it.
    successors : "balas"
        For a TSP, your own arcs of G*: `successors(node, k, n)` yields nodes. It proves nothing.
    dominates : "balas"
        With windows, your own dominance: `dominates(a, b)` says whether a node may drop the label
        b for a. Labels have a `cost`, a `time` and a `charge`. It proves nothing.
    iterations : "ils", "lns"
        The number of descents in all. Without it the search runs to `time_limit`, or else for 200
        per vertex, up to 100,000. For "lns", the ruins: about requests⁴, up to 500,000.
    restarts, patience : "gils-rvnd"
        The thesis' I_Max, 10, and I_ILS, min(100, customers).
    neighbourhoods : "gils-rvnd"
        Any of "swap", "reinsertion", "or-opt2" and "or-opt3", which are the default, "2-opt", and
        "balas" (with k = 4 unless k is given). Also your own: `moves(route)` yields routes.
    kick : "gils-rvnd"
        Your own perturbation: `kick(route, random)` returns a route.
    alpha : "gils-rvnd"
        The share of the nearest customers from which "greedy" chooses. One value, or a list from
        which each restart draws; by default 0, 0.01, ..., 0.25.
    penalty : "gils-rvnd"
        The cost of a unit of time warp; a million by default.
    start : "ils", "gils-rvnd"
        "greedy", "nearest-neighbour", "cheapest-insertion", "windows", or a route.
    record : "ils", "gils-rvnd"
        How many steps the trace keeps; 1000 by default.
    workers : "ils", "gils-rvnd", "auto"
        The number of threads for the restarts. It changes the route only under a time limit.
    formulation : "mip"
        For a TSP, "subtour" or "mtz". For a CVRP, "capacity" or "mtz". For a DARP, "three-index".
        For a PDTSPMS, "node", "arc" or "flow". The first is the default.
    cuts, without : "mip"
        For a PDTSPMS, the families of cuts to use, or to leave out: see `tspkit.mip.FAMILIES`.
        They change the speed and never the answer.
    separate : "mip"
        For a TSP, your own search for cuts: `separate(x)` yields sets of cities. `x` is a
        symmetric array whose rows sum to 2. It changes the speed and never the answer.
    warm_start : "mip"
        Find a first route with a heuristic, which is the default.
    preprocess : "mip"
        Eliminate arcs of a DARP or a PDTSPMS, and tighten windows, which is the default.
    grouping : "chains"
        "layers", which is within 3 times the optimum, or "first-fit", which is not.

    Examples
    --------
    >>> from tspkit import TSP
    >>> line = TSP(coords=[(0, 0), (2, 0), (1, 0), (4, 0), (3, 0)])
    >>> [(result.cost, result.status) for result in (solve(line, k=1), solve(line, k=4))]
    [(10.0, 'feasible'), (8.0, 'optimal')]
    """
    arguments = locals()  # first, while the arguments are the only names
    options = {name: arguments[name] for name in _OPTIONS if arguments[name] is not _DEFAULT}
    require_problem(problem)
    if recharge is not None:
        require_problem(problem, ETSPTW)
        problem = problem.replace(recharge=recharge)
    solver = find_solver(problem, method, k is not None, options | misspelt)
    checked_objective(problem, objective)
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
    outcome, least, plain = Outcome(), 0.0, None
    try:
        try:
            plain = Plain(problem, budget)
            stated, options = plain.problem, plain.options(options, k)
            request = replace(request, target=plain.target(target))
            if isinstance(stated, TSPTW):  # now, since there is no time after a stopped search
                with phase(1, budget):
                    least = simple_bound(stated, objective, budget)
            if plain.obstacle:
                outcome.proved, outcome.message = True, plain.obstacle
            else:
                solver(stated, request, outcome, **options)
        except Stopped as reason:
            outcome.message = str(reason)
        if plain and isinstance(plain.problem, ETSPTW):
            outcome.route = without_needless_stops(plain.problem, outcome.route, request)
        has_tree_bound = method == "ils" or (method == "auto" and outcome.bound > 0)
        if plain and isinstance(plain.problem, TSP) and not (outcome.proved or has_tree_bound):
            from tspkit.ils import add_quick_bound  # numba is slow to import

            with phase(1, budget):
                add_quick_bound(plain.problem, budget, outcome)
    except KeyboardInterrupt:
        outcome.message = INTERRUPTED
    except MemoryError:
        outcome.message = "the computer ran out of memory"
    finally:
        budget.close()
    outcome.bound = max(outcome.bound, least)
    if plain:
        plain.restore(outcome)
    if isinstance(problem, CVRP) and problem.vehicles and outcome.message != INTERRUPTED:
        outcome.message += f" (for exactly {counted(problem.vehicles, 'vehicle')})"
    return _verified_result(problem, request, outcome)


_OPTIONS = [name for name, default in (solve.__kwdefaults__ or {}).items() if default is _DEFAULT]


def _verified_result(problem: Problem, request: Request, outcome: Outcome) -> Result:
    cost = math.inf
    status: Status = "infeasible" if outcome.proved else "unknown"
    if outcome.route:
        report = check(problem, outcome.route, outcome.loading)
        if not report.feasible:
            raise RuntimeError(f"a bug in tspkit: in the route found, {report.violations[0]}")
        cost = request.cost_of(report)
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
        loading=outcome.loading,
    )
