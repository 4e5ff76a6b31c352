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
    if problem.stacks >= problem.pairs and not obstacle(problem):  # a stack for each item
        return Rules(problem.pairs, math.inf, lifo=False)
    room = _room(problem)
    two_fit_together = sum(sorted(problem.sizes)[:2]) <= room
    if math.fsum(problem.sizes) <= room:
        room = math.inf
    return Rules(min(problem.stacks, problem.pairs), room, lifo=two_fit_together)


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
