"""Choose the neighbours of the ng-routes, so that they forbid the cycles that keep showing up."""

from collections import Counter

import numpy as np

from tspkit.balas._fast._completions import bit_of
from tspkit.balas._fast._network import Cities

MOST_NEIGHBOURS = 20


class Neighbours:
    """`table` has a row for each place, padded with -1."""

    def __init__(self, cities: Cities) -> None:
        self.table = np.full((len(cities.due), MOST_NEIGHBOURS), -1)
        self._seen: Counter[tuple[int, frozenset[int]]] = Counter()
        # Time does not limit how often a way goes to and fro between two cities no time apart.
        for a, b in np.argwhere(cities.usable & (cities.travel + cities.travel.T == 0)).tolist():
            self._forbid(a, frozenset([b]), MOST_NEIGHBOURS // 2)

    def learn_from(self, path: list[int], most: int, sightings: int) -> None:
        """Forbid the cycles that have now been seen so often, within `most` neighbours a city."""
        cycles = []
        last: dict[int, int] = {}
        for position, city in enumerate(path):
            if city in last:
                between = frozenset(path[last[city] + 1 : position])
                if len(between) == position - last[city] - 1:  # or else a shorter one lies within
                    cycles.append((city, between))
            last[city] = position
        self._seen.update(cycles)
        for city, between in sorted(dict.fromkeys(cycles), key=lambda cycle: len(cycle[1])):
            if len(between) == 1 or self._seen[city, between] >= sightings:
                self._forbid(city, between, most)

    def _forbid(self, city: int, between: frozenset[int], most: int) -> None:
        """Make `city` a neighbour of the cities between two of its visits, if they have room."""
        rows = [self.table[other] for other in between if city not in self.table[other]]
        bits = {bit_of(other) for row in rows for other in row.tolist() if other >= 0}
        if bit_of(city) not in bits and all(row[most - 1] < 0 for row in rows):
            for row in rows:
                row[(row < 0).argmax()] = city
