"""Balas' program, compiled, and its bounds: what `tspkit.solve(problem, "balas")` runs.

Other folders import from here and not from `tspkit.balas`, so that to read G* loads no compiler.
"""

from tspkit.balas._fast._reorder import best_reordering, checked_k
from tspkit.balas._fast._solvers import solve_etsptw, solve_tsp, solve_tsptw
