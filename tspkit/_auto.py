"""`method="auto"`: an exact method for a proof, and the local search for a good route.

A good route also shortens the proof, because every label or node that cannot beat it is dropped.
"""

from typing import Any

from tspkit._search import Outcome, Request, phase
from tspkit.balas._solvers import solve_etsptw, solve_tsp, solve_tsptw
from tspkit.ils._reorder import best_reordering
from tspkit.ils._restarts import checked_workers
from tspkit.ils._tuned import bytes_needed, default_iterations, solve_ils
from tspkit.problems import ETSPTW, PDTSPMS, TSPTW, Problem
from tspkit.stacks._solvers import affords_table, solve_dp

_FEW_CUSTOMERS = 16
_MOST_FOR_A_TSP_PROOF = 150
_MOST_FOR_AN_ELECTRIC_PROOF = 60
_LARGEST_POLISH = 9
_QUICK_BEAM = 256


def solve_auto(problem: Problem, request: Request, best: Outcome, *, workers: int = 1) -> None:
    """Try a quick proof, a short local search, a proof pruned by its route, and local search again.

    Each phase ends, at the latest, when its share of the whole time limit has passed.
    """
    workers, timed = checked_workers(workers), isinstance(problem, TSPTW)
    exact: Any = (
        solve_etsptw if isinstance(problem, ETSPTW) else solve_tsptw if timed else solve_tsp
    )
    if not request.budget.fits(bytes_needed(problem)):
        return exact(problem, request, best)  # its sweep of a TSP needs no matrix

    if len(problem.customers) <= _FEW_CUSTOMERS:
        with phase(0.5, request.budget):
            exact(problem, request, best)
    elif timed:  # narrow windows are proved at once, and so is a plain reason for infeasibility
        with phase(0.2, request.budget):
            exact(problem, request, best, beam=_QUICK_BEAM)
    else:  # any order is a tour, so even the shortest time limit gets one
        route = [*range(problem.n), 0]
        best.offer(route, float(problem.distance(route[:-1], route[1:]).sum()))
    if _is_settled(request, best):
        return None

    if len(problem.customers) > _FEW_CUSTOMERS and (timed or problem.n <= _MOST_FOR_A_TSP_PROOF):
        with phase(0.25, request.budget):
            iterations = default_iterations(problem) // 4
            solve_ils(problem, request, best, iterations=iterations, workers=workers)
        search_trace = best.trace
        best.stop_at(request.target)
        is_large_van = isinstance(problem, ETSPTW) and problem.n > _MOST_FOR_AN_ELECTRIC_PROOF
        with phase(0.35 if is_large_van else 0.85 if timed else 0.7, request.budget):
            (exact if timed else _branch_and_cut)(problem, request, best)
        if _is_settled(request, best):
            return None
        best.trace = search_trace
        if isinstance(problem, ETSPTW):
            with phase(0.8, request.budget):
                solve_ils(problem, request, best, workers=workers)
            with phase(0.95, request.budget):
                _polish(problem, request, best)
    return solve_ils(problem, request, best, workers=workers)


def solve_truck(problem: PDTSPMS, request: Request, best: Outcome) -> None:
    """The dynamic program is far faster if its table fits. If not, cuts give better bounds."""
    with phase(0.9 if affords_table(problem.pairs, request.budget) else 0.5, request.budget):
        solve_dp(problem, request, best)
    if not _is_settled(request, best):
        _branch_and_cut(problem, request, best)


def _polish(problem: Problem, request: Request, best: Outcome) -> None:
    """Search ever larger Balas neighbourhoods of the best route, with its charging stops free."""
    k = 3
    while best.route and k <= _LARGEST_POLISH:
        best.stop_at(request.target)
        cutoff = best.cost * (1 - 1e-12)
        found = best_reordering(problem, request.objective, best.route, k, cutoff, request.budget)
        best.offer(found.route, found.cost)
        k += not found.route


def _branch_and_cut(problem: Problem, request: Request, best: Outcome) -> None:
    from tspkit.mip._solvers import solve_mip  # SCIP and networkx are slow to import

    solve_mip(problem, request, best)


def _is_settled(request: Request, best: Outcome) -> bool:
    if not best.proved:
        best.stop_at(request.target)
    return best.proved
