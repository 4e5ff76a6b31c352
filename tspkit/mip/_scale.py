"""The scale of the objective. SCIP's tolerances are absolute, so it must suit the answer.

Nothing in the distances tells beforehand how large the answer is: one tour may need a long road
that another avoids. So each answer is held against the scale at which it was found.
"""

import math
from typing import NamedTuple

import numpy as np

from tspkit.problems import Problem

PRECISION = 1e-8  # of a proof, as a share of the cost

_BLUR_OF_A_UNIT = 1e-5
_BLUR_OF_THE_LONGEST = 1e-14
_CAP = 1e5  # times the answer


class Distances(NamedTuple):
    """As much of the distances as the choice of a scale depends on."""

    shortest: float  # that is not 0
    longest: float
    are_whole: bool

    @classmethod
    def of(cls, problem: Problem) -> "Distances":
        legs = problem.dist[~np.eye(problem.n, dtype=bool)]
        shortest = float(legs.min(where=legs > 0, initial=math.inf))
        return cls(shortest, float(legs.max()), bool((legs == legs.round()).all()))


class Scale(NamedTuple):
    """Distances count in `unit`s, and none as more than `cap`. A bound stays valid under a cap."""

    unit: float = 1.0
    cap: float = math.inf

    @classmethod
    def around(cls, cost: float) -> "Scale":
        unit = 2.0 ** (math.floor(math.log2(cost)) - 14)  # a power of 2 divides exactly
        return cls(min(max(unit, math.ulp(0)), 1.0), _CAP * cost)

    def price(self, distance: float) -> float:
        return min(distance, self.cap) / self.unit

    def blur(self, distances: Distances) -> float:
        """Return the difference in cost that SCIP may overlook."""
        of_the_longest = _BLUR_OF_THE_LONGEST * min(distances.longest, self.cap)
        if distances.are_whole:
            return of_the_longest
        return max(of_the_longest, _BLUR_OF_A_UNIT * self.unit)

    def loses_a_distance(self, distances: Distances) -> bool:
        return distances.shortest < _BLUR_OF_A_UNIT * self.unit

    def suits(self, cost: float, distances: Distances) -> bool:
        if cost in (0, math.inf):
            return True
        if self.unit == math.ulp(0) and cost <= self.cap / 100:  # every distance is whole in it
            return True
        has_outgrown_the_cap = cost > self.cap / 100  # as a relaxation can, cut by cut
        return self.blur(distances) <= PRECISION * cost and not has_outgrown_the_cap
