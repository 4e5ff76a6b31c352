"""Prepare the kernels in which nbval runs the notebooks."""

import os
from pathlib import Path

from tspkit._cli.warm_up import compile_kernels


def pytest_sessionstart() -> None:
    os.environ["PYTHONSTARTUP"] = str(Path(__file__).parent / "tests" / "nbval_startup.py")
    # Compile now, or the announcement would differ from a notebook's stored output.
    compile_kernels()
