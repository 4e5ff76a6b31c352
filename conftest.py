"""Prepare the kernels in which nbval runs the notebooks."""

import os
from pathlib import Path

import tspkit as tk


def pytest_sessionstart() -> None:
    os.environ["PYTHONSTARTUP"] = str(Path(__file__).parent / "tests" / "nbval_startup.py")
    # Compile now, or the announcement would differ from a notebook's stored output.
    tk.solve(tk.generate.tsp(5))
    tk.solve(tk.generate.tsptw(5))
