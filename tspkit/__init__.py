"""Routing problems and their solvers, written to be read.

Examples
--------
>>> import tspkit as tk
>>> square = tk.TSP(coords=[(0, 0), (1, 1), (1, 0), (0, 1)])
>>> result = tk.solve(square)
>>> result.status, result.cost
('optimal', 4.0)
"""

from importlib import import_module as _import_module
from types import ModuleType as _ModuleType
from typing import TYPE_CHECKING as _TYPE_CHECKING

from tspkit import generate
from tspkit._base.errors import InputError, InputWarning
from tspkit.compare import compare
from tspkit.formats import fetch, load, read, write
from tspkit.problems import CVRP, DARP, ETSPTW, PDTSPMS, TSP, TSPTW, PathDARP, Problem
from tspkit.routes import Report, Result, Stop, check
from tspkit.solve import solve

if _TYPE_CHECKING:  # an editor cannot see what `__getattr__` loads
    from tspkit import approx as approx
    from tspkit import balas as balas
    from tspkit import exercises as exercises
    from tspkit import ils as ils
    from tspkit import mip as mip
    from tspkit import plot as plot
    from tspkit import stacks as stacks
    from tspkit import widgets as widgets

__all__ = [
    "CVRP",
    "DARP",
    "ETSPTW",
    "PDTSPMS",
    "TSP",
    "TSPTW",
    "InputError",
    "InputWarning",
    "PathDARP",
    "Problem",
    "Report",
    "Result",
    "Stop",
    "check",
    "compare",
    "fetch",
    "generate",
    "load",
    "read",
    "solve",
    "write",
]


def __getattr__(name: str) -> _ModuleType:
    # Loaded on first use, because matplotlib and ipywidgets are slow to import.
    if name in ("approx", "balas", "exercises", "ils", "mip", "plot", "stacks", "widgets"):
        return _import_module(f"tspkit.{name}")
    raise AttributeError(f"module 'tspkit' has no attribute {name!r}")
