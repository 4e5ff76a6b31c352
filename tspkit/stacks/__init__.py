"""The dynamic program over a truck's stacks. Call it as `tspkit.solve(problem, "dp")`."""

# For the other folders of tspkit only.
from tspkit.stacks._rules import Rules, binding_rules, obstacle
from tspkit.stacks._solvers import affords_table, find_good_route, solve_dp

__all__: list[str] = []
