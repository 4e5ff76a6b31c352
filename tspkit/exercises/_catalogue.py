"""The list of exercises, and inputs that several share.

Each exercise yields (arguments, right answer), smallest input first. Where several answers are
right, a judge stands in for it. The answers come from the package wherever it has them, so that
these files give few away.
"""

import random
from collections.abc import Callable, Iterator
from itertools import pairwise, permutations, product
from typing import Any, NamedTuple

from tspkit._base.own_code import written

Matrix = list[list[int]]
Route = list[int]
Judge = Callable[[Any], str]  # goes on from "f(x) ", with what is wrong, or returns ""
Cases = Iterator[tuple[tuple[Any, ...], object]]


class Exercise(NamedTuple):
    cases: Callable[..., Cases]  # a lab's take a seed, with which the tests draw other inputs
    ready_made: set[str]  # the functions of tspkit or networkx that would do the student's work
    yields: bool
    form: str  # of the answer, for when a judge cannot even read it


EXERCISES: dict[str, Exercise] = {}


def exercise(
    *ready_made: str, yields: bool = False, form: str = "something else"
) -> Callable[[Callable[..., Cases]], Callable[..., Cases]]:
    def register(cases: Callable[..., Cases]) -> Callable[..., Cases]:
        EXERCISES[cases.__name__] = Exercise(cases, {"solve", "compare", *ready_made}, yields, form)
        return cases

    return register


def draws(sizes: range, each: int, seed: int = 0) -> Iterator[tuple[int, random.Random]]:
    """Yield each size so many times, with random numbers of its own."""
    for size, number in product(sizes, range(each)):
        yield size, random.Random(f"{seed}/{size}/{number}")


def matrix(n: int, rng: random.Random, most: int = 9, symmetric: bool = False) -> list[list[int]]:
    dist = [[rng.randint(1, most) * (a != b) for b in range(n)] for a in range(n)]
    if symmetric:
        return [[dist[min(a, b)][max(a, b)] for b in range(n)] for a in range(n)]
    return dist


def matrices(largest: int, each: int = 4, seed: int = 0) -> Iterator[list[list[int]]]:
    return (matrix(n, rng) for n, rng in draws(range(2, largest + 1), each, seed))


def routes(n: int) -> list[list[int]]:
    return [[0, *middle, 0] for middle in permutations(range(1, n))]


def shuffled_route(n: int, rng: random.Random) -> list[int]:
    return [0, *rng.sample(range(1, n), n - 1), 0]


def length(dist: list[list[int]], route: list[int]) -> int:
    return sum(dist[a][b] for a, b in pairwise(route))


def wrong_type(verb: str, route: object) -> str:
    """Later steps join routes with +, which only works alike for lists."""
    if route is None or isinstance(route, list):
        return ""
    return f"{verb} {written(route)}, of the type {type(route).__name__}, where a list is needed"


def is_route(answer: object, n: int) -> bool:
    if not isinstance(answer, list) or len(answer) != n + 1:
        return False
    return answer[0] == answer[-1] == 0 and sorted(answer[1:]) == list(range(n))
