"""Whether the distances are a metric. The guarantees of the tours hold only then."""

import numpy as np

from tspkit._search.budget import Budget
from tspkit.problems import TSP

_ROUNDING = 1 + 1e-12


def metric_flaw(problem: TSP, budget: Budget) -> str:
    """Say how the distances fail to be a metric, or return ""."""
    if problem._matrix is None:  # Euclidean
        return ""
    name = problem.name_of
    dist = problem.dist.copy()
    np.fill_diagonal(dist, 0)
    too_long = np.argwhere(dist > dist.T * _ROUNDING)
    if len(too_long):
        i, j = too_long[0]
        return (
            f"the distances are asymmetric: {name(i)} to {name(j)} is {dist[i, j]:.10g}, "
            f"and the way back is {dist[j, i]:.10g}"
        )
    for via in range(problem.n):
        budget.advance("triangle inequality", via, problem.n)
        detours = dist[:, via, None] + dist[via]
        too_long = np.argwhere(dist > detours * _ROUNDING)
        if len(too_long):
            i, j = too_long[0]
            return (
                f"the triangle inequality fails: {name(i)} to {name(j)} is {dist[i, j]:.10g}, "
                f"but only {detours[i, j]:.10g} by way of {name(via)}"
            )
    return ""
