"""A program in two variables, small enough to draw."""

import math
from collections.abc import Iterable

from tspkit._base.scip import new_model
from tspkit.mip._running import linear_optimum


def best_point(
    profit: tuple[float, float], limits: Iterable[tuple[float, float, float]], whole: bool
) -> tuple[float, float] | None:
    """Maximise profit · (x, y) over x, y >= 0, with a x + b y <= c for each limit (a, b, c)."""
    scip = new_model()
    x, y = (scip.addVar(vtype="I" if whole else "C", obj=-gain) for gain in profit)
    for a, b, c in limits:
        scip.addCons(a * x + b * y <= c)
    if linear_optimum(scip) == math.inf:
        return None
    return round(scip.getVal(x), 9) + 0.0, round(scip.getVal(y), 9) + 0.0  # and never -0
