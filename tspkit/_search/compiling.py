"""Compile numba kernels on first use: announced, interruptible, and off the solver's clock."""

import sys
from collections.abc import Callable
from typing import cast

import numba
from numba.core import event
from numba.core.dispatcher import Dispatcher

from tspkit._base import background
from tspkit._base.background import Value
from tspkit._search.budget import Budget

_announced: set[str] = set()


def run_kernel(
    budget: Budget, title: str, function: Callable[..., Value], *arguments: object, size: int = 0
) -> Value:
    """Call a kernel, compiling it first if need be. `title` names it for the user.

    Give the `size` of `Budget.watch` for a kernel whose batches grow with the problem.
    """
    dispatcher = cast(Dispatcher, function)
    if not dispatcher.overloads:
        with budget.clock.paused():
            _compile(budget, title, dispatcher, tuple(map(numba.typeof, arguments)))
    return budget.watch(size, function, *arguments)


def _compile(budget: Budget, title: str, function: Dispatcher, types: tuple[object, ...]) -> None:
    # The compiler is not safe to interrupt, so it gets a thread and Interrupt ends only the wait.
    with event.install_recorder("numba:compile") as compilations:  # silent when the cache serves

        def look() -> None:
            budget.require_time()  # the clock stands still, but a worker can be told to stop
            if compilations.buffer and title not in _announced:
                _announce(title)

        budget.require_time()
        background.wait_for(background.start(function.compile, types), look)


def _announce(title: str) -> None:
    _announced.add(title)
    # Jupyter paints stderr red, which looks like an error.
    stream = sys.stdout if "ipykernel" in sys.modules else sys.stderr
    print(f"Compiling {title}: up to half a minute, this once only.", file=stream, flush=True)
