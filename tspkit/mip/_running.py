"""Run SCIP within a budget."""

from collections.abc import Callable

from tspkit._base.scip import Model, optimize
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
    if (status := scip.getStatus()) not in ("optimal", "infeasible"):
        report()
        if status == "memlimit":
            budget.require_memory(float("inf"))
        raise Stopped(f"SCIP stopped with the status {status!r}")
