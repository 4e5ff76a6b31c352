"""Each exercise yields (arguments, right answer), smallest input first.

The answers come from the package wherever it has them, so that these files give few away.
"""

import random
from collections.abc import Callable, Iterator
from itertools import permutations, product
from typing import Any

Cases = Iterator[tuple[tuple[Any, ...], Any]]
EXERCISES: dict[str, Callable[[], Cases]] = {}


def exercise(cases: Callable[[], Cases]) -> Callable[[], Cases]:
    EXERCISES[cases.__name__] = cases
    return cases


def matrices(largest: int) -> Iterator[list[list[int]]]:
    for n, seed in product(range(2, largest + 1), range(4)):
        rng = random.Random(seed)
        yield [[rng.randint(1, 9) * (a != b) for b in range(n)] for a in range(n)]


def routes(n: int) -> list[list[int]]:
    return [[0, *middle, 0] for middle in permutations(range(1, n))]
