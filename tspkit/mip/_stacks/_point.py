"""A solution of the linear program as arrays, and the sets that may be worth a cut."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from tspkit._base.arrays import Flags, Floats
from tspkit._search.budget import Budget
from tspkit._search.compiling import run_kernel
from tspkit.mip._formulation import Values
from tspkit.mip._separation import VIOLATION
from tspkit.mip._stacks._flows import grown_sets, minimum_cut

Set = tuple[int, ...]
Arguments = tuple[Any, ...]  # for the method `cut`, and each family has its own
Found = Iterator[tuple[float, Arguments]]  # with the amount by which each cut is violated

_TITLE = "the separation of cuts"
_MOST_CANDIDATES = 12  # from one table of excesses


class Sets(NamedTuple):
    """Many sets at once: a row of zeros and ones for each, and how often each is left."""

    members: Floats
    pickups: Floats  # column i - 1 is for item i
    deliveries: Floats
    leaving: Floats

    def violated(self, excess: Floats, where: Flags) -> Found:
        """Yield the cuts with the most excess, among those `where` the inequality is valid.

        Both arrays have a row for each set. If they have columns, those are items, and named too.
        """
        places = np.argwhere(where & (excess > VIOLATION))
        amounts = excess[tuple(places.T)].round(6)
        order = np.lexsort((self.members[places[:, 0]].sum(axis=1), -amounts))
        for at in order[:_MOST_CANDIDATES]:
            row, *column = places[at].tolist()
            yield amounts[at], (_as_set(self.members[row]), *(each + 1 for each in column))


class Point:
    """x[i, j] and z[item, stack] have the values of the variables, and 0 where there is none."""

    def __init__(self, values: Values, n: int, stacks: int, budget: Budget) -> None:
        self.n = n
        self._budget = budget
        self.x = np.zeros((2 * n + 1, 2 * n + 1))
        self.z = np.zeros((n + 1, stacks + 1))  # the arc model has none, so it is added up from y
        self._y: dict[tuple[int, int], Floats] = {}
        self._zeros = np.zeros(2 * n + 1)
        for key, value in values.items():
            if len(key) == 2:
                self.x[key] = value
                continue
            self.z[key[-2:]] += value
            if key[0] == "y":
                self._y.setdefault(key[-2:], self._zeros.copy())[key[1]] = value
        self.into = self.x.T.copy()  # into[v] has the arcs that enter v

    def y_into(self, item: int, stack: int) -> Floats:
        return self._y.get((item, stack), self._zeros)

    def lightest(
        self,
        member: int,
        barred: Set = (),
        if_in: Floats | None = None,
        if_out: Floats | None = None,
        needed: float = 2,
    ) -> Iterator[tuple[float, Set]]:
        """If the set of `minimum_cut` weighs less than `needed`, yield by how much, and the set."""
        if_in = self._zeros if if_in is None else if_in
        if_out = self._zeros if if_out is None else if_out
        barred = (*barred, 0, 0, 0)[:3]  # the kernel takes three, and bars the depot anyway
        arguments = self.x, member, barred, if_in, if_out
        weight, members = run_kernel(self._budget, _TITLE, minimum_cut, *arguments)
        if weight < needed - VIOLATION:
            yield needed - weight, _as_set(members)

    @cached_property
    def sets(self) -> Sets:
        """Sets grown along the arcs, by their ties either way, and from one kind of stop alone."""
        n = self.n
        both_ways = self.x + self.into
        searches = [
            (self.x, 1, 2 * n + 1),
            (both_ways, 1, 2 * n + 1),
            (both_ways, 1, n + 1),
            (both_ways, n + 1, 2 * n + 1),
        ]
        members = np.concatenate(
            [run_kernel(self._budget, _TITLE, grown_sets, *search) for search in searches]
        )
        leaving = members.sum(axis=1) - np.einsum("sv,sv->s", members @ self.x, members)
        return Sets(members, members[:, 1 : n + 1], members[:, n + 1 :], leaving)


def compile_kernels(budget: Budget) -> None:
    x = np.zeros((2, 2))
    run_kernel(budget, _TITLE, minimum_cut, x, 1, (0, 0, 0), x[0], x[0])
    run_kernel(budget, _TITLE, grown_sets, x, 1, 2)


def _as_set(members: Floats | Flags) -> Set:
    return tuple(np.flatnonzero(members).tolist())
