"""Every route of an easier truck that beats the best known, as a graph.

That truck is a heap: what is aboard must fit into the stacks, but any item can be unloaded. So its
state is just which items are waiting, aboard or delivered. A node of the graph is such a state
with the stop that led to it, and knows the exact distance to finish.

The graph is built from the end of the day, as the start of a day on which each pickup has changed
places with its delivery, and each leg is turned round.
"""

import numpy as np

from tspkit._base.arrays import Flags, Floats, Integers, Records
from tspkit._base.kernels import kernel
from tspkit._search.budget import Budget
from tspkit._search.compiling import run_kernel
from tspkit._search.outcome import Outcome
from tspkit.stacks._fewer_items import Tables, loadable, tables_for, within
from tspkit.stacks._truck import SURELY_LESS, TITLE, Truck

MOST_REQUESTS = 23
# The stops that may follow are graph[first:end]. Node 0 is the start.
NODE = np.dtype([("rest", "f8"), ("first", "i4"), ("end", "i4"), ("vertex", "i4")])
# The same while it is built, smaller, and with indices into the layer before.
_STOP = np.dtype([("rest", "f8"), ("first", "i4"), ("count", "i1"), ("vertex", "i1")])
_VERTEX_BITS = 6  # a key holds a bit for each delivered item, for each picked one, and the vertex
_BYTES_WHILE_SORTING = 2 * _STOP.itemsize + 24
_BATCH = 1 << 15


def no_graph() -> Records:
    return np.empty(0, NODE)


def heap_graph(truck: Truck, best: Outcome, budget: Budget) -> Records:
    """Also raise the bound of `best` to the heap's optimum."""
    n, cutoff = truck.n, best.cost * SURELY_LESS
    other = np.array([0, *range(n + 1, 2 * n + 1), *range(1, n + 1)])
    turned = truck._replace(dist=truck.dist[np.ix_(other, other)].T.copy())
    layers = _layers(turned, other[best.route[::-1]].tolist(), best, budget)
    for layer in layers:
        budget.require_time()
        layer["vertex"] = other.astype(np.int8)[layer["vertex"]]
    graph = _useful_part(truck, layers, cutoff, budget)
    first = graph[graph[0]["first"] : graph[0]["end"]]
    least = (truck.dist[0, first["vertex"]] + first["rest"]).min(initial=best.cost)
    best.bound = max(best.bound, float(least))
    return graph


def _layers(truck: Truck, route: list[int], best: Outcome, budget: Budget) -> list[Records]:
    """Return the stops of each position, each with the least distance from the start."""
    n, cutoff = truck.n, best.cost * SURELY_LESS
    budget.require_memory(10 << n)
    fits, tables = (
        loadable(truck, truck.sizes[1:], budget),
        tables_for(truck, route, cutoff, budget),
    )
    for finish, items, dist in zip(*tables[:3], strict=True):
        least = (dist[0, items[: finish.shape[1]] + 1] + finish[0]).min() / tables.scale
        best.bound = max(best.bound, min(float(least), best.cost))
    layers, keys = [np.zeros(1, _STOP)], np.zeros(1, np.int64)
    for position in range(2 * n):
        held = tables.finish.nbytes + keys.nbytes + sum(layer.nbytes for layer in layers)
        room = min(len(keys), _BATCH + n) * n
        budget.require_memory(held + room * _BYTES_WHILE_SORTING)
        out = np.empty(room, _STOP), np.empty(room, np.int64)
        chunks, start, made = [(out[0][:0], out[1][:0])], 0, 0
        while start < len(keys):
            budget.advance("the heap, stop", position, 2 * n)
            arguments = truck, tables, fits, layers[-1], keys, start, start + _BATCH, cutoff, *out
            start, count = run_kernel(budget, TITLE, _next_stops, *arguments)
            made += count
            budget.require_memory(held + (room + made) * _BYTES_WHILE_SORTING)
            chunks.append((out[0][:count].copy(), out[1][:count].copy()))
        layer, keys = budget.watch(8 * made, _sorted, chunks)
        layers.append(layer)
    return layers


def _sorted(chunks: list[tuple[Records, Integers]]) -> tuple[Records, Integers]:
    stops, keys = map(np.concatenate, zip(*chunks, strict=True))
    chunks.clear()
    order = keys.argsort()
    return stops.take(order), keys.take(order)


@kernel
def _next_stops(
    truck: Truck, tables: Tables, fits: Flags, stops: Records, keys: Integers, start: int,
    limit: int, cutoff: float, out: Records, out_keys: Integers,
) -> tuple[int, int]:  # fmt: skip
    """Extend the states that begin before `limit`. Return where the next begins, and the count."""
    n, made = truck.n, 0
    cost, spare = np.empty(n), np.empty(n)
    while start < min(limit, len(keys)):
        state, end = keys[start] >> _VERTEX_BITS, start + 1
        while end < len(keys) and keys[end] >> _VERTEX_BITS == state:
            end += 1
        picked, delivered, items = state & (1 << n) - 1, state >> n, 0
        for i in range(n):
            if not delivered >> i & 1 and fits[picked ^ delivered ^ 1 << i]:
                vertex, least = i + 1 + n * (picked >> i & 1), np.inf
                for at in range(start, end):
                    least = min(least, stops[at].rest + truck.dist[stops[at].vertex, vertex])
                cost[i], spare[i] = least, cutoff - least
                items |= 1 << i
        items = within(tables, picked, delivered, items, spare)
        for i in range(n):
            if items >> i & 1:
                new, vertex = out[made], i + 1 + n * (picked >> i & 1)
                new["rest"], new["first"], new["count"], new["vertex"] = (
                    cost[i],
                    start,
                    end - start,
                    vertex,
                )
                out_keys[made] = (state | 1 << (vertex - 1)) << _VERTEX_BITS | vertex
                made += 1
        start = end
    return start, made


def _useful_part(truck: Truck, layers: list[Records], cutoff: float, budget: Budget) -> Records:
    """Go through the layers from the real start, and keep the stops on routes below `cutoff`."""
    stops = np.array([(0, 0, len(layers[-1]), 0)], _STOP)
    so_far, parts, size = np.zeros(1), [], 0
    while layers:
        budget.require_time()
        layer = layers.pop()
        arguments = truck.dist, stops, so_far, layer, cutoff, size
        part, kept, so_far = run_kernel(budget, TITLE, _link, *arguments, size=len(layer))
        stops, size = layer[kept], size + len(part)
        parts.append(part)
    parts.append(np.zeros(len(stops), NODE))  # the return
    return budget.watch(size, np.concatenate, parts)


@kernel
def _link(
    dist: Floats, stops: Records, so_far: Floats, following: Records, cutoff: float, offset: int
) -> tuple[Records, Integers, Floats]:
    """Return `stops` as nodes, which of `following` are of use, and the distance to those."""
    reached = np.full(len(following), np.inf)
    for index, stop in enumerate(stops):
        for at in range(stop["first"], stop["first"] + stop["count"]):
            reached[at] = min(
                reached[at], so_far[index] + dist[stop["vertex"], following[at]["vertex"]]
            )
    position = np.full(len(following) + 1, offset + len(stops), np.int32)
    for at in range(len(following)):
        position[at + 1] = position[at] + (reached[at] + following[at]["rest"] < cutoff)
    nodes = np.empty(len(stops), NODE)
    for index, stop in enumerate(stops):
        node = nodes[index]
        node.rest, node.vertex = stop["rest"], stop["vertex"]
        node.first, node.end = position[stop["first"]], position[stop["first"] + stop["count"]]
    kept = np.flatnonzero(position[1:] > position[:-1])
    return nodes, kept, reached[kept]
