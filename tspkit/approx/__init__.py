"""Approximation algorithms, with their steps laid open. `tspkit.solve` runs them too."""

from tspkit.approx._cover import vertex_cover
from tspkit.approx._lift import flow_bound, lift_plan
from tspkit.approx._tours import christofides, double_tree

# isort: split
# For the other folders of tspkit only.
from tspkit.approx._cover import checked_graph
from tspkit.approx._lift import solve_chains
from tspkit.approx._lift_exact import solve_exactly
from tspkit.approx._tours import Steps, solve_christofides, solve_double_tree

__all__ = ["christofides", "double_tree", "flow_bound", "lift_plan", "vertex_cover"]
