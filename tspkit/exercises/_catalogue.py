"""The list of exercises, and inputs that several share.

Each exercise yields (arguments, right answer), smallest input first. The answers come from the
package wherever it has them, so that these files give few away.
"""

import random
from collections.abc import Callable, Iterator
from itertools import permutations, product

Cases = Iterator[tuple[tuple[object, ...], object]]
EXERCISES: dict[str, Callable[[], Cases]] = {}


def exercise(cases: Callable[[], Cases]) -> Callable[[], Cases]:
    EXERCISES[cases.__name__] = cases
    return cases


def matrices(largest: int) -> Iterator[list[list[int]]]:
    for n, seed in product(range(2, largest + 1), range(4)):
        rng = random.Random(seed)
        dist = [[rng.randint(1, 9) for _ in range(n)] for _ in range(n)]
        for vertex in range(n):
            dist[vertex][vertex] = 0
        yield dist


def routes(n: int) -> list[list[int]]:
    return [[0, *middle, 0] for middle in permutations(range(1, n))]
