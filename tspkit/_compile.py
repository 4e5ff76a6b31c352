"""Compile numba kernels on first use: announced, interruptible, and off the solver's clock."""

import os
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event
from numba.extending import register_jitable

from tspkit._search import Budget

Function = TypeVar("Function", bound=Callable[..., Any])

_announced: set[str] = set()


def kernel(function: Callable[..., Any]) -> Any:
    """Compile `function` when it is first called, and keep the result on disk."""
    try:  # beside the source or, in a read-only install, in the user's cache folder
        compiled = numba.njit(cache=True, nogil=True)(function)
    except RuntimeError:  # neither can be written to
        numba.config.CACHE_DIR = _private_temporary_folder()  # type: ignore[attr-defined]
        compiled = numba.njit(cache=True, nogil=True)(function)
    _forget_if_outdated(compiled, Path(function.__code__.co_filename))
    return compiled


def inner_kernel(function: Function) -> Function:
    """Let kernels call `function`. Called from Python, it stays plain Python.

    It may not create arrays. That spares it the counting of references, which is slow.
    """
    return register_jitable(_nrt=False, error_model="numpy", forceinline=True)(function)


def _private_temporary_folder() -> str:
    """The cache holds code, so nobody else may be able to write to it."""
    user = os.getuid() if hasattr(os, "getuid") else 0  # on Windows, each has a temporary folder
    folder = Path(tempfile.gettempdir()) / f"tspkit-{user}"
    with suppress(OSError):
        folder.mkdir(mode=0o700, exist_ok=True)
        found = folder.lstat()
        if os.name == "nt" or (found.st_uid == user and not found.st_mode & 0o022):
            return str(folder)
    return tempfile.mkdtemp(prefix="tspkit-")


def _forget_if_outdated(compiled: Any, source: Path) -> None:
    # numba watches only a kernel's own file, and would miss an edit to a function that it calls.
    with suppress(AttributeError, OSError, ValueError):  # no cache, or none that can be changed
        edited = max(file.stat().st_mtime for file in source.parent.glob("*.py"))
        for index in Path(compiled.stats.cache_path).glob(f"{source.stem}.*.nbi"):
            if index.stat().st_mtime < edited:
                index.unlink()


def run_kernel(budget: Budget, title: str, function: Any, *arguments: Any) -> Any:
    """Call a kernel, compiling it first if need be. `title` names it for the user."""
    if not function.overloads:
        with budget.clock.paused():
            _compile(title, function, tuple(map(numba.typeof, arguments)))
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
    print(f"Compiling {title}: up to half a minute, this once only.", file=stream, flush=True)
