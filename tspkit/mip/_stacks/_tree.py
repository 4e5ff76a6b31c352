"""A plain branch-and-cut that keeps its whole tree, for drawing. Lecture 12 has the same search."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from tspkit._base.errors import InputError
from tspkit.mip._formulation import TOLERANCE, Key
from tspkit.mip._relaxation import Relaxation, relaxation
from tspkit.mip._scale import PRECISION
from tspkit.problems import PDTSPMS

_MOST_NODES = 41


class TreeNode(NamedTuple):
    parent: int | None
    fixed: dict[Key, int]  # the last entry is the decision that made this node
    solution: Relaxation
    ending: str  # "branch", "route" or "pruned"
    best: float  # the shortest route known after this node


def search_tree(problem: PDTSPMS, cuts: Sequence[str] | None) -> list[TreeNode]:
    """Return the nodes in the order of a depth-first search. `cuts` must have the defining ones."""
    nodes: list[TreeNode] = []
    waiting: list[tuple[int | None, dict[Key, int]]] = [(None, {})]
    best = math.inf
    while waiting:
        if len(nodes) == _MOST_NODES:
            raise InputError(f"the tree has more than {_MOST_NODES} nodes: take fewer requests")
        parent, fixed = waiting.pop()
        solution = relaxation(problem, cuts=cuts, fixed=fixed)
        key = _most_fractional(solution.x) or _most_fractional(solution.stacks)
        if solution.bound >= best * (1 - PRECISION):
            ending = "pruned"
        elif key is not None:
            ending = "branch"
            waiting += [(len(nodes), fixed | {key: value}) for value in (0, 1)]
        else:
            ending = "route"
            best = solution.bound
        nodes.append(TreeNode(parent, fixed, solution, ending, best))
    return nodes


def _most_fractional(values: dict[Key, float]) -> Key | None:
    fractional = [key for key, value in values.items() if value < 1 - TOLERANCE]
    return min(fractional, key=lambda key: round(abs(values[key] - 0.5), 6), default=None)
