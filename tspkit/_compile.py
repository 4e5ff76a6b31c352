"""Compile numba kernels on first use: announced, interruptible, and off the solver's clock."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numba.core import event
from numba.extending import register_jitable

from tspkit import _background as background
from tspkit._kernel_cache import FolderCache
from tspkit._search import Budget

Function = TypeVar("Function", bound=Callable[..., Any])

_announced: set[str] = set()


def kernel(function: Callable[..., Any]) -> Any:
    """Compile `function` when it is first called, and keep the result on disk."""
    compiled: Any = numba.njit(nogil=True)(function)
    compiled._cache = FolderCache(function)  # where cache=True would put numba's own
    return compiled


def inner_kernel(function: Function) -> Function:
    """Let kernels call `function`. Called from Python, it stays plain Python.

    It may not create arrays. That spares it the counting of references, which is slow.
    """
    return register_jitable(_nrt=False, error_model="numpy", forceinline=True)(function)


def run_kernel(budget: Budget, title: str, function: Any, *arguments: Any, size: int = 0) -> Any:
    """Call a kernel, compiling it first if need be. `title` names it for the user.

    Give the `size` of `Budget.watch` for a kernel whose batches grow with the problem.
    """
    if not function.overloads:
        with budget.clock.paused():
            _compile(budget, title, function, tuple(map(numba.typeof, arguments)))
    return budget.watch(size, function, *arguments)


def _compile(budget: Budget, title: str, function: Any, types: tuple[Any, ...]) -> None:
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
