"""One pass of the label program through G*, layer by layer, building only what is reached.

The compiled code runs in batches. Between them this module watches the clock and the memory,
and Python can take an Interrupt.
"""

import math
from bisect import bisect_right

import numpy as np
from numpy.typing import NDArray

from tspkit._base.arrays import Flags, Floats, Integers, Records
from tspkit._search.budget import Budget
from tspkit._search.compiling import run_kernel
from tspkit.balas._fast._extend import LABEL, Groups, Layer, extend
from tspkit.balas._fast._network import LabelNetwork
from tspkit.balas._fast._visited import link_groups

_TITLE = "the label program"
_BUFFER_LABELS = 1 << 15
_LABELS_PER_BATCH = 1 << 19


class Trail:
    """The place and the parent of every label that was extended: enough to rebuild a route."""

    def __init__(self) -> None:
        self.size = 0
        self._starts: list[int] = []
        self._chunks: list[tuple[NDArray[np.int32], Integers]] = []

    @property
    def nbytes(self) -> int:
        return 12 * self.size

    def append(self, labels: Records) -> None:
        self._starts.append(self.size)
        self._chunks.append((labels["place"].copy(), labels["parent"].copy()))
        self.size += len(labels)

    def places_to(self, label: np.void) -> list[int]:
        path, parent = [int(label["place"])], int(label["parent"])
        while parent >= 0:
            chunk = bisect_right(self._starts, parent) - 1
            places, parents = self._chunks[chunk]
            path.append(int(places[parent - self._starts[chunk]]))
            parent = int(parents[parent - self._starts[chunk]])
        return path[::-1]


class Pass:
    """Search for a route cheaper than `cutoff`, with at most `width` labels in a layer.

    After `run`, no route that the beam lost costs less than `least_dropped`.
    """

    def __init__(
        self, net: LabelNetwork, width: float, cutoff: float, budget: Budget, held: int
    ) -> None:
        self.least_dropped = math.inf
        self.layer_sizes = [1]
        self._net, self._width, self._cutoff, self._budget = net, width, cutoff, budget
        self._held = held  # bytes that the caller has already spent
        self._words = 1 << ((int(net.k.max()) - 1) // 64).bit_length()
        self._trail = Trail()
        self._make_buffers(min(_BUFFER_LABELS, 1 + int(min(budget.memory_mb, 1e6) * 1000)))

    def run(self, give_up: bool = False) -> tuple[list[int], float]:
        """Return the best route and its cost, or an empty route and infinity.

        With `give_up`, end as soon as a layer is too wide.
        """
        layer = self._first_layer()
        for _ in range(self._net.end):
            layer = self._narrow(self._extend(layer))
            self.layer_sizes.append(len(layer.labels))
            if give_up and self.least_dropped < math.inf:
                self.least_dropped = min(self.least_dropped, float(layer.labels["estimate"].min()))
                return [], math.inf
            if len(layer.labels) == 0:
                return [], math.inf
        best = layer.labels[np.lexsort((layer.labels["time"], layer.labels["cost"]))[0]]
        return self._net.vertex[self._trail.places_to(best)].tolist(), float(best["cost"])

    def _empty_layer(self, size: int) -> Layer:
        return Layer(np.empty(size, LABEL), np.empty((size, 1 + self._words), np.int64))

    def _make_buffers(self, size: int) -> None:
        self._out, self._extended = self._empty_layer(size), np.empty(size, LABEL)

    def _first_layer(self) -> Layer:
        net, layer = self._net, self._empty_layer(1)
        start = net.ready[0]
        empty_at = start - net.recharge_time * net.battery if net.partial else 0
        layer.labels[0] = (start if net.makespan else 0, start, net.battery, empty_at, 0, 0, 0, -1)
        layer.visited[0] = [1] + [0] * self._words
        return layer

    def _require_room(self, labels: int) -> None:
        # A label is held twice while a layer is assembled, which also covers the hash table.
        per_label = 2 * (LABEL.itemsize + 8 * (1 + self._words))
        in_use = labels + len(self._extended)
        self._budget.require_memory(self._held + self._trail.nbytes + per_label * in_use)

    def _group(self, layer: Layer) -> Groups:
        size = len(layer.labels)
        slots = 1 << (size + size // 2).bit_length()
        table = self._budget.watch(slots, np.full, slots, -1, np.int64)
        following = np.empty(size, dtype=np.int64)
        for start in range(0, size, _LABELS_PER_BATCH):
            self._budget.require_time()
            stop = min(size, start + _LABELS_PER_BATCH)
            run_kernel(
                self._budget, _TITLE, link_groups, layer.visited, table, following, start, stop
            )
        return Groups(self._budget.watch(slots, lambda: table[table >= 0]), following)

    def _extend(self, layer: Layer) -> list[Layer]:
        """Return the next layer, in chunks."""
        task = "layer" if self._width == math.inf else f"beam of {self._width:,}, layer"
        groups, chunks, alive = self._group(layer), [], len(layer.labels)
        while len(groups.heads):
            self._budget.advance(task, len(self.layer_sizes), self._net.end)
            self._require_room(alive)
            buffers = self._extended, self._trail.size, self._out
            done, used, made = run_kernel(
                self._budget, _TITLE, extend, self._net, layer, groups, self._cutoff, *buffers
            )
            if done == 0:  # one group alone overflows the buffers
                self._make_buffers(2 * len(self._extended))
                continue
            self._trail.append(self._extended[:used])
            chunks.append(Layer(self._out.labels[:made].copy(), self._out.visited[:made].copy()))
            groups, alive = groups._replace(heads=groups.heads[done:]), alive + made
        return chunks

    def _narrow(self, chunks: list[Layer]) -> Layer:
        """Join the chunks into one layer, keeping what the beam has room for."""
        size = sum(len(chunk.labels) for chunk in chunks)
        keep = self._budget.watch(size, self._choose, chunks, size)
        layer, read, written = self._empty_layer(int(keep.sum())), 0, 0
        while chunks:
            self._budget.require_time()
            chunk = chunks.pop(0)
            rows = np.flatnonzero(keep[read : read + len(chunk.labels)])
            for source, destination in zip(chunk, layer, strict=True):
                source.take(
                    rows, axis=0, out=destination[written : written + len(rows)], mode="clip"
                )
            read, written = read + len(chunk.labels), written + len(rows)
        return layer

    def _choose(self, chunks: list[Layer], size: int) -> Flags:
        if size <= self._width:
            return np.ones(size, dtype=bool)
        keep = np.zeros(size, dtype=bool)
        estimate = np.concatenate([chunk.labels["estimate"] for chunk in chunks])
        # Cheap labels tend to end up late, so a quarter of the beam goes to the least hurried.
        safe = int(self._width) // 4 if np.isfinite(self._net.due).any() else 0
        if safe:
            urgency = np.concatenate([self._urgency(chunk.labels) for chunk in chunks])
            keep[_smallest(urgency, safe)] = True
            estimate[keep] = -np.inf
        keep[_smallest(estimate, int(self._width))] = True
        self.least_dropped = min(self.least_dropped, float(estimate[~keep].min()))
        return keep

    def _urgency(self, labels: Records) -> Floats:
        """An empty battery is time owed, so it counts against the time to spare."""
        return self._net.recharge_time * (self._net.battery - labels["charge"]) - labels["slack"]


def _smallest(values: Floats, count: int) -> Integers:
    """Return the indices of the `count` smallest values, breaking ties alike on every machine."""
    threshold = np.partition(values, count - 1)[count - 1]
    below = np.flatnonzero(values < threshold)
    return np.append(below, np.flatnonzero(values == threshold)[: count - len(below)])
