"""A lower bound that takes no search, so that even an interrupted one can report a proof gap."""

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._search.budget import Budget
from tspkit.problems import ETSPTW, TSPTW, Problem

_MOST_VERTICES = 3000  # beyond this, a look at every arc would take too much from the search


def simple_bound(problem: TSPTW, objective: str, budget: Budget) -> float:
    """Each customer is entered by some arc and left by some arc, and so is the depot."""
    start, cities = float(problem.windows[0, 0]), [0, *problem.customers]
    if len(cities) == 1 or problem.n > _MOST_VERTICES:
        return start if objective == "makespan" else 0.0
    leaving, entering = budget.watch(problem.n**2, _cheapest_arcs, problem, cities)
    distance = float(max(leaving.sum(), entering.sum()))
    if objective == "distance":
        return distance
    service = problem.service[cities]
    last_leg = problem.windows[cities, 0] + service + leaving / problem.speed
    return float(max(start + service.sum() + distance / problem.speed, last_leg.max()))


def _cheapest_arcs(problem: Problem, cities: list[int]) -> tuple[Floats, Floats]:
    dist = problem.dist.copy()
    np.fill_diagonal(dist, np.inf)
    return dist.min(axis=1)[cities], dist.min(axis=0)[cities]


def has_whole_costs(problem: Problem, objective: str) -> bool:
    """Return whether every route's cost is sure to be a whole number."""
    tables = [problem.dist]
    if objective == "makespan" and isinstance(problem, TSPTW):
        if isinstance(problem, ETSPTW) and problem.recharge_time:
            return False
        tables = [problem.dist / problem.speed, problem.service, problem.windows[:, 0]]
    return all((table == table.round()).all() for table in tables)
