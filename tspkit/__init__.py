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

from tspkit import generate
from tspkit._validate import InputError, InputWarning
from tspkit.compare import compare
from tspkit.formats import fetch, load, read, write
from tspkit.problems import CVRP, DARP, ETSPTW, PDTSPMS, TSP, TSPTW, PathDARP
from tspkit.routes import Result, check
from tspkit.solve import solve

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
    "Result",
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
    if name in ("approx", "balas", "exercises", "ils", "mip", "plot", "widgets"):
        return _import_module(f"tspkit.{name}")
    raise AttributeError(f"module 'tspkit' has no attribute {name!r}")
