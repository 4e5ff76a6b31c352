"""Tune the relaxation's penalties, and use it to rule out arcs, times and labels.

A route visits each city once, so it earns all the penalties. Whatever they are, their sum and the
cheapest way from the start is therefore a lower bound.

Any penalties will do, so a large problem tunes them on *rough* ways: with a blurred dominance, and
mostly on the legs and times that earlier ways took. Only an exact search gives a bound.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Flags, Floats, Records
from tspkit._base.background import Value
from tspkit._search.budget import Budget
from tspkit._search.compiling import run_kernel
from tspkit.balas._fast._completions import Completions, earliest_starts, no_completions, tabulate
from tspkit.balas._fast._legs import BYTES_PER_LEG, LegNetwork, legs_of, roads_back, roads_out
from tspkit.balas._fast._neighbours import MOST_NEIGHBOURS, Neighbours
from tspkit.balas._fast._network import Cities, LabelNetwork, potentials
from tspkit.balas._fast._penalties import Penalties
from tspkit.balas._fast._tightening import narrowed
from tspkit.balas._fast._ways import TOO_MANY, WAY, Task, cheapest_tour, find_ways

_TITLE = "the completion bounds"
_FEW_WAYS = 3000  # up to here, every step is exact
_MOST_WAYS = 2_500_000
_BYTES_PER_WAY = 400  # in the heap, in the fronts, and in the tables of both directions
_SIGHTINGS = 3  # each neighbour doubles the memories, so a cycle that comes by chance is let go
_STEPS_PER_FULL_SEARCH = 6
_EARLY_STEPS, _EARLY_WAYS = 100, 100_000  # such raw penalties are worth only a short search


class RelaxedTour(NamedTuple):
    value: float  # infinite if there is none, and minus that if there were too many ways
    path: list[int]


class NgRelaxation:
    """`bound` holds for each route below the cutoffs that `prune` has been given."""

    def __init__(self, network: LabelNetwork, cities: Cities, budget: Budget, held: int) -> None:
        self.bound, self.work, self._budget = 0.0, 0, budget
        self.is_rough = self._is_crowded = False
        self.network, self._cities, _ = narrowed(network, cities, budget)
        self._legs = legs_of(self.network, self._cities, budget)
        room = (budget.memory_mb * 1e6 - held - self.nbytes) * 0.6 / _BYTES_PER_WAY
        self._most_ways = int(np.clip(room, 0, _MOST_WAYS))
        # When the cheapest rough ways have arrived by each leg.
        self._earliest, self._latest = np.full((2, len(self._legs)), [[np.inf], [-np.inf]])
        usable = self._cities.usable
        leave, enter = budget.watch(usable.size, potentials, cities.dist, usable, network.end)
        first = 0.99 * (leave + enter)  # with these, no cycle gains anything
        first[[0, -1]] = 0
        self._penalties, self._neighbours = Penalties(first), Neighbours(self._cities)
        self._best_exact = self._certified = first
        self._out: Records | None = None  # the ways of the certified penalties
        self._guess = max(first.sum(), self._legs["dist"].mean() if len(self._legs) else 0)

    @property
    def nbytes(self) -> int:
        return BYTES_PER_LEG * len(self._legs) + self.network.completions.nbytes

    @property
    def arcs(self) -> int:
        return int(self._cities.usable.sum())

    @property
    def steps(self) -> int:
        return self._penalties.steps

    @property
    def is_tuned(self) -> bool:
        return self._penalties.trust < 1e-3

    @property
    def mean_leg(self) -> float:
        return self._guess / self.network.end

    def step(self, best_cost: float) -> RelaxedTour:
        """Try the next penalties, take a step, and return their tour."""
        penalties, stage, trial = self._penalties, self._penalties.stage, self._penalties.trial
        length = penalties.trust * stage.stride * self.mean_leg
        if not self.is_rough:
            bound = self.bound
            tour = self._exact_tour(trial, _FEW_WAYS)
            self.is_rough = tour.value == -math.inf
            if self.bound > bound:
                self._best_exact = trial
        if self.is_rough:
            tour = self._rough_tour(trial, length)
        if not tour.path:
            penalties.retreat()
            return tour
        if not self.is_rough:
            self._neighbours.learn_from(tour.path, MOST_NEIGHBOURS // 2, sightings=1)
        elif not self._is_crowded:
            self._neighbours.learn_from(tour.path, int(stage.neighbours), _SIGHTINGS)
        self._guess = min(best_cost, max(self._guess, tour.value))
        skipped = 1 - np.bincount(tour.path, minlength=len(trial)).astype(np.float64)
        if self.is_rough:
            skipped[1:-1] -= stage.thrift
        elif skipped.any():  # as in lecture 13, but the best route may be missing or far too long
            gap = min(best_cost, 1.5 * self._guess) - tour.value
            length = min(5 * length, 1.5 * 0.98**self.steps * gap / abs(skipped).sum())
        else:  # it is a route, so no penalties can give more
            penalties.trust = 0
        penalties.step(skipped, length)
        return tour

    def certify(self, is_final: bool) -> RelaxedTour:
        """Search exactly with the tuned penalties, and keep the ways for `prune`."""
        penalty = self._penalties.mean if self.is_rough else self._best_exact
        most = self._most_ways if is_final or self.steps >= _EARLY_STEPS else _EARLY_WAYS
        tour = self._exact_tour(penalty, most)
        if most >= self._most_ways:  # more neighbours would soon leave no room for the ways
            self._is_crowded = self._out is None or len(self._out) > 0.6 * self._most_ways
        return tour

    @property
    def ways(self) -> float:
        return math.inf if self._out is None else len(self._out)

    def prune(self, cutoff: float) -> None:
        """After `certify`, drop the legs and times that no route below `cutoff` uses."""
        if self._out is None:
            return
        penalty, net = self._certified, self.network._replace(completions=no_completions())
        roads, order = self._budget.watch(10 * len(self._legs), roads_back, net, self._legs)
        out, self._out = self._table(self._out, roads), None
        room = cutoff + self._rounding(penalty) - penalty.sum()
        task = Task(roads, penalty, out.neighbours, out, room, np.zeros(len(order), bool))
        if (ways := self._search(task, self._most_ways)) is None:
            return
        ways["cost"] -= self._rounding(penalty)  # or else a label might be dropped by mistake
        home = self._table(ways, roads)
        ready = self._run(earliest_starts, out, home, room, ways=len(out.cost))
        if np.isposinf(ready).any():
            self.bound = math.inf
            return
        useful = np.zeros(len(order), bool)
        useful[order] = task.useful
        usable = np.zeros_like(self._cities.usable)
        usable[self._legs["tail"][useful], self._legs["head"][useful]] = True
        cities = self._cities._replace(usable=usable, ready=ready, due=-home.time[home.first[:-1]])
        net, self._cities, _ = narrowed(net, cities, self._budget)
        self.network = net._replace(completions=home)
        self._keep_legs(useful & self._cities.usable[self._legs["tail"], self._legs["head"]])

    def _keep_legs(self, kept: Flags) -> None:
        self._legs = self._legs[kept]
        self._earliest, self._latest = self._earliest[kept], self._latest[kept]

    def _exact_tour(self, penalty: Floats, most: int) -> RelaxedTour:
        self._out = None
        self._out, self._certified = self._ways_out(self._legs, penalty, most), penalty
        tour, _ = self._cheapest(self._out, penalty)
        self.bound = max(self.bound, tour.value - self._rounding(penalty))
        if self.bound > self.network.dist.max() * len(self.network.vertex) ** 2 + 1:
            self.bound = math.inf  # no route is that long
        return tour

    def _rough_tour(self, penalty: Floats, length: float) -> RelaxedTour:
        stage, most = self._penalties.stage, self._most_ways // 4
        blurs = 2 * length, stage.charge_blur * self.network.battery
        if (
            self.steps % (_STEPS_PER_FULL_SEARCH if self.steps > _EARLY_STEPS else 3)
            and self.steps > 20
        ):
            taken = self._earliest <= self._latest
            legs = self._legs[taken]
            margin = stage.margin * float(legs["travel"].sum()) / max(1, len(legs))
            legs["ready"], legs["due"] = (
                self._earliest[taken] - margin,
                self._latest[taken] + margin,
            )
            tour, _ = self._cheapest(self._ways_out(legs, penalty, most, *blurs), penalty)
            if tour.value < math.inf:
                return tour
        tour, stops = self._cheapest(self._ways_out(self._legs, penalty, most, *blurs), penalty)
        np.minimum.at(self._earliest, stops["leg"][1:], stops["time"][1:])
        np.maximum.at(self._latest, stops["leg"][1:], stops["time"][1:])
        return tour

    def _ways_out(self, legs: Records, penalty: Floats, most: int, *blurs: float) -> Records | None:
        roads, unguided = roads_out(self.network, legs), (no_completions(), 0.0, np.empty(0, bool))
        return self._search(Task(roads, penalty, self._neighbours.table, *unguided, *blurs), most)

    def _search(self, task: Task, most: int) -> Records | None:
        ways = np.empty(min(most, self._most_ways), WAY)
        count = self._run(find_ways, task, ways, ways=len(ways))
        self.work += len(ways) if count == TOO_MANY else count
        return None if count == TOO_MANY else ways[:count]

    def _cheapest(self, ways: Records | None, penalty: Floats) -> tuple[RelaxedTour, Records]:
        if ways is None:
            return RelaxedTour(-math.inf, []), np.empty(0, WAY)
        stops = ways[self._run(cheapest_tour, ways, self.network.end, ways=0)]
        value = float(stops["cost"][-1] + penalty.sum()) if len(stops) else math.inf
        return RelaxedTour(value, stops["place"].tolist()), stops

    def _table(self, ways: Records, roads: LegNetwork) -> Completions:
        rules = self._neighbours.table.copy(), roads.battery, roads.recharge_time
        return self._run(tabulate, ways, self._certified, *rules, ways=len(ways))

    def _rounding(self, penalty: Floats) -> float:
        return 1e-12 * float(abs(penalty).sum())

    def _run(self, function: Callable[..., Value], *arguments: object, ways: int) -> Value:
        """Each way may be tried with each city, and nothing tells beforehand how many there are."""
        self._budget.require_time()
        return run_kernel(self._budget, _TITLE, function, *arguments, size=ways * self.network.end)
