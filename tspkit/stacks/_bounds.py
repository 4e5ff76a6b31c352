"""Two lower bounds on the distance that a truck has still to drive.

The strong one is exact for a truck without stacks, which only has to hold the total size. It is a
table with a row for each way in which the items can be waiting (digit 0), aboard (1) or delivered
(2), and a column for the item that was served last. The weak one, a spanning tree, needs no table.
"""

from typing import Any

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._base.kernels import inner_kernel, kernel
from tspkit.stacks._truck import DELIVERED, WAITING, Truck


@kernel
def fill_table(truck: Truck, start: int, stop: int) -> None:
    """Fill these rows, last first. Serving an item raises its digit, so later rows are needed."""
    n, dist, finish = truck.n, truck.dist, truck.finish
    digits, powers = np.empty(n, np.int64), 3 ** np.arange(n)
    heads, onward = np.empty(n, np.int64), np.empty(n)
    for row in range(stop - 1, start - 1, -1):
        rest, load, ways = row, 0.0, 0
        for i in range(n):
            rest, digits[i] = divmod(rest, 3)
            load += truck.sizes[i + 1] * (digits[i] == 1)
        if load > truck.stacks * truck.room:
            finish[row] = np.inf
            continue
        for i in range(n):
            if digits[i] < 2:
                heads[ways], onward[ways] = i + 1 + n * digits[i], finish[row + powers[i], i]
                ways += 1
        for i in range(n):
            if digits[i] > 0:
                here = i + 1 + n * (digits[i] - 1)
                least = np.inf if ways else dist[here, 0]
                for way in range(ways):
                    least = min(least, dist[here, heads[way]] + onward[way])
                finish[row, i] = least
                if finish[row, i] > least:  # single precision halves the table, but must round down
                    finish[row, i] = np.nextafter(finish[row, i], np.float32(0))


@inner_kernel
def table_row(state: Any) -> int:
    row = 0
    for item in range(len(state) - 1, 0, -1):
        row = 3 * row + (0 if state[item] == WAITING else 2 if state[item] == DELIVERED else 1)
    return row


@inner_kernel
def spanning_tree(truck: Truck, state: Any, outside: Any, nearest: Floats) -> float:
    """Join the depot and all unvisited vertices, as Prim does. The two arrays are scratch space."""
    count = 0
    for item in range(1, truck.n + 1):
        if state[item] == WAITING:
            outside[count], count = item, count + 1
        if state[item] != DELIVERED:
            outside[count], count = truck.n + item, count + 1
    nearest[:count] = np.inf
    length, joined = 0.0, 0
    while count:
        closest = 0
        for at in range(count):
            vertex = outside[at]
            nearest[at] = min(nearest[at], truck.dist[joined, vertex], truck.dist[vertex, joined])
            if nearest[at] < nearest[closest]:
                closest = at
        length, joined, count = length + nearest[closest], outside[closest], count - 1
        outside[closest], nearest[closest] = outside[count], nearest[count]
    return length
