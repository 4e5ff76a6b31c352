"""`method="mip"`: a first route from a heuristic, and then branch-and-cut."""

from collections.abc import Iterable

from tspkit import stacks
from tspkit._base import scip
from tspkit._search.budget import Stopped, phase
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.mip import _cvrp, _darp
from tspkit.mip._callbacks import branch_and_cut
from tspkit.mip._first_route import find_first_route
from tspkit.mip._models import find_model
from tspkit.mip._own_sets import Separator
from tspkit.mip._trace import CutTrace
from tspkit.problems import CVRP, DARP, PDTSPMS, Problem

_SHARE_FOR_THE_FIRST_ROUTE = 0.4


def solve_mip(
    problem: Problem,
    request: Request,
    best: Outcome,
    *,
    formulation: str | None = None,
    warm_start: bool = True,
    preprocess: bool = True,
    cuts: Iterable[str] | None = None,
    without: Iterable[str] = (),
    separate: Separator | None = None,
) -> None:
    name, build = find_model(problem, formulation, preprocess, cuts, without, separate)
    best.trace = trace = CutTrace(name)
    if reason := _obstacle(problem, request):
        best.proved, best.message = True, reason
        return
    if not problem.customers:
        best.offer([0, 0], 0, {} if isinstance(problem, PDTSPMS) else None)
        best.proved, best.message = True, "there is nobody to visit"
        return
    if warm_start and not best.route:
        with phase(_SHARE_FOR_THE_FIRST_ROUTE, request.budget):
            find_first_route(problem, request, best)
    trace.record(request.budget.seconds, 0, best.bound, best.cost)
    best.stop_at(request.target)
    if scip.FAILURE:  # "auto" still has its first route to give
        raise Stopped(f"there was no search for a proof: {scip.FAILURE}")
    request.budget.require_memory(32 * problem.n**2)
    while True:
        model = build(problem, request.budget)
        try:
            branch_and_cut(model, request, best, trace)
        finally:
            scip.discard(model.scip)  # the callbacks refer to it, so it would linger
        if model.suits(best.cost):  # or else search again, at the scale of the route found
            break
    if best.bound < best.cost:
        raise Stopped("no route is shorter by more than 1 in 10⁸, and SCIP can tell no finer")
    best.proved = True
    best.message = (
        "branch-and-cut proved that no route is shorter"
        if best.route
        else "branch-and-cut proved that no route keeps every rule"
    )


def _obstacle(problem: Problem, request: Request) -> str:
    """Return a plain reason why no route exists, or ""."""
    if isinstance(problem, DARP):
        return _darp.obstacle(problem, request.budget)
    if isinstance(problem, PDTSPMS):
        return stacks.obstacle(problem)
    if isinstance(problem, CVRP):
        return _cvrp.obstacle(problem)
    return ""
