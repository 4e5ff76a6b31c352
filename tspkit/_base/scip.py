"""The one door to SCIP: load it, and run it so that Interrupt and the time limit keep working.

Where SCIP does not load, everything can still be imported, and `new_model` says what is wrong.
"""

import ctypes
from collections.abc import Callable
from contextlib import suppress
from threading import Lock
from typing import TYPE_CHECKING

from tspkit._base import background

try:
    import pyscipopt
    from pyscipopt import SCIP_EVENTTYPE, SCIP_PARAMSETTING, SCIP_RESULT, Conshdlr, Model, quicksum
    from pyscipopt.scip import Event, Expr, ExprCons, Solution, Variable

    FAILURE = ""
except (ImportError, OSError) as error:
    FAILURE = f"SCIP, from the package pyscipopt, does not load on this computer ({error})"
    if not TYPE_CHECKING:
        Conshdlr = Event = Expr = ExprCons = Model = Solution = Variable = object
        SCIP_EVENTTYPE = SCIP_PARAMSETTING = SCIP_RESULT = quicksum = None

__all__ = [
    "SCIP_EVENTTYPE",
    "SCIP_PARAMSETTING",
    "SCIP_RESULT",
    "Conshdlr",
    "Event",
    "Expr",
    "ExprCons",
    "Model",
    "Solution",
    "Variable",
    "quicksum",
]


class _Threads:
    """What the threads around one model share. To free a model that is in use would crash."""

    def __init__(self) -> None:
        self.solving = Lock()
        self.stopping = Lock()
        self.is_stopped = False


def require_scip() -> None:
    if FAILURE:
        raise ImportError(f"linear and integer programs need SCIP. {FAILURE}", name="pyscipopt")


def new_model() -> Model:
    require_scip()
    scip = Model()
    scip.data = _Threads()
    scip.hideOutput()
    # SCIP's own Ctrl-C handler would end the whole kernel at the fifth press.
    scip.setParam("misc/catchctrlc", False)
    return scip


def optimize(scip: Model, look: Callable[[], None]) -> None:
    """Run SCIP to its end. `look` is called often, and may raise to stop the search.

    SCIP works in a second thread. Python delivers Interrupt to the first, which waits here, and
    so never into the middle of a callback. SCIP can take long to stop, and nobody waits for that:
    after an exception, its solutions must not be read. Its threads are no daemons, since SCIP
    must not be at work while Python ends.
    """

    def solve() -> None:
        with scip.data.solving:
            if not scip.data.is_stopped:
                scip.optimizeNogil()

    try:
        background.wait_for(background.start(solve, daemon=False), look)
    except BaseException:
        background.start(_stop, scip, daemon=False)
        raise


def discard(scip: Model) -> None:
    """Free a model in the background, once it has stopped. That can take over a second."""

    def free() -> None:
        _stop(scip)
        _call_library("SCIPfreeTransform", scip)  # the slow part, and `free` would hold the GIL
        scip.free()

    background.start(free, daemon=False)


def _stop(scip: Model) -> None:
    """Return once SCIP has stopped for good. From then on, this touches the model no more."""
    with scip.data.stopping:
        scip.data.is_stopped = True
        while not scip.data.solving.acquire(timeout=background.POLL_SECONDS):
            # Again and again: SCIP forgets a request that comes too early, and refuses one while
            # it sets the search up, which can also begin right after this look at the stage.
            if scip.getStage() != pyscipopt.SCIP_STAGE.INITSOLVE:
                with suppress(Exception):
                    scip.interruptSolve()
            if scip.getStage() == pyscipopt.SCIP_STAGE.SOLVING:  # or else a linear program runs on
                _call_library("SCIPinterruptLP", scip, True)
        scip.data.solving.release()


def _call_library(name: str, scip: Model, *flags: bool) -> None:
    """Call SCIP past PySCIPOpt. Where the name is not found, as on Windows, it ends later."""
    with suppress(AttributeError, OSError):
        function = ctypes.CDLL(pyscipopt.scip.__file__)[name]
        signature = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
        address_in = signature(("PyCapsule_GetPointer", ctypes.pythonapi))
        address = address_in(scip.to_ptr(False), b"scip")
        function(ctypes.c_void_p(address), *flags)
