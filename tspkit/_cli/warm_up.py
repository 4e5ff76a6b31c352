"""Compile every kernel now, so that no lecture has to wait: python -m tspkit._cli.warm_up"""

from tspkit import generate, ils
from tspkit._base import scip
from tspkit.solve import solve


def compile_kernels() -> None:
    solve(generate.tsp(5), "balas")
    for method in ("balas", "gils-rvnd", "ils"):
        solve(generate.tsptw(5), method)
    solve(generate.pdtspms(2), "dp" if scip.FAILURE else "mip")
    solve(generate.tsptw(5), "balas", bounds=True)
    ils.neighbours(generate.tsp(3), [0, 1, 2, 0], "swap")


if __name__ == "__main__":
    compile_kernels()
    if scip.FAILURE:
        print(f"{scip.FAILURE}. Lectures 7 to 10 and 12 need it.")
