"""Integer programs, solved by SCIP. For a route, call `tspkit.solve(problem, "mip")`."""

from tspkit.mip._cover import cover_relaxation, vertex_cover
from tspkit.mip._relaxation import relaxation
from tspkit.mip._separation import violated_subtours
from tspkit.mip._stacks._families import FAMILIES

# isort: split
# For the other folders of tspkit only.
from tspkit.mip._own_sets import Separator, as_matrix, own_sets
from tspkit.mip._plane import best_point
from tspkit.mip._relaxation import Round
from tspkit.mip._separation import VIOLATION
from tspkit.mip._solvers import solve_mip
from tspkit.mip._stacks._families import DEFINING
from tspkit.mip._stacks._tree import TreeNode, search_tree

__all__ = ["FAMILIES", "cover_relaxation", "relaxation", "vertex_cover", "violated_subtours"]
