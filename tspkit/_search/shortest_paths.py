"""Shortest paths between all pairs of vertices."""

from collections.abc import Sequence

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._search.budget import Budget


def shortest_paths(
    direct: Floats, budget: Budget | None = None, through: Sequence[int] | None = None
) -> Floats:
    """Floyd and Warshall's algorithm. Without the triangle inequality, a detour can be shorter.

    With `through`, only those vertices may lie in between.
    """
    shortest = direct.copy()
    np.fill_diagonal(shortest, 0)
    for via in range(len(shortest)) if through is None else through:
        if budget:
            budget.advance("shortest paths", via, len(shortest))
        np.minimum(shortest, shortest[:, via, None] + shortest[via], out=shortest)
    return shortest
