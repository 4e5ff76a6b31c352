"""The method "dp" for a truck with stacks."""

from dataclasses import dataclass, field

from tspkit._base import validate
from tspkit._search.budget import Budget, Stopped
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.problems import PDTSPMS
from tspkit.stacks._bounds import table_bytes, with_table
from tspkit.stacks._layers import StackPass
from tspkit.stacks._rules import obstacle
from tspkit.stacks._truck import truck_for

_MOST_FOR_THE_TABLE = 15  # 861 MB
_FIRST_WIDTH = 16
_GROWTH = 8


@dataclass
class BeamTrace:
    """The states kept in each layer, in the last pass that came to its end."""

    layer_sizes: list[int] = field(default_factory=list)


def solve_dp(problem: PDTSPMS, request: Request, best: Outcome, *, beam: int | None = None) -> None:
    """Run ever wider beams, each pruned by the best route so far, until one is a proof."""
    widest = None if beam is None else validate.integer("beam", beam, least=1)
    if not problem.pairs:
        best.offer([0, 0], 0, {})
        best.proved, best.message = True, "there is nobody to visit"
        return
    if reason := obstacle(problem):
        best.proved, best.message = True, reason
        return
    _widen_beams(problem, request, best, widest, _MOST_FOR_THE_TABLE)
    if not best.proved:
        raise Stopped(f"a beam of {widest:,} dropped states that might lead to a better route")
    best.message = "the dynamic program proved that no route is shorter"


def find_good_route(problem: PDTSPMS, request: Request, best: Outcome) -> None:
    """The beam that gives branch-and-cut its first upper bound."""
    _widen_beams(problem, request, best, widest=1024, most_for_table=13)


def _widen_beams(
    problem: PDTSPMS, request: Request, best: Outcome, widest: int | None, most_for_table: int
) -> None:
    budget = request.budget
    budget.require_memory(24 * problem.n**2)
    truck = budget.watch(problem.n**2, truck_for, problem)
    best.trace = trace = BeamTrace()
    StackPass(truck, 1, best, budget).run()  # a route at once, in case the time runs out
    best.stop_at(request.target)
    if affords_table(problem.pairs, budget, most_for_table):
        truck = with_table(truck, budget)
    width = _FIRST_WIDTH
    while True:
        if widest is not None:
            width = min(width, widest)
        beam = StackPass(truck, width, best, budget)
        beam.run()
        trace.layer_sizes = beam.layer_sizes
        if best.proved or width == widest:
            return
        best.stop_at(request.target)
        width *= _GROWTH


def affords_table(requests: int, budget: Budget, most: int = _MOST_FOR_THE_TABLE) -> bool:
    return requests <= most and budget.fits(2 * table_bytes(requests))
