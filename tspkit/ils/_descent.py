"""The descent: go to a better neighbour until there is none (Passeti's Algorithm 3)."""

from collections.abc import Sequence
from random import Random
from typing import Protocol

from tspkit._base.arrays import Integers


class Walker(Protocol):
    """Stands on one route at a time, and can look around. `_fast/_walker.py` has a quick one."""

    route: Integers
    value: float  # the route's cost, plus a penalty for being late

    def go_to(self, route: Integers, action: str) -> None:
        """Stand on this route from now on. `action` says why, for the trace."""

    def improve(self, neighbourhood: str) -> bool:
        """Go to the best neighbour if it has a lower value, and say whether there was one."""


def descend(walker: Walker, neighbourhoods: Sequence[str], random: Random) -> None:
    """RVND: try the neighbourhoods in random order, and all of them again after a success."""
    untried = list(neighbourhoods)
    while untried:
        neighbourhood = random.choice(untried)
        if walker.improve(neighbourhood):
            untried = list(neighbourhoods)
        else:
            untried.remove(neighbourhood)
