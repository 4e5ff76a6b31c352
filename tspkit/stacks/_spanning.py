"""A weak bound on the distance that a truck has still to drive, which needs no table."""

import numpy as np

from tspkit._base.arrays import Floats, Integers
from tspkit._base.kernels import inner_kernel
from tspkit.stacks._truck import DELIVERED, WAITING, State, Truck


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
