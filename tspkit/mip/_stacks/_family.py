"""What a family of inequalities has to offer, and the notation in which it is written."""

from collections.abc import Collection, Iterable, Iterator
from itertools import product
from typing import Any

import numpy as np

from tspkit.mip._formulation import Cut, Key
from tspkit.mip._stacks._point import Arguments, Found, Point, Set
from tspkit.mip._stacks._walk import Walk
from tspkit.problems import PDTSPMS
from tspkit.stacks import Rules

Terms = dict[Key, float]


class Family:
    """`cut` writes one inequality. The three searches give the arguments for it."""

    name: str
    equations: str

    def __init__(
        self, problem: PDTSPMS, rules: Rules, keys: Collection[Key], on_arcs: bool
    ) -> None:
        self.n = problem.pairs
        self.sizes = np.append(0, problem.sizes)  # from index 1
        self.rules = rules
        self.V = range(problem.n)
        self.P = range(1, self.n + 1)
        self.D = range(self.n + 1, problem.n)
        self.K = range(1, rules.stacks + 1)
        self.on_arcs = on_arcs  # whether the model has y, in place of z
        self._keys = keys

    @property
    def can_bind(self) -> bool:
        return True

    def cut(self, *arguments: Any) -> Cut:
        raise NotImplementedError

    def at_the_start(self) -> Iterator[Arguments]:
        """Those that belong to the initial model of section 4.6."""
        return iter(())

    def along(self, walk: Walk) -> Iterator[Arguments]:
        """Those that an integer solution violates."""
        return iter(())

    def separate(self, point: Point) -> Found:
        """Those that a fractional solution violates."""
        return iter(())

    def x(self, tails: Iterable[int], heads: Iterable[int]) -> Terms:
        return {leg: 1 for leg in product(tails, heads) if leg in self._keys}

    def y(self, tails: Iterable[int], item: int, stack: int) -> Terms:
        keys = [("y", u, item, stack) for u in tails]
        return {key: 1 for key in keys if key in self._keys}

    def z(self, item: int, stack: int, weight: float = 1) -> Terms:
        keys = self.y(self.V, item, stack) if self.on_arcs else [("z", item, stack)]
        return dict.fromkeys(keys, weight)

    def outside(self, S: Iterable[int]) -> list[int]:
        return sorted(set(self.V).difference(S))

    def left_aboard(self, S: Set) -> list[int]:
        """Return the items that are picked up in S, and delivered elsewhere."""
        return [u for u in S if u <= self.n and self.n + u not in S]

    def at_most(self, most: float, vertices: Iterable[int], *parts: Terms) -> Cut:
        """The sum of the `parts` is at most `most`."""
        terms: Terms = {}
        for part in parts:
            in_both = {key: terms[key] + part[key] for key in terms.keys() & part}
            terms |= part | in_both
        return Cut(self.name, tuple(vertices), terms, most)

    def with_set(self, S: Set, *parts: Terms, most: float) -> Cut:
        """x(S) and the `parts` add up to at most `most`."""
        # The degrees give x(S) - |S| = x(T) - |T| for the complement T, which may have fewer terms.
        T = S if 2 * len(S) <= len(self.V) else self.outside(S)
        return self.at_most(most - len(S) + len(T), sorted(S), self.x(T, T), *parts)
