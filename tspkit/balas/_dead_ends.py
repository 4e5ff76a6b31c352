"""Which labels can still become a route. The label program itself does not look that far ahead."""

from collections import defaultdict

from tspkit.balas._labels import Label, State, Vehicle
from tspkit.problems import TSPTW


class DeadEnds:
    """A depth-first search for any way home, which remembers its answers node by node."""

    def __init__(self, problem: TSPTW) -> None:
        self._van = Vehicle(problem)
        self._by_deadline = sorted(problem.customers, key=self._van.due.__getitem__)
        self._alive: dict[State, list[Label]] = defaultdict(list)
        self._dead: dict[State, list[Label]] = defaultdict(list)

    def is_dead(self, node: State, label: Label) -> bool:
        """Say whether every way to go on from a label at a customer breaks a rule."""
        if any(label.time <= a.time and label.charge >= a.charge for a in self._alive[node]):
            return False
        if any(label.time >= d.time and label.charge <= d.charge for d in self._dead[node]):
            return True
        if self._can_finish(node[0], label):
            self._alive[node].append(label)
            return False
        self._dead[node].append(label)
        return True

    def _can_finish(self, served: frozenset[int], label: Label) -> bool:
        van, left = self._van, [city for city in self._by_deadline if city not in served]
        if left and label.time > van.due[left[0]]:
            return False
        departures = van.with_recharges([label])
        return any(
            city == 0 or not self.is_dead((served | {city}, city), arrival)
            for city in left or [0]
            for departure in departures
            for arrival in van.drive(departure, city)
        )
