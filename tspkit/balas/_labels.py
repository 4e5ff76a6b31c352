"""The label program in plain Python. It keeps every label, so that each can be looked at."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from tspkit._base.background import Value
from tspkit._base.errors import InputError
from tspkit._base.own_code import SECONDS_FOR_A_CALL, OwnFunction, written
from tspkit._search.tolerance import deadlines, forgiven
from tspkit.problems import ETSPTW, TSPTW, require_plain, require_windows

_MOST_NODES = 50_000

State = tuple[frozenset[int], int]


class Label(NamedTuple):
    """A partial route: its distance, its start of service at the last vertex, the charge left."""

    cost: float
    time: float
    charge: float
    route: tuple[int, ...]

    def dominates(self, other: "Label") -> bool:
        """Say whether this label is as good in all three, give or take a rounding error."""
        return (
            self.cost <= other.cost + forgiven(other.cost)
            and self.time <= other.time + forgiven(other.time)
            and self.charge >= other.charge - forgiven(other.charge)
        )


Dominance = Callable[[Label, Label], bool]


def pareto_labels(
    problem: TSPTW, *, dominates: Dominance | None = None
) -> dict[State, list[Label]]:
    """Return the undominated labels of every reachable node of a small problem.

    A key is (the customers served so far, the last of them), in vertex numbers. Finished routes
    are under (all customers, 0). A label has a `cost`, a `time`, a `charge` and a `route`.
    `dominates(a, b)` is your own rule for when a node drops the label b in favour of a.

    Examples
    --------
    >>> problem = TSPTW([[0, 5], [5, 0]], windows=[(0, 100), (8, 9)])
    >>> pareto_labels(problem)[frozenset({1}), 0]
    [Label(cost=10.0, time=13.0, charge=0.0, route=(0, 1, 0))]
    """
    require_plain(require_windows(problem))
    return with_dominance(dominates, partial(_all_fronts, Vehicle.for_plain_labels(problem)))


def _all_fronts(van: "Vehicle", dominates: Dominance) -> dict[State, list[Label]]:
    layer: dict[State, list[Label]] = {(frozenset(), 0): [van.start]}
    labels = dict(layer)
    for _ in range(len(van.customers) + 1):
        following: dict[State, list[Label]] = defaultdict(list)
        for (served, _), front in layer.items():
            for node, label in van.onward(served, front, sorted(van.customers - served)):
                insert(following[node], label, dominates)
            if len(labels) + len(following) > _MOST_NODES:
                raise InputError("problem is too large for plain Python: use tspkit.solve")
        layer = following
        labels |= layer
    return labels


def insert(front: list[Label], label: Label, dominates: Dominance = Label.dominates) -> bool:
    """Add a label unless one of the others dominates it, and drop those that it dominates."""
    if any(dominates(other, label) for other in front):
        return False
    front[:] = [other for other in front if not dominates(label, other)] + [label]
    return True


def with_dominance(
    rule: Dominance | None,
    search: Callable[[Dominance], Value],
    look: Callable[[], object] = lambda: None,
    seconds: float = SECONDS_FOR_A_CALL,
) -> Value:
    """Run a search with the true dominance, or under watch with a student's rule."""
    if rule is None:
        return search(Label.dominates)
    own = OwnFunction("dominates", rule)

    def dominates(a: Label, b: Label) -> bool:
        answer = own.answer(a, b)
        if not isinstance(answer, bool | np.bool_):
            raise own.error(f"returns {written(answer)}, and not True or False")
        return bool(answer)

    return own.watch(partial(search, dominates), look, seconds)


class Vehicle:
    """The rules of time and charge. Without a battery, driving uses none."""

    def __init__(self, problem: TSPTW) -> None:
        self.dist = problem.dist.tolist()
        self.service, self.times = problem.service.tolist(), problem._travel_times().tolist()
        self.ready, self.due = problem.windows[:, 0].tolist(), deadlines(problem).tolist()
        self.stations: tuple[int, ...] = ()
        self.battery = self.consumption = self.recharge_time = 0.0
        if isinstance(problem, ETSPTW):
            self.stations, self.battery = problem.stations, problem.battery
            self.consumption, self.recharge_time = problem.consumption, problem.recharge_time
        for station in self.stations:  # open all day
            self.ready[station], self.due[station] = self.ready[0], self.due[0]
        self.customers = frozenset(problem.customers)
        self.start = Label(0.0, self.ready[0], self.battery, (0,))

    @classmethod
    def for_plain_labels(cls, problem: TSPTW) -> "Vehicle":
        require_windows(problem)
        if isinstance(problem, ETSPTW) and problem.recharge == "partial":
            raise InputError("plain labels, and your own dominance, need full recharging")
        return cls(problem)

    def onward(
        self, served: frozenset[int], front: list[Label], cities: list[int]
    ) -> Iterator[tuple[State, Label]]:
        """Yield the labels that a node gives at these cities, or without any, at home."""
        departures = self.with_recharges(front)
        next_deadline = min(self.due[other] for other in self.customers - served | {0})
        for city in cities or [0]:
            node = served | {city} - {0}, city
            for label in departures:
                for arrival in self.drive(label, city):
                    if arrival.time <= next_deadline:  # or else a window has closed for good
                        yield node, arrival

    def arrive(self, label: Label, to: int) -> Label:
        """Return the label at `to`, after any wait, whether or not the vehicle can make it."""
        here = label.route[-1]
        # With no customers, the van stays home.
        leg, drive = (self.dist[here][to], self.times[here][to]) if here != to else (0.0, 0.0)
        time = max(self.ready[to], label.time + self.service[here] + drive)
        charge = label.charge - self.consumption * leg
        return Label(label.cost + leg, time, charge, (*label.route, to))

    def fault(self, label: Label) -> Literal["empty", "late"] | None:
        if label.charge < -forgiven(self.battery):
            return "empty"
        return "late" if label.time > self.due[label.route[-1]] else None

    def drive(self, label: Label, to: int, *, recharge: bool = False) -> Iterator[Label]:
        """Yield the label at `to`, unless the vehicle is late or runs empty."""
        if label.route[-1] == to and (recharge or len(label.route) > 1):
            return
        new = self.arrive(label, to)
        if self.fault(new):
            return
        if recharge:
            time = new.time + self.recharge_time * (self.battery - new.charge)
            new = new._replace(time=time, charge=self.battery)
        yield new

    def with_recharges(self, front: list[Label]) -> list[Label]:
        """Return the labels, and every useful way to go on from them through stations."""
        at_station: dict[int, list[Label]] = {station: [] for station in self.stations}
        waiting = list(front)
        for label in waiting:  # the list grows as we go, which is what builds chains
            for station in self.stations:
                for charged in self.drive(label, station, recharge=True):
                    if insert(at_station[station], charged):
                        waiting.append(charged)
        return front + [label for labels in at_station.values() for label in labels]
