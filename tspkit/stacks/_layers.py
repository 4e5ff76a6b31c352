"""One pass of the dynamic program: a layer of states for each stop of the route."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tspkit._base.arrays import Integers, Records
from tspkit._search.budget import Budget
from tspkit._search.compiling import run_kernel
from tspkit._search.outcome import Outcome
from tspkit.routes import Loading
from tspkit.stacks._extend import StackLayer, empty_layer, extend, keep_cheapest
from tspkit.stacks._truck import DELIVERED, FLOOR, SURELY_LESS, TITLE, WAITING, Truck

_BATCH = 1 << 17


class _Arrivals(NamedTuple):
    """What is kept of a layer, to find the way back: how each of its states came about."""

    parent: Integers
    vertex: NDArray[np.int16]
    place: NDArray[np.int16]  # where the item of that vertex went


class StackPass:
    """Search for a route that beats `best`, with at most `width` states in a layer."""

    def __init__(
        self, truck: Truck, heap: Records, width: int, best: Outcome, budget: Budget
    ) -> None:
        self._truck = truck
        self._heap = heap
        self._width = width
        self._best = best
        self._budget = budget
        self._cutoff = best.cost * SURELY_LESS
        self._least_dropped = math.inf
        self._trail: list[_Arrivals] = []
        self.layer_sizes = [1]

    def run(self) -> None:
        """Improve the bound and the route of `best`. They meet if the beam is wide enough."""
        n, best = self._truck.n, self._best
        layer = empty_layer(1, n)
        layer.states[0] = [0] + [WAITING] * n
        layer.cost[0] = layer.stop[0] = 0
        for _ in range(2 * n):
            layer = self._narrowed(self._distinct(self._successors(layer)))
            self._remember(layer)
        if len(layer.cost):
            totals = layer.cost + self._truck.dist[layer.states[:, 0], 0]
            route, loading = self._plan(int(totals.argmin()))
            best.offer(route, float(totals.min()), loading)
        best.proved = self._least_dropped >= best.cost * SURELY_LESS
        best.bound = max(best.bound, min(self._least_dropped, best.cost))

    def _successors(self, layer: StackLayer) -> StackLayer:
        truck, budget = self._truck, self._budget
        most = truck.n * (1 if truck.stacks == truck.n else truck.stacks)  # successors of a state
        step = max(1, min(_BATCH // (most * truck.n // 8 + 1), len(layer.cost)))
        self._require_room(step * most)
        out = empty_layer(step * most, truck.n)
        chunks = [empty_layer(0, truck.n)]
        made = 0
        for batch in _batches(len(layer.cost), step):
            budget.advance(f"beam of {self._width:,}, layer", len(self._trail), 2 * truck.n)
            arguments = truck, self._heap, layer, *batch, self._cutoff, out
            count = run_kernel(budget, TITLE, extend, *arguments)
            made += count
            self._require_room(len(layer.cost) + made)
            chunks.append(StackLayer._make(column[:count].copy() for column in out))
        return budget.watch(made * truck.n, _joined, chunks)

    def _require_room(self, states: int) -> None:
        # A state is held twice while its layer is put together, and has slots in the hash table.
        per_state = 2 * (2 * self._truck.n + 34) + 32
        held = self._heap.nbytes + 12 * sum(self.layer_sizes)
        self._budget.require_memory(held + states * per_state)

    def _distinct(self, layer: StackLayer) -> StackLayer:
        size = len(layer.cost)
        slots = self._budget.watch(size, np.full, 1 << (size + size // 2).bit_length(), -1)
        for batch in _batches(size, 4 * _BATCH):
            self._budget.require_time()
            run_kernel(self._budget, TITLE, keep_cheapest, layer, slots, *batch)
        return self._budget.watch(
            layer.states.size, lambda: _rows(layer, np.sort(slots[slots >= 0]))
        )

    def _narrowed(self, layer: StackLayer) -> StackLayer:
        if len(layer.cost) <= self._width:
            return layer
        return self._budget.watch(layer.states.size, self._most_promising, layer)

    def _most_promising(self, layer: StackLayer) -> StackLayer:
        # One good start of a route can be loaded in so many ways that they alone would fill the
        # beam. So those beyond the first few come last.
        is_spare = self._rank_among_loadings(layer) > math.isqrt(self._width) // 2
        self._budget.require_time()
        order = np.lexsort((layer.estimate, is_spare))
        dropped = float(layer.estimate[order[self._width :]].min())
        self._least_dropped = min(self._least_dropped, dropped)
        return _rows(layer, order[: self._width])

    def _rank_among_loadings(self, layer: StackLayer) -> Integers:
        """Rank the states that differ only in their stacks, the cheap and easy to unload first."""
        n, dist = self._truck.n, self._truck.dist
        group = layer.states[:, 0].astype(np.int64)
        effort = layer.cost.copy()
        for item in range(1, n + 1):
            self._budget.require_time()
            below = layer.states[:, item]
            group = 1_000_003 * group + np.minimum(below, FLOOR)  # a clash costs only quality
            effort += np.where(below > FLOOR, dist[n + item, n + below], 0)
        order = np.lexsort((effort, group))
        rank = np.empty_like(order)
        rank[order] = np.arange(len(order)) - np.searchsorted(group[order], group[order])
        return rank

    def _remember(self, layer: StackLayer) -> None:
        vertex = layer.states[:, 0].copy()
        place = layer.states[np.arange(len(vertex)), (vertex - 1) % self._truck.n + 1]
        self._trail.append(_Arrivals(layer.parent, vertex, place))
        self.layer_sizes.append(len(vertex))

    def _plan(self, index: int) -> tuple[list[int], Loading]:
        """Follow the parents back, and then give the stacks their numbers."""
        steps = []
        for arrivals in reversed(self._trail):
            steps.append((int(arrivals.vertex[index]), int(arrivals.place[index])))
            index = arrivals.parent[index]
        steps.reverse()
        loading: Loading = {}
        aboard: Loading = {}
        for vertex, place in steps:
            if place == DELIVERED:
                del aboard[vertex - self._truck.n]
                continue
            free = set(range(1, self._truck.stacks + 1)) - set(aboard.values())
            loading[vertex] = aboard[vertex] = min(free) if place == FLOOR else aboard[place]
        return [0, *(vertex for vertex, _ in steps), 0], dict(sorted(loading.items()))


def _joined(chunks: list[StackLayer]) -> StackLayer:
    return StackLayer._make(map(np.concatenate, zip(*chunks, strict=True)))


def _rows(layer: StackLayer, indices: Integers) -> StackLayer:
    return StackLayer._make(column.take(indices, axis=0) for column in layer)


def _batches(size: int, step: int) -> Iterator[tuple[int, int]]:
    return ((start, min(size, start + step)) for start in range(0, size, step))
