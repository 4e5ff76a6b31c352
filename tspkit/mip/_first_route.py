"""A good route before the proof begins. It prunes, and is the answer if time runs out."""

from dataclasses import replace

from tspkit._search.budget import phase
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.fleets import solve_fleet, suits_pyvrp
from tspkit.ils import LONG_TOUR, solve_ils
from tspkit.mip._annealing import anneal
from tspkit.mip._insertion import Rides
from tspkit.problems import CVRP, DARP, PDTSPMS, Problem
from tspkit.stacks import find_good_route


def find_first_route(problem: Problem, request: Request, best: Outcome) -> None:
    """Offer `best` a route from the heuristic that suits the problem, if that finds one."""
    budget = request.budget
    if isinstance(problem, DARP):
        if suits_pyvrp(problem):
            with phase(1, budget):
                solve_fleet(problem, request, best, iterations=problem.n**2)
        if not best.route:  # PyVRP is missing on some platforms, and its rounding can lose a route
            budget.require_memory(50 * problem.n**2)
            anneal(Rides(problem, budget), request, best)
        return
    found = Outcome()  # so that only the route is taken over, and no bound or trace
    try:
        if isinstance(problem, PDTSPMS):
            find_good_route(problem, request, found)
        elif isinstance(problem, CVRP):
            solve_fleet(problem, request, found, iterations=2 * problem.n**2)
        else:
            iterations = 20 * min(problem.n, LONG_TOUR)  # beyond, each is deeper
            solve_ils(problem, replace(request, k=None), found, iterations=iterations)
    finally:
        best.offer(found.route, found.cost, found.loading)
