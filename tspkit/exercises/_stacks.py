"""The exercises of lectures 11 and 12."""

import math
import random
from collections import Counter
from collections.abc import Iterator
from itertools import count, pairwise, product

import numpy as np

from tspkit.exercises._catalogue import Cases, draws, exercise
from tspkit.problems import PDTSPMS
from tspkit.routes import check


def _trucks(largest: int) -> Iterator[tuple[PDTSPMS, list[int], dict[int, int]]]:
    """Yield a truck without limits, a route that picks up before it delivers, and any loading."""
    for n, seed in product(range(1, largest + 1), range(30)):
        rng = random.Random(seed)
        items = rng.sample(2 * list(range(1, n + 1)), 2 * n)
        stops = [item + n if item in items[:at] else item for at, item in enumerate(items)]
        truck = PDTSPMS(np.ones((2 * n + 1,) * 2), [rng.randint(1, 4) for _ in range(n)], stacks=3)
        yield (
            truck,
            [0, *stops, 0],
            {item: rng.randint(1, 2 + seed % 2) for item in range(1, n + 1)},
        )


@exercise("check")
def blockers() -> Cases:
    for truck, route, loading in _trucks(5):
        schedule = check(truck, route, loading).schedule
        for item in loading:
            before_delivery = schedule[route.index(truck.pairs + item) - 1]
            assert before_delivery.stacks is not None
            stack = before_delivery.stacks[loading[item] - 1]
            yield (route, loading, item), set(stack[stack.index(item) + 1 :])


@exercise("check")
def room_needed() -> Cases:
    for truck, route, loading in _trucks(5):
        sizes = dict(enumerate(truck.sizes.astype(int).tolist(), 1))
        schedule = check(truck, route, loading).schedule
        piles = [pile for stop in schedule for pile in stop.stacks or ()]
        yield (route, loading, sizes), max(sum(sizes[item] for item in pile) for pile in piles)


@exercise("check")
def fewest_stacks() -> Cases:
    tricky = [
        [0, 1, 2, 3, 6, 4, 7, 5, 8, 0],  # the first stack that is free is the wrong one
        [0, 1, 2, 3, 4, 5, 6, 7, 8, 0],
        [0, 1, 2, 3, 6, 4, 8, 5, 9, 7, 10, 0],  # no three cross each other, but two stacks fail
        [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0],
    ]
    rng = random.Random(0)
    for route in tricky[0:3:2] * 12:  # with other numbers, for those who take the items in turn
        n = len(route) // 2 - 1
        items = rng.sample(range(1, n + 1), n)
        number = [0, *items, *(item + n for item in items)]
        tricky.append([number[stop] for stop in route])
    for route in sorted([*(route for _, route, _ in _trucks(5)), *tricky], key=len):
        truck = PDTSPMS(np.ones((len(route) - 1,) * 2))
        yield (route,), next(m for m in count(1) if check(truck.replace(stacks=m), route).feasible)


def _mixtures() -> Iterator[dict[tuple[int, int], float]]:
    """Yield fractional solutions for two requests, each a mixture of three cycles."""
    for seed in range(12):
        rng = random.Random(seed)
        x: Counter[tuple[int, int]] = Counter()
        for eighths in (1, 2, 5):
            x.update(dict.fromkeys(pairwise([0, *rng.sample(range(1, 5), 4), 0]), eighths))
        yield {arc: eighths / 8 for arc, eighths in sorted(x.items())}


@exercise()
def branching_arc() -> Cases:
    yield ({(0, 1): 1.0, (1, 2): 1.0, (2, 0): 1.0},), None
    for x in _mixtures():
        yield (x,), max(x, key=lambda arc: x[arc] * (1 - x[arc]))


@exercise()
def precedence_violation() -> Cases:
    for x, S in product(_mixtures(), [{3}, {2, 3}, {1, 4}, {2, 3, 4}]):
        left = sum(use for (i, j), use in x.items() if i in S | {0} and j in S)
        yield (x, S), float(max(0, left - len(S) + 1))


@exercise()
def times_left() -> Cases:
    for n, rng in draws(range(1, 6), 40):
        stacks, capacity = rng.randint(1, 3), rng.randint(2, 5)
        sizes = {item: rng.randint(1, capacity) for item in range(1, n + 1)}
        S = set(rng.sample(range(1, 2 * n + 1), rng.randint(1, n + 1)))
        taken_out = sum(d for i, d in sizes.items() if i in S and i + n not in S)
        brought_in = sum(d for i, d in sizes.items() if i not in S and i + n in S)
        trips = math.ceil(max(taken_out, brought_in) / (capacity * stacks))
        yield (S, sizes, stacks, capacity), max(1, trips)
