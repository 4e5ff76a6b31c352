"""Run SCIP so that Interrupt, the time limit and the progress bar keep working."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress

from pyscipopt import Model

from tspkit._search import Budget, Stopped

_POLL_SECONDS = 0.05
_NO_LIMIT = 1e12


def run(scip: Model, budget: Budget, report: Callable[[], None]) -> None:
    """Solve to the end, or raise. `report` is called often, and may raise to stop the search.

    SCIP works in a second thread. Python delivers Interrupt to the first, which waits here, and
    so never into the middle of a callback.
    """
    report()
    # SCIP's own Ctrl-C handler would end the whole kernel at the fifth press.
    scip.setParam("misc/catchctrlc", False)
    # The limits reach into a long linear program, where a request to stop does not.
    seconds = max(budget.time_limit - budget.seconds, 0) + _POLL_SECONDS
    scip.setParam("limits/time", min(seconds, _NO_LIMIT))
    scip.setParam("limits/memory", min(budget.memory_mb, _NO_LIMIT))
    with ThreadPoolExecutor(1) as thread:
        solving = thread.submit(scip.optimizeNogil)
        try:
            while wait([solving], _POLL_SECONDS).not_done:
                report()
        finally:
            while not solving.done():  # the model must outlive the search
                with suppress(KeyboardInterrupt):
                    scip.interruptSolve()
                    wait([solving], _POLL_SECONDS)
    solving.result()
    if (status := scip.getStatus()) not in ("optimal", "infeasible"):
        report()
        if status == "memlimit":
            budget.require_memory(float("inf"))
        raise Stopped(f"SCIP stopped with the status {status!r}")
