"""One pass of the dynamic program: a layer of states for each stop of the route."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from tspkit._search.budget import Budget
from tspkit._search.compiling import run_kernel
from tspkit._search.outcome import Outcome
from tspkit.routes import Loading
from tspkit.stacks._bounds import fill_table
from tspkit.stacks._extend import States, empty_layer, extend, keep_cheapest
from tspkit.stacks._truck import DELIVERED, FLOOR, WAITING, Truck

_TITLE = "the stack program"
_BATCH = 1 << 17


def table_bytes(n: int) -> int:
    return 4 * n * 3**n


def with_table(truck: Truck, budget: Budget) -> Truck:
    truck = truck._replace(finish=np.empty((3**truck.n, truck.n), np.float32))
    batches = list(_batches(len(truck.finish), _BATCH))
    for done, batch in enumerate(reversed(batches)):
        budget.advance("bounds", done, len(batches))
        run_kernel(budget, _TITLE, fill_table, truck, *batch)
    return truck


class StackPass:
    """Search for a route that beats `best`, with at most `width` states in a layer."""

    def __init__(self, truck: Truck, width: int, best: Outcome, budget: Budget) -> None:
        self._truck, self._width, self._best, self._budget = truck, width, best, budget
        self._cutoff = best.cost * (1 - 1e-14)  # the same route again, summed in another order
        self._least_dropped = math.inf
        self._trail: list[Any] = []  # for each state kept: its parent, its vertex, the item's place
        self.layer_sizes = [1]

    def run(self) -> None:
        """Improve the bound and the route of `best`. They meet if the beam is wide enough."""
        n, best = self._truck.n, self._best
        layer = empty_layer(1, n)
        layer.states[0], layer.cost[0] = [0] + [WAITING] * n, 0
        for _ in range(2 * n):
            layer = self._narrowed(self._distinct(self._successors(layer)))
            self._remember(layer)
        if len(layer.cost):
            totals = layer.cost + self._truck.dist[layer.states[:, 0], 0]
            route, loading = self._plan(int(totals.argmin()))
            best.offer(route, float(totals.min()), loading)
        best.proved = self._least_dropped >= best.cost * (1 - 1e-14)
        best.bound = max(best.bound, min(self._least_dropped, best.cost))

    def _successors(self, layer: States) -> States:
        truck, budget = self._truck, self._budget
        most = truck.n * (1 if truck.stacks == truck.n else truck.stacks)  # successors of a state
        step = max(1, min(_BATCH // (most * truck.n // 8 + 1), len(layer.cost)))
        self._require_room(step * most)
        out, chunks, made = empty_layer(step * most, truck.n), [empty_layer(0, truck.n)], 0
        for batch in _batches(len(layer.cost), step):
            budget.advance(f"beam of {self._width:,}, layer", len(self._trail), 2 * truck.n)
            count = run_kernel(budget, _TITLE, extend, truck, layer, *batch, self._cutoff, out)
            self._require_room(len(layer.cost) + (made := made + count))
            chunks.append(States(*(column[:count].copy() for column in out)))
        return budget.watch(made * truck.n, _joined, chunks)

    def _require_room(self, states: int) -> None:
        # A state is held twice while its layer is put together, and has slots in the hash table.
        per_state = 2 * (2 * self._truck.n + 26) + 32
        held = self._truck.finish.nbytes + 12 * sum(self.layer_sizes)
        self._budget.require_memory(held + states * per_state)

    def _distinct(self, layer: States) -> States:
        size = len(layer.cost)
        slots = self._budget.watch(size, np.full, 1 << (size + size // 2).bit_length(), -1)
        for batch in _batches(size, 4 * _BATCH):
            self._budget.require_time()
            run_kernel(self._budget, _TITLE, keep_cheapest, layer, slots, *batch)
        return self._budget.watch(
            layer.states.size, lambda: _rows(layer, np.sort(slots[slots >= 0]))
        )

    def _narrowed(self, layer: States) -> States:
        if len(layer.cost) <= self._width:
            return layer
        return self._budget.watch(layer.states.size, self._most_promising, layer)

    def _most_promising(self, layer: States) -> States:
        # One good start of a route can be loaded in so many ways that they alone would fill the
        # beam. So those beyond the first few come last.
        is_spare = self._rank_among_loadings(layer) > math.isqrt(self._width) // 2
        self._budget.require_time()
        order = np.lexsort((layer.estimate, is_spare))
        dropped = float(layer.estimate[order[self._width :]].min())
        self._least_dropped = min(self._least_dropped, dropped)
        return _rows(layer, order[: self._width])

    def _rank_among_loadings(self, layer: States) -> Any:
        """Rank the states that differ only in their stacks, the cheap and easy to unload first."""
        n, dist = self._truck.n, self._truck.dist
        group, effort = layer.states[:, 0].astype(np.int64), layer.cost.copy()
        for item in range(1, n + 1):
            self._budget.require_time()
            below = layer.states[:, item]
            group = 1_000_003 * group + np.minimum(below, FLOOR)  # a clash costs only quality
            effort += np.where(below > FLOOR, dist[n + item, n + below], 0)
        order = np.lexsort((effort, group))
        rank = np.empty_like(order)
        rank[order] = np.arange(len(order)) - np.searchsorted(group[order], group[order])
        return rank

    def _remember(self, layer: States) -> None:
        vertex = layer.states[:, 0].copy()
        place = layer.states[np.arange(len(vertex)), (vertex - 1) % self._truck.n + 1]
        self._trail.append((layer.parent, vertex, place))
        self.layer_sizes.append(len(vertex))

    def _plan(self, index: int) -> tuple[list[int], Loading]:
        """Follow the parents back, and then give the stacks their numbers."""
        steps = []
        for parent, vertex, place in reversed(self._trail):
            steps.append((int(vertex[index]), int(place[index])))
            index = parent[index]
        loading: Loading = {}
        aboard: Loading = {}
        for vertex, place in reversed(steps):
            if place == DELIVERED:
                del aboard[vertex - self._truck.n]
                continue
            free = set(range(1, self._truck.stacks + 1)) - set(aboard.values())
            loading[vertex] = aboard[vertex] = min(free) if place == FLOOR else aboard[place]
        return [0, *(vertex for vertex, _ in reversed(steps)), 0], dict(sorted(loading.items()))


def _joined(chunks: list[States]) -> States:
    return States(*map(np.concatenate, zip(*chunks, strict=True)))


def _rows(layer: States, indices: Any) -> States:
    return States(*(column.take(indices, axis=0) for column in layer))


def _batches(size: int, step: int) -> Iterator[tuple[int, int]]:
    return ((start, min(size, start + step)) for start in range(0, size, step))
