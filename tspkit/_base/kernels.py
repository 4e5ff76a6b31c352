"""Mark the functions that numba compiles."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numba.extending import register_jitable

from tspkit._base.kernel_cache import FolderCache

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` when it is first called, and keep the result on disk."""
    compiled: Any = numba.njit(nogil=True)(function)
    compiled._cache = FolderCache(function)  # where cache=True would put numba's own
    return compiled


def inner_kernel(function: Function) -> Function:
    """Let kernels call `function`. Called from Python, it stays plain Python.

    It may not create arrays. That spares it the counting of references, which is slow.
    """
    return register_jitable(_nrt=False, error_model="numpy", forceinline=True)(function)
