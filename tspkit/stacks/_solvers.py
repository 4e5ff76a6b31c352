"""The method "dp" for a truck with stacks."""

from dataclasses import dataclass, field

from tspkit._base import validate
from tspkit._search.budget import Stopped, phase
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.problems import PDTSPMS
from tspkit.stacks._heap import MOST_REQUESTS, heap_graph, no_graph
from tspkit.stacks._layers import StackPass
from tspkit.stacks._lns import find_good_route, is_trivial
from tspkit.stacks._truck import truck_for

_SHARE_FOR_THE_FIRST_ROUTE = 0.25
_MOST_FOR_A_BEAMS_HEAP = 15  # whoever asks for a beam wants a quick answer
_FIRST_WIDTH = 256
_GROWTH = 32


@dataclass
class BeamTrace:
    """The states kept in each layer, in the last pass that came to its end."""

    layer_sizes: list[int] = field(default_factory=list)


def solve_dp(problem: PDTSPMS, request: Request, best: Outcome, *, beam: int | None = None) -> None:
    """Run ever wider beams, each pruned by the best route so far, until one is a proof."""
    widest = None if beam is None else validate.integer("beam", beam, least=1)
    if is_trivial(problem, best):
        return
    budget, best.trace = request.budget, BeamTrace()
    needs_a_route = not best.route
    budget.require_memory(24 * problem.n**2)
    truck, heap = budget.watch(problem.n**2, truck_for, problem), no_graph()
    search = StackPass(truck, heap, 1, best, budget)
    search.run()  # a route and a bound at once, in case the time runs out
    best.trace.layer_sizes = search.layer_sizes
    if needs_a_route and not best.proved:
        with phase(_SHARE_FOR_THE_FIRST_ROUTE, budget):
            find_good_route(problem, request, best)
        best.stop_at(request.target)
    best.proved |= best.cost <= best.bound
    if not best.proved and problem.pairs <= (_MOST_FOR_A_BEAMS_HEAP if widest else MOST_REQUESTS):
        heap = heap_graph(truck, best, budget)
    width = _FIRST_WIDTH
    while not best.proved:
        search = StackPass(truck, heap, min(width, widest or width), best, budget)
        search.run()
        best.trace.layer_sizes = search.layer_sizes
        if not best.proved:
            best.stop_at(request.target)
            if widest and width >= widest:
                raise Stopped(
                    f"a beam of {widest:,} dropped states that might lead to a better route"
                )
        width *= _GROWTH
    best.message = "the dynamic program proved that no route is shorter"
