"""The inequalities that know nothing of stacks: one tour, with each pickup before its delivery.

A set is entered as often as it is left, and at least once. So x(S) = |S| - (the times it is left),
which is |S| - 1 exactly if the truck serves S in one go. The separations use that form.
"""

from collections.abc import Iterator
from itertools import combinations

from tspkit.mip._formulation import Cut
from tspkit.mip._stacks._family import Family
from tspkit.mip._stacks._point import Arguments, Found, Point, Set
from tspkit.mip._stacks._walk import Walk


class Subtour(Family):
    """Every set is left."""

    name = "subtour"
    equations = "3.4"

    def cut(self, S: Set) -> Cut:
        return self.with_set(S, most=len(S) - 1)

    def at_the_start(self) -> Iterator[Arguments]:
        for stops in self.P, self.D:  # a cycle break covers a pickup with a delivery
            yield from ((pair,) for pair in combinations(stops, 2))

    def along(self, walk: Walk) -> Iterator[Arguments]:
        return ((tuple(cycle),) for cycle in walk.subtours)

    def separate(self, point: Point) -> Found:
        covered = {0}
        for member in self.V:
            if member in covered:
                continue
            for violation, S in point.lightest(member, needed=1):
                covered.update(S)
                yield violation, (S,)


class Precedence(Family):
    """The route cannot begin with a set that holds a delivery without its pickup."""

    name = "precedence"
    equations = "3.5"

    def cut(self, S: Set) -> Cut:
        return self.with_set(S, self.x([0], S), most=len(S) - 1)

    def along(self, walk: Walk) -> Iterator[Arguments]:
        return ((tuple(walk.stops[: at + 1]),) for at in walk.too_early)

    def separate(self, point: Point) -> Found:
        for i in self.P:
            for violation, S in point.lightest(self.n + i, (i,), if_out=point.x[0]):
                yield violation, (S,)


class BackwardPath(Family):
    """No path leads from a delivery through S to its pickup."""

    name = "backward path"
    equations = "4.5"

    def cut(self, S: Set, i: int) -> Cut:
        return self.with_set(S, self.x([self.n + i], S), self.x(S, [i]), most=len(S))

    def separate(self, point: Point) -> Found:
        for i in self.P:
            ends = point.x[self.n + i] + point.into[i]
            for member in point.x[self.n + i].nonzero()[0].tolist():
                if member not in (0, i):
                    for violation, S in point.lightest(member, (i, self.n + i), if_out=ends):
                        yield violation, (S, i)


class Predecessors(Family):
    """The last stop in S is none of the pickups π(S) that S waits for, and nor is the next one."""

    name = "pi"
    equations = "4.6"

    def cut(self, S: Set) -> Cut:
        pi = {v - self.n for v in S if v > self.n}
        rest = set(self.outside(S))
        to_pi = self.x(S, sorted(rest & pi))
        from_pi = self.x(sorted(pi - rest), sorted(rest - pi))
        return self.with_set(S, to_pi, from_pi, most=len(S) - 1)

    def separate(self, point: Point) -> Found:
        for i in self.P:
            for violation, S in point.lightest(self.n + i, (i,), if_out=point.into[i]):
                yield violation, (S,)


class Successors(Family):
    """The first stop in S is none of the deliveries σ(S) that wait for S, nor is the one before."""

    name = "sigma"
    equations = "4.7"

    def cut(self, S: Set) -> Cut:
        sigma = {v + self.n for v in S if v <= self.n}
        rest = set(self.outside(S))
        from_sigma = self.x(sorted(rest & sigma), S)
        to_sigma = self.x(sorted(rest - sigma), sorted(sigma - rest))
        return self.with_set(S, from_sigma, to_sigma, most=len(S) - 1)

    def separate(self, point: Point) -> Found:
        for i in self.P:
            for violation, S in point.lightest(i, (self.n + i,), if_out=point.x[self.n + i]):
                yield violation, (S,)


class CycleBreak(Family):
    """If i is next to n + j, then j comes before i. So j is not also next to n + i."""

    name = "cycle break"
    equations = "4.8"

    def cut(self, i: int, j: int) -> Cut:
        first, second = (i, self.n + j), (j, self.n + i)
        return self.at_most(1, first + second, self.x(first, first), self.x(second, second))

    def at_the_start(self) -> Iterator[Arguments]:
        return combinations(self.P, 2)


class LiftedSubtour(Family):
    """If S holds n + j and is served in one go, then j is too early for any item picked up in S."""

    name = "lifted subtour"
    equations = "4.2"

    def cut(self, S: Set, j: int) -> Cut:
        later = [self.n + u for u in self.left_aboard(S)]
        return self.with_set(S, self.x([j], later), most=len(S) - 1)

    def separate(self, point: Point) -> Found:
        sets, n = point.sets, self.n
        to_later = (sets.pickups > sets.deliveries) @ point.into[n + 1 :, 1 : n + 1]
        excess = to_later + 1 - sets.leaving[:, None]
        return sets.violated(excess, where=sets.deliveries > sets.pickups)


class RouteStart(Family):
    """After starting with the pickups S, the truck can deliver only what it got there."""

    name = "route start"
    equations = "4.3"

    def cut(self, S: Set) -> Cut:
        others = [v for v in self.D if v - self.n not in S]
        return self.with_set(S, self.x([0], S), self.x(S, others), most=len(S))

    def separate(self, point: Point) -> Found:
        sets = point.sets
        to_others = (sets.members @ point.x[:, self.n + 1 :] * (1 - sets.pickups)).sum(axis=1)
        excess = sets.members @ point.x[0] + to_others - sets.leaving
        return sets.violated(excess, where=sets.deliveries.sum(axis=1) == 0)


class RouteEnd(Family):
    """Just before ending with the deliveries S, the truck can pick up only what goes there."""

    name = "route end"
    equations = "4.4"

    def cut(self, S: Set) -> Cut:
        others = [v for v in self.P if v + self.n not in S]
        return self.with_set(S, self.x(others, S), self.x(S, [0]), most=len(S))

    def separate(self, point: Point) -> Found:
        sets = point.sets
        from_pickups = sets.members @ point.into[:, 1 : self.n + 1]
        from_others = (from_pickups * (1 - sets.deliveries)).sum(axis=1)
        excess = sets.members @ point.into[0] + from_others - sets.leaving
        return sets.violated(excess, where=sets.pickups.sum(axis=1) == 0)
