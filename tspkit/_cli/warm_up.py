"""Compile every kernel now, so that no lecture has to wait: python -m tspkit._cli.warm_up"""

import sys

from tspkit import generate, ils
from tspkit._base import scip
from tspkit._search.budget import INTERRUPTED
from tspkit.routes import Result
from tspkit.solve import solve


def compile_kernels() -> None:
    _go_on_after(solve(generate.tsp(5), "balas"))
    for method in ("balas", "gils-rvnd", "ils"):
        _go_on_after(solve(generate.tsptw(5), method))
    _go_on_after(solve(generate.tsp(ils.LONG_TOUR), "ils", iterations=60))
    _go_on_after(solve(generate.pdtspms(5, kind="C2"), "dp"))
    if not scip.FAILURE:
        _go_on_after(solve(generate.pdtspms(2), "mip"))
    _go_on_after(solve(generate.tsptw(12, width=900), "balas", bounds=True, tuning_steps=0))
    ils.neighbours(generate.tsp(3), [0, 1, 2, 0], "swap")


def _go_on_after(result: Result) -> None:
    if result.message == INTERRUPTED:  # `solve` took it as meant for that one search
        raise KeyboardInterrupt


if __name__ == "__main__":
    try:
        compile_kernels()
    except KeyboardInterrupt:
        sys.exit(130)
    if scip.FAILURE:
        print(f"{scip.FAILURE}. Lectures 7 to 12 need it.")
