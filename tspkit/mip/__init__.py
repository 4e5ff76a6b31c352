"""Integer programs, solved by SCIP. For a route, call `tspkit.solve(problem, "mip")`."""

from tspkit.mip._cover import cover_relaxation, vertex_cover
from tspkit.mip._relaxation import relaxation
from tspkit.mip._separation import violated_subtours
from tspkit.mip._stacks._families import FAMILIES

__all__ = ["FAMILIES", "cover_relaxation", "relaxation", "vertex_cover", "violated_subtours"]
