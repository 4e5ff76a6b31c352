"""`method="auto"`: an exact method for a proof, and the local search for a good route.

A good route also shortens the proof, because every label or node that cannot beat it is dropped.
"""

from collections.abc import Callable
from dataclasses import dataclass

from tspkit import ils, stacks
from tspkit._search.budget import phase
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

    def branch_and_cut(self) -> None:
        from tspkit.mip import solve_mip  # SCIP and networkx are slow to import

        solve_mip(self.problem, self.request, self.best)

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
    "large van": [
        (_Auto.quick_beam, 0.2),
        (_Auto.short_search, 0.25),
        (_Auto.dynamic_program, 0.35),
        (_Auto.local_search, 0.8),
        (_Auto.polish, 0.95),
        (_Auto.local_search, 1),
    ],
    # The dynamic program is far faster if its table fits. If not, cuts give better bounds.
    "truck": [(_Auto.dynamic_program, 0.9), (_Auto.branch_and_cut, 1)],
    "large truck": [(_Auto.dynamic_program, 0.5), (_Auto.branch_and_cut, 1)],
    # The local search needs a matrix, and the sweep of a TSP does not.
    "short of memory": [(_Auto.dynamic_program, 1)],
}


def solve_auto(problem: Problem, request: Request, best: Outcome, *, workers: int = 1) -> None:
    _follow_plan(_Auto(problem, request, best, ils.checked_workers(workers)))


def solve_truck(problem: PDTSPMS, request: Request, best: Outcome) -> None:
    """The same, but with no local search, and so no workers."""
    _follow_plan(_Auto(problem, request, best))


def _follow_plan(auto: _Auto) -> None:
    request, best = auto.request, auto.best
    *steps, (last_step, _) = PLANS[_plan_for(auto.problem, request)]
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


def _plan_for(problem: Problem, request: Request) -> str:
    if isinstance(problem, PDTSPMS):
        return "truck" if stacks.affords_table(problem.pairs, request.budget) else "large truck"
    if not request.budget.fits(ils.bytes_needed(problem)):
        return "short of memory"
    if len(problem.customers) <= _FEW_CUSTOMERS:
        return "few customers"
    if isinstance(problem, ETSPTW):
        return "van" if problem.n <= _MOST_FOR_AN_ELECTRIC_PROOF else "large van"
    if isinstance(problem, TSPTW):
        return "time windows"
    return "TSP" if problem.n <= _MOST_FOR_A_TSP_PROOF else "large TSP"
