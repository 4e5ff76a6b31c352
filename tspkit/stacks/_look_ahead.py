"""Drop a loading at once if no short route of the heap unloads it in the order of its stacks.

Without this, a loading lives on until one of its items is in the way, many stops later.
"""

import numpy as np

from tspkit._base.arrays import Integers, Records
from tspkit._base.kernels import inner_kernel
from tspkit.stacks._truck import FLOOR, State, Truck

STEP = np.dtype([("node", "i8"), ("next", "i8"), ("spare", "f8"), ("in_the_way", "i8")])
_MOST_STEPS = 400  # after these, the loading gets the benefit of the doubt


@inner_kernel
def can_unload(
    truck: Truck, heap: Records, state: State, node: int, spare: float, above: Integers,
    path: Records,
) -> bool:  # fmt: skip
    """Search depth first from `node` for a rest below `spare`. The arrays are scratch space."""
    n, in_the_way = truck.n, 0
    above[:] = 0
    for item in range(1, n + 1):
        if state[item] > FLOOR:
            above[state[item]] = 1 << item
            in_the_way |= 1 << item
    step, depth = path[0], 0
    step.node, step.next, step.spare, step.in_the_way = node, heap[node].first, spare, in_the_way
    for _ in range(_MOST_STEPS):
        step = path[depth]
        if not step.in_the_way:
            return True
        here = heap[step.node]
        for following in range(step.next, here.end):
            vertex = heap[following].vertex
            left = step.spare - truck.dist[here.vertex, vertex]
            if heap[following].rest < left and not (
                vertex > n and above[vertex - n] & step.in_the_way
            ):
                depth += 1
                step.next, new = following + 1, path[depth]
                new.node, new.next, new.spare = following, heap[following].first, left
                new.in_the_way = step.in_the_way & ~(1 << (vertex - n) if vertex > n else 0)
                break
        else:
            depth -= 1
            if depth < 0:
                return False
    return True
