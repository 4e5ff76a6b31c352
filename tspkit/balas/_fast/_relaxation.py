"""Tune the relaxation's penalties, and use it to rule out arcs, times and labels.

A route visits each city once, so it earns all the penalties. Whatever they are, their sum and the
cheapest way from the start is therefore a lower bound. Tuning raises the penalty of a city that
the cheapest way skips, and lowers that of one which it repeats.
"""

import math
from collections import Counter
from collections.abc import Callable

import numpy as np

from tspkit._base.arrays import Floats, Integers, Records
from tspkit._base.background import Value
from tspkit._search.budget import Budget
from tspkit._search.compiling import run_kernel
from tspkit.balas._fast._completions import TOO_MANY, WAY, Cities, Completions, find_ways, join
from tspkit.balas._fast._network import LabelNetwork, potentials
from tspkit.balas._fast._tightening import mirrored, narrowed

_TITLE = "the completion bounds"
_MOST_NEIGHBOURS = 8
_MOST_WAYS = 400_000
_BYTES_PER_WAY = 250  # in both directions, sorted, and waiting in the heap
_T_TOUR_STEPS = 3  # they are quick, but soon stall on going to and fro between two cities
_PATIENCE = 8  # steps without a better bound, before they get shorter


class NgRelaxation:
    """`bound` holds for each route below the cutoffs that `prune` has been given."""

    def __init__(self, network: LabelNetwork, cities: Cities, budget: Budget) -> None:
        self.bound, self.work, self._steps = 0.0, 0, 0
        self._budget = budget
        room = budget.memory_mb * 1e6 / 4 / _BYTES_PER_WAY
        self._ways = np.empty(int(min(_MOST_WAYS, room)), WAY)
        self.network, self._cities, _ = narrowed(network, cities, budget)
        usable = self._cities.usable
        leave, enter = budget.watch(usable.size, potentials, cities.dist, usable, network.end)
        self._penalty = 0.99 * (leave + enter)  # with these, no cycle gains anything
        self._penalty[[0, -1]] = 0
        self._trial, self._direction = self._penalty, np.zeros(network.end + 1)
        self._value, self._stride, self._failures = -math.inf, 0.5, 0
        self._neighbours = np.full((network.end + 1, _MOST_NEIGHBOURS), -1)
        # Time does not limit how often a way goes to and fro between two cities no time apart.
        for a, b in np.argwhere(cities.usable & (cities.travel + cities.travel.T == 0)).tolist():
            self._forbid_cycle(a, [b])

    @property
    def nbytes(self) -> int:
        return _BYTES_PER_WAY * len(self._ways)

    @property
    def is_tuned(self) -> bool:
        return self._stride < 1e-3

    def step(self, best_cost: float) -> tuple[float, list[int]]:
        """Try the next penalties, and take a subgradient step. Return their bound and its way."""
        self._steps += 1
        value, path = self._cheapest_tour(self._trial)
        self._failures = 0 if value > self._value else self._failures + 1
        if value > self._value:
            self._penalty, self._value = self._trial, value
            self.bound = max(self.bound, value - self._rounding())
        if self.bound > 2 * self._cities.dist.max() * len(self._trial) + 1:  # no route is that long
            self.bound = math.inf
        if not path or self.bound == math.inf:  # too many ways, or no route
            self._trial, self._stride = self._penalty, self._stride / 4
            return value, path
        if self._failures and self._failures % _PATIENCE == 0:
            self._stride *= 0.7
        if self._steps >= _T_TOUR_STEPS:
            self._forbid_cycles(path)
        skipped = 1 - np.bincount(path, minlength=len(self._trial))
        if not skipped.any():  # it is a route, so no penalties can give more
            self._stride = 0
        self._direction = (self._direction + skipped) / 2  # the mean damps zigzagging
        # Lecture 13 aims at the best route. But that may be missing, or far too long.
        aim = min(best_cost, 1.5 * self.bound + self._cities.dist[self._cities.usable].mean())
        length = self._stride * (aim - value) / max(float(self._direction @ self._direction), 0.25)
        self._trial = self._trial + length * self._direction
        return value, path

    def prune(self, cutoff: float) -> None:
        """Drop the arcs and times that no route below `cutoff` uses, and renew `network`."""
        cities, mirror, end = self._cities, mirrored(self._cities), self.network.end
        home = self._completions(cities, self._penalty, self._neighbours)
        flipped = np.where(self._neighbours < 0, -1, end - self._neighbours)[::-1].copy()
        out = self._completions(mirror, self._penalty[::-1].copy(), flipped)
        if home is None or out is None:
            return
        cutoff += self._rounding()
        usable, ready = self._run(join, cities, out.ways, home, cutoff)
        _, minus_due = self._run(join, mirror, home.ways, out, cutoff)
        if np.isposinf(ready).any() or np.isposinf(minus_due).any():
            self.bound = math.inf
            return
        cities = cities._replace(usable=usable, ready=ready, due=-minus_due[::-1])
        self.network, self._cities, _ = narrowed(self.network, cities, self._budget)
        # Lower by their rounding error, so that they never drop a label that they should not.
        home.ways["cost"] -= self._rounding()
        home.ways["least"] -= self._rounding()
        self.network = self.network._replace(completions=home)

    @property
    def arcs(self) -> int:
        return int(self._cities.usable.sum())

    def _rounding(self) -> float:
        return 1e-12 * float(abs(self._penalty).sum())

    def _run(self, function: Callable[..., Value], *arguments: object) -> Value:
        """Each way may be tried with each city, and nothing tells beforehand how many there are."""
        self._budget.require_time()
        size = len(self._ways) * self.network.end
        return run_kernel(self._budget, _TITLE, function, *arguments, size=size)

    def _find_ways(self, cities: Cities, penalty: Floats, neighbours: Integers) -> Records | None:
        count = self._run(find_ways, cities, penalty, neighbours, self._ways)
        self.work += len(self._ways) if count == TOO_MANY else count
        return None if count == TOO_MANY else self._ways[:count]

    def _cheapest_tour(self, penalty: Floats) -> tuple[float, list[int]]:
        if (ways := self._find_ways(self._cities, penalty, self._neighbours)) is None:
            return -math.inf, []
        if not len(whole := np.flatnonzero(ways["place"] == 0)):
            return math.inf, []
        index, path = int(whole[-1]), []  # each way kept there is cheaper than the one before
        value = float(ways["cost"][index] + penalty.sum())
        while index >= 0:
            *_, place, _, index = ways[index].item()
            path.append(place)
        return value, path

    def _completions(self, cities: Cities, penalty: Floats, near: Integers) -> Completions | None:
        if (ways := self._find_ways(cities, penalty, near)) is None:
            return None
        ways = ways[np.argsort(ways["place"], kind="stable")]
        first = np.searchsorted(ways["place"], np.arange(len(penalty) + 1))
        return Completions(ways, first, penalty, near.copy())

    def _forbid_cycles(self, path: list[int]) -> None:
        cycles = []
        last: dict[int, int] = {}
        for position, city in enumerate(path):
            if city in last:
                cycles.append((city, path[last[city] + 1 : position]))
            last[city] = position
        for city, between in sorted(cycles, key=lambda cycle: len(cycle[1])):
            if max(Counter(between).values()) == 1:  # or else a shorter cycle lies within
                self._forbid_cycle(city, between)

    def _forbid_cycle(self, city: int, between: list[int]) -> None:
        """Make `city` a neighbour of the cities between two of its visits, if they have room."""
        rows = [self._neighbours[other] for other in between if city not in self._neighbours[other]]
        if all(row[-1] < 0 for row in rows):
            for row in rows:
                row[(row < 0).argmax()] = city
