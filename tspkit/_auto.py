"""`method="auto"`: an exact method for a proof, and the local search for a good route.

A good route also shortens the proof, because every label or node that cannot beat it is dropped.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import cast

from tspkit import ils, stacks
from tspkit._search.budget import phase
from tspkit._search.helper import helped_by
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.balas._fast import best_reordering, solve_etsptw, solve_tsp, solve_tsptw
from tspkit.problems import ETSPTW, PDTSPMS, TSPTW, Problem

_FEW_CUSTOMERS = 16
_MOST_FOR_A_TSP_PROOF = 150
_MOST_FOR_AN_ELECTRIC_PROOF = 250
_LARGEST_POLISH = 9
_QUICK_BEAM = 256


@dataclass
class _Auto:
    """The steps that a plan is made of."""

    problem: Problem
    request: Request
    best: Outcome
    workers: int = 1

    def any_tour(self) -> None:
        """Any order is a tour, so even the shortest time limit gets one."""
        route = [*range(self.problem.n), 0]
        self.best.offer(route, float(self.problem.distance(route[:-1], route[1:]).sum()))

    def quick_beam(self) -> None:
        """Narrow windows are proved at once, and so is a plain reason for infeasibility."""
        self.dynamic_program(beam=_QUICK_BEAM)

    def dynamic_program(self, beam: int | None = None) -> None:
        problem, request, best = self.problem, self.request, self.best
        if isinstance(problem, PDTSPMS):
            stacks.solve_dp(problem, request, best, beam=beam)
        elif isinstance(problem, ETSPTW):
            solve_etsptw(problem, request, best, beam=beam)
        elif isinstance(problem, TSPTW):
            solve_tsptw(problem, request, best, beam=beam)
        else:
            solve_tsp(problem, request, best, beam=beam)

    def program_and_search(self) -> None:
        """The other workers search meanwhile, and each route that they find prunes the proof."""
        search = partial(ils.solve_ils, self.problem, workers=self.workers - 1)
        with helped_by(search, self.request, self.best):
            self.dynamic_program()

    def branch_and_cut(self) -> None:
        from tspkit.mip import solve_mip  # SCIP and networkx are slow to import

        solve_mip(self.problem, self.request, self.best)

    def ruin_and_recreate(self) -> None:
        stacks.solve_lns(cast(PDTSPMS, self.problem), self.request, self.best)

    def short_search(self) -> None:
        self.local_search(ils.default_iterations(self.problem) // 4)

    def local_search(self, iterations: int | None = None) -> None:
        problem, request, best = self.problem, self.request, self.best
        ils.solve_ils(problem, request, best, iterations=iterations, workers=self.workers)

    def polish(self) -> None:
        """Search ever larger Balas neighbourhoods of the best route, its charging stops free."""
        problem, request, best = self.problem, self.request, self.best
        k = 3
        while best.route and k <= _LARGEST_POLISH:
            best.stop_at(request.target)
            cutoff = best.cost * (1 - 1e-12)
            found = best_reordering(
                problem, request.objective, best.route, k, cutoff, request.budget
            )
            best.offer(found.route, found.cost)
            if not found.route:  # nothing better within k, so look further
                k += 1


# A plan lists steps, each with the share of the whole time limit by which it ends at the latest.
Plan = list[tuple[Callable[[_Auto], None], float]]

PLANS: dict[str, Plan] = {
    "few customers": [(_Auto.dynamic_program, 0.5), (_Auto.local_search, 1)],
    "TSP": [
        (_Auto.any_tour, 1),
        (_Auto.short_search, 0.25),
        (_Auto.branch_and_cut, 0.7),
        (_Auto.local_search, 1),
    ],
    "large TSP": [(_Auto.any_tour, 1), (_Auto.local_search, 1)],
    "time windows": [
        (_Auto.quick_beam, 0.2),
        (_Auto.short_search, 0.25),
        (_Auto.dynamic_program, 0.85),
        (_Auto.local_search, 1),
    ],
    "van": [
        (_Auto.quick_beam, 0.2),
        (_Auto.short_search, 0.25),
        (_Auto.dynamic_program, 0.85),
        (_Auto.local_search, 0.8),
        (_Auto.polish, 0.95),
        (_Auto.local_search, 1),
    ],
    "van with workers": [
        (_Auto.quick_beam, 0.2),
        (_Auto.short_search, 0.25),
        (_Auto.program_and_search, 0.97),
        (_Auto.polish, 0.99),
        (_Auto.local_search, 1),
    ],
    "large van": [
        (_Auto.quick_beam, 0.2),
        (_Auto.short_search, 0.25),
        (_Auto.dynamic_program, 0.35),
        (_Auto.local_search, 0.8),
        (_Auto.polish, 0.95),
        (_Auto.local_search, 1),
    ],
    # The dynamic program begins with ruin and recreate. Cuts take over if its memory runs out.
    "truck": [(_Auto.dynamic_program, 0.97), (_Auto.branch_and_cut, 1)],
    "large truck": [
        (_Auto.ruin_and_recreate, 0.75),
        (_Auto.quick_beam, 0.8),
        (_Auto.branch_and_cut, 1),
    ],
    # The local search needs a matrix, and the sweep of a TSP does not.
    "short of memory": [(_Auto.dynamic_program, 1)],
}


def solve_auto(problem: Problem, request: Request, best: Outcome, *, workers: int = 1) -> None:
    _follow_plan(_Auto(problem, request, best, ils.checked_workers(workers)))


def solve_truck(problem: PDTSPMS, request: Request, best: Outcome) -> None:
    """The same, but without workers."""
    _follow_plan(_Auto(problem, request, best))


def _follow_plan(auto: _Auto) -> None:
    request, best = auto.request, auto.best
    *steps, (last_step, _) = PLANS[_plan_for(auto.problem, request, auto.workers)]
    for step, share in steps:
        trace_before = best.trace
        with phase(share, request.budget):
            step(auto)
        if best.proved:
            return
        best.stop_at(request.target)
        if isinstance(trace_before, ils.SearchTrace):  # the local search goes on where it left off
            best.trace = trace_before
    last_step(auto)  # whatever stops this one is the reason that the result gives


def _plan_for(problem: Problem, request: Request, workers: int) -> str:
    if isinstance(problem, PDTSPMS):
        return "truck" if problem.pairs <= stacks.MOST_FOR_THE_HEAP else "large truck"
    if not request.budget.fits(ils.bytes_needed(problem)):
        return "short of memory"
    if len(problem.customers) <= _FEW_CUSTOMERS:
        return "few customers"
    if isinstance(problem, ETSPTW):
        if problem.n > _MOST_FOR_AN_ELECTRIC_PROOF:
            return "large van"
        # Without a time limit, the route must not depend on which thread is faster.
        is_shared = workers > 1 and request.budget.time_limit < math.inf
        return "van with workers" if is_shared else "van"
    if isinstance(problem, TSPTW):
        return "time windows"
    return "TSP" if problem.n <= _MOST_FOR_A_TSP_PROOF else "large TSP"
