"""A plain branch-and-cut that keeps its whole tree, for drawing. Lecture 12 has the same search."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from tspkit._base.errors import InputError
from tspkit.mip._formulation import TOLERANCE
from tspkit.mip._relaxation import Relaxation, relaxation
from tspkit.mip._scale import PRECISION
from tspkit.problems import PDTSPMS

MOST_NODES = 41


class TreeNode(NamedTuple):
    parent: int | None
    fixed: dict[Any, int]  # the last entry is the decision that made this node
    solution: Relaxation
    ending: str  # "branch", "route" or "pruned"
    best: float  # the shortest route known after this node


def search_tree(problem: PDTSPMS, cuts: Sequence[str] | None) -> list[TreeNode]:
    """Return the nodes in the order of a depth-first search. `cuts` must have the defining ones."""
    nodes: list[TreeNode] = []
    waiting: list[tuple[int | None, dict[Any, int]]] = [(None, {})]
    best = math.inf
    while waiting:
        if len(nodes) == MOST_NODES:
            raise InputError(f"the tree has more than {MOST_NODES} nodes: take fewer requests")
        parent, fixed = waiting.pop()
        solution = relaxation(problem, cuts=cuts, fixed=fixed)
        if solution.bound >= best * (1 - PRECISION):
            ending = "pruned"
        elif key := _most_fractional(solution.x) or _most_fractional(solution.stacks):
            ending = "branch"
            waiting += [(len(nodes), fixed | {key: value}) for value in (0, 1)]
        else:
            ending, best = "route", solution.bound
        nodes.append(TreeNode(parent, fixed, solution, ending, best))
    return nodes


def _most_fractional(values: dict[Any, float]) -> Any:
    fractional = [key for key, value in values.items() if value < 1 - TOLERANCE]
    return min(fractional, key=lambda key: round(abs(values[key] - 0.5), 6), default=None)
