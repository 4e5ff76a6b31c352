"""A lower bound that takes no search, so that even an interrupted one can report a proof gap."""

import numpy as np

from tspkit.problems import ETSPTW, TSPTW, Problem

_MOST_VERTICES = 3000  # beyond this, a look at every arc would overrun a time limit


def simple_bound(problem: TSPTW, objective: str) -> float:
    """Each customer is entered by some arc and left by some arc, and so is the depot."""
    start, cities = float(problem.windows[0, 0]), [0, *problem.customers]
    if len(cities) == 1 or problem.n > _MOST_VERTICES:
        return start if objective == "makespan" else 0.0
    dist = problem.dist + np.diag(np.full(problem.n, np.inf))
    leaving, entering = dist[cities].min(axis=1), dist[:, cities].min(axis=0)
    distance = float(max(leaving.sum(), entering.sum()))
    if objective == "distance":
        return distance
    service = problem.service[cities]
    last_leg = problem.windows[cities, 0] + service + leaving / problem.speed
    return float(max(start + service.sum() + distance / problem.speed, last_leg.max()))


def has_whole_costs(problem: Problem, objective: str) -> bool:
    """Return whether every route's cost is sure to be a whole number."""
    tables = [problem.dist]
    if objective == "makespan" and isinstance(problem, TSPTW):
        if isinstance(problem, ETSPTW) and problem.recharge_time:
            return False
        tables = [problem.dist / problem.speed, problem.service, problem.windows[:, 0]]
    return all((table == table.round()).all() for table in tables)
