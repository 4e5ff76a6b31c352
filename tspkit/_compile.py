"""Compile numba kernels on first use: announced, interruptible, and off the solver's clock."""

import sys
from concurrent.futures import ThreadPoolExecutor, wait
from time import perf_counter
from typing import Any

import numba
from numba.core import event

from tspkit._search import Budget

kernel = numba.njit(cache=True, nogil=True)

_announced: set[str] = set()


def run_kernel(budget: Budget, title: str, function: Any, *arguments: Any) -> Any:
    """Call a kernel, compiling it first if need be. `title` names it for the user."""
    if not function.signatures:
        started = perf_counter()
        try:
            _compile(title, function, tuple(map(numba.typeof, arguments)))
        finally:
            budget.refund(perf_counter() - started)
    return function(*arguments)


def _compile(title: str, function: Any, types: tuple[Any, ...]) -> None:
    # The compiler is not safe to interrupt, so it gets a thread and Interrupt ends only the wait.
    pool = ThreadPoolExecutor(1)
    with event.install_recorder("numba:compile") as compilations:  # silent when the cache serves
        job = pool.submit(function.compile, types)
        pool.shutdown(wait=False)
        while not job.done():
            wait([job], timeout=0.02)
            if compilations.buffer and title not in _announced:
                _announce(title)
    job.result()


def _announce(title: str) -> None:
    _announced.add(title)
    # Jupyter paints stderr red, which looks like an error.
    stream = sys.stdout if "ipykernel" in sys.modules else sys.stderr
    print(f"Compiling {title}: a few seconds, this once only.", file=stream, flush=True)
