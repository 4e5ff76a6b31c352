"""The ways at each place that no other dominates, compiled.

Ways arrive in the order of time, so a front need not hold their times. Its loops have no early
exit, which lets the compiler take several entries at once.
"""

from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Floats, Integers
from tspkit._base.kernels import inner_kernel
from tspkit.balas._fast._completions import MEMORY_BITS, Needs

NO_RIVAL = 1 << MEMORY_BITS


class Fronts(NamedTuple):
    """Each table has a row for each front."""

    cost: Floats
    used: Floats
    full_at: Floats
    memory: Integers
    size: Integers
    added: Integers  # since its dominated entries were last cleared away


@inner_kernel
def rival(fronts: Fronts, row: int, cost: float, used: float, full_at: float, free: int) -> int:
    """Find a way that is within these limits, and return which cities of `free` it remembers.

    So 0 means that it dominates.
    """
    costs, uses, fulls = fronts.cost[row], fronts.used[row], fronts.full_at[row]
    memories, least = fronts.memory[row], NO_RIVAL
    for at in range(fronts.size[row]):
        is_within = (costs[at] <= cost) & (uses[at] <= used) & (fulls[at] <= full_at)
        least = min(least, memories[at] & free if is_within else NO_RIVAL)
    return least


@inner_kernel
def enter(fronts: Fronts, row: int, cost: float, new: Needs, still_open: int, rate: float) -> None:
    """Add a way, and strike out those that it dominates from now on."""
    costs, uses, fulls = fronts.cost[row], fronts.used[row], fronts.full_at[row]
    memories, size = fronts.memory[row], fronts.size[row]
    for at in range(size):
        memories[at] &= still_open
        is_slower = (new.full_at <= fulls[at]) | (new.full_at <= new.time + rate * uses[at])
        is_worse = (cost <= costs[at]) & (new.used <= uses[at]) & (new.memory & ~memories[at] == 0)
        costs[at] = np.inf if is_slower & is_worse else costs[at]
    fronts.added[row] += 1
    if 8 * fronts.added[row] > size:
        kept = fronts.added[row] = 0
        for at in range(size):
            costs[kept], uses[kept], fulls[kept] = costs[at], uses[at], fulls[at]
            memories[kept] = memories[at]
            kept += 1 if costs[at] < np.inf else 0
        size = kept
    last = min(size, len(costs) - 1)  # a full front forgets a way, which costs only time
    costs[last], uses[last], fulls[last], memories[last] = cost, new.used, new.full_at, new.memory
    fronts.size[row] = last + 1
