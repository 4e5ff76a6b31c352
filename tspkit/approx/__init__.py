"""Approximation algorithms, with their steps laid open. `tspkit.solve` runs them too."""

from tspkit.approx._cover import vertex_cover
from tspkit.approx._lift import flow_bound, lift_plan
from tspkit.approx._tours import christofides, double_tree

__all__ = ["christofides", "double_tree", "flow_bound", "lift_plan", "vertex_cover"]
