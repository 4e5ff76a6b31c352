"""Subgradient steps: raise the penalty of a city that the cheapest way skips, and lower that of
one which it repeats.

Some penalties have far to go, while others only waver. So each city's step is divided by the
usual size of its subgradient, as in Kingma and Ba's Adam.
"""

from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Floats


class Stage(NamedTuple):
    stride: float  # as a share of a mean leg
    neighbours: float  # the most that a city may have
    charge_blur: float  # as a share of the battery
    margin: float  # as a share of a mean leg's time
    thrift: float  # a pull downwards, since high penalties leave many more ways undominated


# By the number of steps, and linear in between: first quick and rough, then slow and fine.
_SCHEDULE = {
    0: Stage(0.2, 5, 0.4, 3, 0.03),
    100: Stage(0.14, 6, 0.3, 2.5, 0.03),
    200: Stage(0.065, 7, 0.15, 1.5, 0.03),
    300: Stage(0.03, 8, 0.09, 1, 0.02),
    500: Stage(0.018, 10, 0.06, 1, 0.01),
    1000: Stage(0.008, 15, 0.04, 1, 0),
    3000: Stage(0.001, 20, 0.02, 1, 0),
}


class Penalties:
    """`trial` is the next to try. `mean` is that of the last few, which wavers far less."""

    def __init__(self, first: Floats) -> None:
        self.trial = self.mean = first
        self.steps, self.trust = 0, 1.0
        self._direction, self._squares = np.zeros_like(first), np.ones_like(first)

    @property
    def stage(self) -> Stage:
        columns = zip(*_SCHEDULE.values(), strict=True)
        return Stage(*(float(np.interp(self.steps, list(_SCHEDULE), each)) for each in columns))

    def step(self, subgradient: Floats, length: float) -> None:
        self.steps += 1
        self.mean = self.mean + (self.trial - self.mean) * max(0.08, 4 / (3 + self.steps))
        self._direction = 0.7 * self._direction + 0.3 * subgradient
        self._squares = 0.9 * self._squares + 0.1 * subgradient**2
        self.trial = self.trial + length * self._direction / np.sqrt(self._squares + 0.02)

    def retreat(self) -> None:
        """The trial led to too many ways."""
        self.steps += 1
        self.trial, self.trust = self.mean, self.trust / 4
