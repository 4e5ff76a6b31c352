"""The inequalities that keep a stack, or the whole truck, from being overfilled."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tspkit._base.arrays import Floats, Integers
from tspkit.mip._formulation import Amount, Cut
from tspkit.mip._stacks._family import Family
from tspkit.mip._stacks._point import Arguments, Found, Point, Set
from tspkit.mip._stacks._walk import Walk


class _Capacity(Family):
    @property
    def can_bind(self) -> bool:
        return self.rules.room < math.inf

    def carried(self, members: Floats | Integers) -> Floats:
        """Return what has to be brought into each set, or taken out of it, whichever is more."""
        change = members[..., 1 : self.n + 1] - members[..., self.n + 1 :]
        return np.maximum((change < 0) @ self.sizes[1:], (change > 0) @ self.sizes[1:])

    def carried_by(self, S: Set) -> float:
        return float(self.carried(np.bincount(S, minlength=len(self.V))))


class CapacityPath(_Capacity):
    """Along this path, the items of `pile` do not all go on k: none leaves, and they do not fit."""

    name = "capacity path"
    equations = "3.42, 3.47"

    def cut(self, path: Set, pile: Set, k: int) -> Cut:
        if self.on_arcs:
            arcs = [self.y([u], v, k) if v in pile else self.x([u], [v]) for u, v in pairwise(path)]
            return self.at_most(len(arcs) - 1, path, *arcs)
        parts = [*(self.x([u], [v]) for u, v in pairwise(path)), *(self.z(v, k) for v in pile)]
        return self.at_most(len(parts) - 1, path, *parts)

    def along(self, walk: Walk) -> Iterator[Arguments]:
        route = [0, *walk.stops]
        for pile in self._overfull(walk):
            first, last = route.index(pile[0]), route.index(pile[-1])
            if self.on_arcs:  # y tells the stack of an arc's head, so start one stop earlier
                first -= 1
            yield tuple(route[first : last + 1]), pile, walk.loading[pile[0]]

    def _overfull(self, walk: Walk) -> Iterator[Set]:
        """Yield the fewest items from the top of a stack that are too much for it."""
        for pile in walk.piles():
            for bottom in reversed(range(len(pile))):
                if math.fsum(self.sizes[pile[bottom:]]) > self.rules.room:
                    yield tuple(pile[bottom:])
                    break


class StrongCapacityPath(CapacityPath):
    """The same, for each order of the path's stops."""

    name = "strong capacity path"
    equations = "3.51"

    @property
    def can_bind(self) -> bool:
        return super().can_bind and not self.on_arcs

    def cut(self, path: Set, pile: Set, k: int) -> Cut:
        return self.with_set(path, *(self.z(v, k) for v in pile), most=len(path) + len(pile) - 2)


class RoundedCapacity(_Capacity):
    """S is left once for each truckload that it sends or receives."""

    name = "rounded capacity"
    equations = "4.12"

    def cut(self, S: Set) -> Cut:
        return self.with_set(S, most=len(S) - max(1, int(self._truckloads(self.carried_by(S)))))

    def separate(self, point: Point) -> Found:
        loads = self._truckloads(self.carried(point.sets.members))
        return point.sets.violated(loads - point.sets.leaving, where=loads > 1)

    def _truckloads(self, size: Amount) -> Amount:
        return np.ceil(size / (self.rules.stacks * self.rules.room))


class ConflictCapacity(_Capacity):
    """No path leads from i through S to n + i, if what crosses i overfills the other stacks."""

    name = "conflict capacity"
    equations = "4.13"

    @property
    def can_bind(self) -> bool:
        return super().can_bind or (self.rules.lifo and self.rules.stacks == 1)

    @property
    def _spare_room(self) -> float:
        return (self.rules.stacks - 1) * self.rules.room if self.rules.stacks > 1 else 0

    def cut(self, S: Set, i: int) -> Cut:
        return self.with_set(S, self.x([i], S), self.x(S, [self.n + i]), most=len(S))

    def along(self, walk: Walk) -> Iterator[Arguments]:
        for i, between in walk.rides():
            S = tuple(between)
            if S and self.carried_by(S) > self._spare_room:
                yield S, i

    def separate(self, point: Point) -> Found:
        sets = point.sets
        ends = point.into[:, 1 : self.n + 1] + point.x[:, self.n + 1 :]
        excess = sets.members @ ends - sets.leaving[:, None]
        is_too_much = self.carried(sets.members) > self._spare_room
        is_outside = sets.pickups + sets.deliveries == 0
        return sets.violated(excess, where=is_too_much[:, None] & is_outside)
