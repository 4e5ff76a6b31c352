"""Which of a truck's loading rules can bind at all. The solvers leave the others out."""

import math
from typing import NamedTuple

from tspkit._search.tolerance import forgiven
from tspkit.problems import PDTSPMS


class Rules(NamedTuple):
    stacks: int  # no more than there are items
    room: float  # in one stack; infinite if no stack can overflow
    lifo: bool  # whether an item can be blocked

    @property
    def bind(self) -> bool:
        return self.lifo or self.room < math.inf


def binding_rules(problem: PDTSPMS) -> Rules:
    room, sizes = _room(problem), sorted(problem.sizes)
    if problem.stacks >= problem.pairs and not obstacle(problem):  # a stack for each item
        return Rules(problem.pairs, math.inf, lifo=False)
    two_fit_together = sum(sizes[:2]) <= room
    stacks = min(problem.stacks, problem.pairs)
    return Rules(stacks, room if math.fsum(sizes) > room else math.inf, two_fit_together)


def obstacle(problem: PDTSPMS) -> str:
    """Return why no route exists, or "". If each item fits, they can travel one at a time."""
    if problem.sizes.max(initial=0) <= _room(problem):
        return ""
    return (
        f"item {problem.sizes.argmax() + 1} has size {problem.sizes.max():.10g}, "
        f"more than a stack's capacity of {problem.capacity:.10g}"
    )


def _room(problem: PDTSPMS) -> float:
    return problem.capacity + forgiven(problem.capacity)
