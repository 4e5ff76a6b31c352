"""The inequalities that keep an item from being blocked."""

from collections.abc import Iterator

import numpy as np

from tspkit.mip._formulation import Cut
from tspkit.mip._separation import VIOLATION
from tspkit.mip._stacks._family import Family
from tspkit.mip._stacks._point import Arguments, Found, Point, Set
from tspkit.mip._stacks._walk import Walk


class Lifo(Family):
    """If the truck goes from j through S to n + i with j still aboard, they are not both on k."""

    name = "lifo"
    equations = "3.41, 3.46"

    @property
    def can_bind(self) -> bool:
        return self.rules.lifo

    def cut(self, S: Set, i: int, j: int, k: int) -> Cut:
        rest = self.outside(S)
        to_delivery = self.x(S, [self.n + i])
        if self.on_arcs:
            both = self.y(rest, i, k), self.y(rest, j, k)
            return self.with_set(S, *both, to_delivery, most=len(S) + 1)
        both = self.z(i, k), self.z(j, k)
        return self.with_set(S, *both, self.x(rest, [j]), to_delivery, most=len(S) + 2)

    def along(self, walk: Walk) -> Iterator[Arguments]:
        return ((tuple(S), i, j, walk.loading[i]) for i, j, S in walk.blocks())

    def separate(self, point: Point) -> Found:
        """(4.15) and (4.16), as the weight of a cut."""
        for i, j, k, elsewhere in self._sharing(point):
            if_in = point.y_into(i, k) + point.y_into(j, k) if self.on_arcs else point.into[j]
            if_out = point.into[self.n + i]
            barred = i, self.n + i, self.n + j
            for violation, S in point.lightest(j, barred, if_in, if_out, needed=2 - elsewhere):
                yield violation, (S, i, j, k)

    def _sharing(self, point: Point) -> Iterator[tuple[int, int, int, float]]:
        """Yield the items i and j that are mostly on k, and how much of the two is elsewhere."""
        elsewhere = 2 - point.z[:, None] - point.z
        for i, j, k in np.argwhere(elsewhere < 1 - VIOLATION).tolist():
            if i != j:
                yield i, j, k, elsewhere[i, j, k]


class StrongLifo(Lifo):
    """The same, for the mean of all the items that S leaves aboard, and not for j alone."""

    name = "strong lifo"
    equations = "3.50"

    @property
    def can_bind(self) -> bool:
        return self.rules.lifo and not self.on_arcs

    def cut(self, S: Set, i: int, j: int, k: int) -> Cut:
        aboard = self.left_aboard(S)
        mean = [self.z(u, k, weight=1 / len(aboard)) for u in aboard]
        path = self.x(self.outside(S), [j]), self.x(S, [self.n + i])
        return self.with_set(S, self.z(i, k), *mean, *path, most=len(S) + 2)

    def separate(self, point: Point) -> Found:
        for violation, (S, i, j, k) in super().separate(point):
            aboard = self.left_aboard(S)
            rest = violation - point.z[j, k] + point.z[aboard, k].mean()
            if rest > VIOLATION:
                yield rest, (S, i, j, k)


class LifoSuccessor(Family):
    """If the truck goes straight from loading i to unloading j, they are not both on k."""

    name = "successor"
    equations = "3.44, 3.49"

    @property
    def can_bind(self) -> bool:
        return self.rules.lifo

    def cut(self, i: int, j: int, k: int) -> Cut:
        leg = self.x([i], [self.n + j])
        return self.at_most(2, (i, self.n + j), self.z(i, k), self.z(j, k), leg)

    def separate(self, point: Point) -> Found:
        z = point.z[1:]
        legs = point.x[1 : self.n + 1, self.n + 1 :, None]
        excess = z[:, None] + z + legs - 2
        for i, j, k in np.argwhere(excess > VIOLATION).tolist():
            if i != j:
                yield excess[i, j, k], (i + 1, j + 1, k)
