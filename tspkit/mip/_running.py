"""Run SCIP on a model: within a budget, or as a linear program to its end."""

import math
from collections.abc import Callable

from tspkit._base.errors import InputError
from tspkit._base.scip import SCIP_PARAMSETTING, Model, optimize
from tspkit._search.budget import Budget, Stopped

_SECONDS_OF_GRACE = 0.05  # so that our clock runs out first
_NO_LIMIT = 1e12


def run(scip: Model, budget: Budget, report: Callable[[], None]) -> None:
    """Solve to the end, or raise. `report` is called often, and may raise to stop the search."""
    report()
    # The limit reaches into a long linear program, even where a request to stop does not.
    seconds = max(budget.time_limit - budget.seconds, 0) + _SECONDS_OF_GRACE
    scip.setParam("limits/time", min(seconds, _NO_LIMIT))
    scip.setParam("limits/memory", min(budget.memory_mb, _NO_LIMIT))
    try:
        optimize(scip, report)
    except Exception as error:
        if "error in LP solver" not in str(error):  # PySCIPOpt has no class for this
            raise
        raise Stopped("SCIP failed on numbers that differ too much in size") from None
    status = scip.getStatus()
    if status not in ("optimal", "infeasible"):
        report()
        if status == "memlimit":
            budget.require_memory(math.inf)
        raise Stopped(f"SCIP stopped with the status {status!r}")


def relax(scip: Model) -> None:
    """Let every variable be fractional."""
    scip.relax()
    scip.setPresolve(SCIP_PARAMSETTING.OFF)
    scip.setHeuristics(SCIP_PARAMSETTING.OFF)  # so that the answer is a corner


def linear_optimum(scip: Model) -> float:
    """Solve without a budget, and return the optimum. It is infinite if there is no solution."""
    try:
        run(scip, Budget(), report=lambda: None)
    except Stopped as reason:
        raise InputError(f"the linear program was not solved: {reason}") from None
    return float(scip.getObjVal()) if scip.getStatus() == "optimal" else math.inf
