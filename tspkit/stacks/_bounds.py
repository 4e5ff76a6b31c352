"""Two lower bounds on the distance that a truck has still to drive.

The strong one is exact for a truck without stacks, which only has to hold the total size. It is a
table with a row for each way in which the items can be waiting (digit 0), aboard (1) or delivered
(2), and a column for the item that was served last. The weak one, a spanning tree, needs no table.
"""

import numpy as np

from tspkit._base.arrays import Floats, Integers
from tspkit._base.kernels import inner_kernel, kernel
from tspkit._search.budget import Budget
from tspkit._search.compiling import run_kernel
from tspkit.stacks._truck import DELIVERED, TITLE, WAITING, State, Truck

_ROWS_PER_BATCH = 1 << 17


def table_bytes(n: int) -> int:
    return 4 * n * 3**n


def with_table(truck: Truck, budget: Budget) -> Truck:
    rows = 3**truck.n
    truck = truck._replace(finish=np.empty((rows, truck.n), np.float32))
    starts = range(0, rows, _ROWS_PER_BATCH)
    for done, start in enumerate(reversed(starts)):
        budget.advance("bounds", done, len(starts))
        run_kernel(budget, TITLE, _fill_table, truck, start, min(rows, start + _ROWS_PER_BATCH))
    return truck


@kernel
def _fill_table(truck: Truck, start: int, stop: int) -> None:
    """Fill these rows, last first. Serving an item raises its digit, so later rows are needed."""
    n, dist, finish = truck.n, truck.dist, truck.finish
    powers = 3 ** np.arange(n)
    digits = np.empty(n, np.int64)
    heads = np.empty(n, np.int64)  # the vertices that can come next
    onward = np.empty(n)  # and the distance from each of them to the end
    for row in range(stop - 1, start - 1, -1):
        rest = row
        load = 0.0
        for i in range(n):
            rest, digits[i] = divmod(rest, 3)
            if digits[i] == 1:
                load += truck.sizes[i + 1]
        if load > truck.stacks * truck.room:
            finish[row] = np.inf
            continue
        ways = 0
        for i in range(n):
            if digits[i] < 2:
                heads[ways] = i + 1 + n * digits[i]
                onward[ways] = finish[row + powers[i], i]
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
def table_row(state: State) -> int:
    row = 0
    for item in range(len(state) - 1, 0, -1):
        row *= 3
        if state[item] == DELIVERED:
            row += 2
        elif state[item] != WAITING:
            row += 1
    return row


@inner_kernel
def spanning_tree(truck: Truck, state: State, outside: Integers, nearest: Floats) -> float:
    """Join the depot and all unvisited vertices, as Prim does. The two arrays are scratch space."""
    count = 0
    for item in range(1, truck.n + 1):
        if state[item] == WAITING:
            outside[count] = item
            count += 1
        if state[item] != DELIVERED:
            outside[count] = truck.n + item
            count += 1
    nearest[:count] = np.inf
    length = 0.0
    joined = 0  # the vertex that came last into the tree
    while count:
        closest = 0
        for at in range(count):
            vertex = outside[at]
            nearest[at] = min(nearest[at], truck.dist[joined, vertex], truck.dist[vertex, joined])
            if nearest[at] < nearest[closest]:
                closest = at
        length += nearest[closest]
        joined = outside[closest]
        count -= 1
        outside[closest], nearest[closest] = outside[count], nearest[count]
    return length
