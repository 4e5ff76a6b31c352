"""A truck with stacks. Solve one with `tspkit.solve(problem, "lns")` or `"dp"`.

`ruin_and_recreate` is the plain version of `"lns"`, for reading.
"""

# For the other folders of tspkit only.
from tspkit.stacks._heap import MOST_REQUESTS as MOST_FOR_THE_HEAP
from tspkit.stacks._lns import find_good_route, solve_lns
from tspkit.stacks._ruin import Insertion, TruckPlan, insertions, ruin_and_recreate, without
from tspkit.stacks._rules import Rules, binding_rules, obstacle
from tspkit.stacks._solvers import solve_dp

__all__ = ["ruin_and_recreate"]
