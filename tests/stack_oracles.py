"""Random tiny trucks, and all their plans by enumeration, without a solver or `check`."""

import math
import random
from functools import cache

import tspkit as tk
from tests.oracles import ROUNDING, random_matrix, tour_length


def random_truck(seed, pairs=None):
    rng = random.Random(seed)
    pairs = rng.choice([0, 1, 2, 3, 3, 3, 4, 4, 4]) if pairs is None else pairs
    step = rng.choice([1, 0.1])
    return tk.PDTSPMS(
        random_matrix(rng, 2 * pairs + 1),
        [step * rng.choice([0, 1, 1, 2, 2, 3, 3, 4]) for _ in range(pairs)],
        rng.choice([1, 1, 2, 2, 2, 3, 3 if pairs > 3 else 5]),
        rng.choice([None, 3 * step, 4 * step, 4 * step, 5 * step, 6 * step]),
    )


@cache
def plans(problem):
    """Return each feasible (order of the stops, the stack of each item)."""
    n, found = problem.pairs, []

    def extend(order, loading, stacks):
        if len(order) == 2 * n:
            found.append((order, dict(sorted(loading.items()))))
        for k, stack in enumerate(stacks):
            before, after = stacks[:k], stacks[k + 1 :]
            if stack:
                extend((*order, n + stack[-1]), loading, (*before, stack[:-1], *after))
            for item in set(range(1, n + 1)) - loading.keys():
                if sum(problem.sizes[i - 1] for i in (*stack, item)) <= problem.capacity + ROUNDING:
                    loaded = (*before, (*stack, item), *after)
                    extend((*order, item), loading | {item: k + 1}, loaded)

    extend((), {}, ((),) * min(problem.stacks, n))
    return found


@cache
def optimum(problem):
    orders = {order for order, _ in plans(problem)}
    return min((tour_length(problem, (0, *order)) for order in orders), default=math.inf)
