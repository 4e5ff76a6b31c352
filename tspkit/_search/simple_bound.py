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
    legs = (
        problem.dist
        if objective == "distance"
        else budget.watch(problem.n**2, problem._travel_times)
    )
    leaving, entering = budget.watch(problem.n**2, _cheapest_arcs, legs, cities)
    driving = float(max(leaving.sum(), entering.sum()))
    if objective == "distance":
        return driving
    service = problem.service[cities]
    last_leg = problem.windows[cities, 0] + service + leaving
    return float(max(start + service.sum() + driving, last_leg.max()))


def _cheapest_arcs(legs: Floats, cities: list[int]) -> tuple[Floats, Floats]:
    dist = legs.copy()
    np.fill_diagonal(dist, np.inf)
    return dist.min(axis=1)[cities], dist.min(axis=0)[cities]


def has_whole_costs(problem: Problem, objective: str) -> bool:
    """Return whether every route's cost is sure to be a whole number."""
    tables = [problem.dist]
    if objective == "makespan" and isinstance(problem, TSPTW):
        if isinstance(problem, ETSPTW) and problem.recharge_time:
            return False
        tables = [problem._travel_times(), problem.service, problem.windows[:, 0]]
    return all((table == table.round()).all() for table in tables)
