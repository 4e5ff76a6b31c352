"""The steps of lab 3."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import combinations, permutations
from random import Random
from typing import Any

import numpy as np

from tspkit import ils
from tspkit._base.own_code import written
from tspkit.exercises._catalogue import (
    Cases,
    Matrix,
    Route,
    draws,
    exercise,
    length,
    matrix,
    routes,
    shuffled_route,
    wrong_type,
)

Moves = Callable[[Route], Iterator[Route]]
_MOVES = "neighbour", "neighbours"


@cache
def _orders(kind: str, stops: int) -> list[Route]:
    """Return what each move makes of the positions 0, 1, ..."""
    starts = range(1, stops - ils.block_length(ils.NEIGHBOURHOODS.index(kind)))
    return [ils.neighbour(range(stops), kind, i, j) for i, j in permutations(starts, 2)]


def _neighbourhood(name: str, *kinds: str) -> Moves:
    def moves(route: Route) -> Iterator[Route]:
        orders = (order for kind in kinds for order in _orders(kind, len(route)))
        return ([route[at] for at in order] for order in orders)

    moves.__name__ = name
    return moves


_TWO_OPT = _neighbourhood("two_opt_moves", "2-opt")
_OR_OPT = _neighbourhood("or_opt_moves", "reinsertion", "or-opt2", "or-opt3")
_SWAP = _neighbourhood("swap_moves", "swap")


def _neighbour_cases(moves: Moves, seed: int) -> Cases:
    def judge(right: list[Route], answer: list[Any]) -> str:
        if len(set(map(id, answer))) < len(answer):
            return "yields one and the same list again and again: make a new one each time"
        for route in answer:
            if complaint := wrong_type("yields", route):
                return complaint
            if route not in right:
                return f"yields {written(route)}, which is no neighbour"
        return next((f"does not yield {route}" for route in right if route not in answer), "")

    for n, rng in draws(range(2, 11), 2, seed):
        route = shuffled_route(n, rng)
        yield (route,), partial(judge, list(moves(route)))


@exercise(*_MOVES, yields=True)
def two_opt_moves(seed: int = 0) -> Cases:
    return _neighbour_cases(_TWO_OPT, seed)


@exercise(*_MOVES, yields=True)
def or_opt_moves(seed: int = 0) -> Cases:
    return _neighbour_cases(_OR_OPT, seed)


def _judge_descent(dist: Matrix, start: Route, neighbourhoods: Sequence[Moves], end: Any) -> str:
    """The end must be a local optimum, reached by best moves. Ties may go either way."""
    if complaint := wrong_type("returns", end):
        return complaint
    reached, ends = [start], []
    for route in reached:  # it grows as we go
        better = []
        for moves in neighbourhoods:
            priced = [(length(dist, each), each) for each in moves(route)]
            if priced and (least := min(priced)[0]) < length(dist, route):
                better += [each for price, each in priced if price == least]
        if route == end and better:
            return f"returns {end}, but its neighbour {better[0]} is shorter"
        ends += [] if better else [route]
        reached.extend(each for each in better if each not in reached)
    return "" if end in ends else f"returns {written(end)}, but best moves lead to {ends[0]}"


@exercise()
def descend(seed: int = 0) -> Cases:
    for n, rng in draws(range(2, 9), 12, seed):
        dist, route = matrix(n, rng, most=rng.choice([4, 30])), shuffled_route(n, rng)
        moves = rng.choice([_TWO_OPT, _OR_OPT, _SWAP])
        yield (dist, route, moves), partial(_judge_descent, dist, route, [moves])


@exercise()
def rvnd(seed: int = 0) -> Cases:
    for n, rng in draws(range(2, 9), 20, seed):
        dist, route = matrix(n, rng, most=4 if n < 5 else 60), shuffled_route(n, rng)
        kinds = rng.sample([_TWO_OPT, _OR_OPT, _SWAP], rng.choice([1, 2, 2, 3]))
        yield (dist, route, kinds, rng), partial(_judge_descent, dist, route, kinds)
    # Two moves lead down, and at each either neighbourhood may be drawn: there are four ends.
    dist = [[a * 2**b * (a != b) for b in range(5)] for a in range(5)]
    *ends, left, right, route = sorted(routes(5), key=partial(length, dist))[::3][:7]
    first = _leading("first_moves", [(route, left), (left, ends[0]), (right, ends[1])])
    second = _leading("second_moves", [(route, right), (left, ends[2]), (right, ends[3])])
    why = ": choose anew after every single move"
    yield from _chance_cases((dist, route, [first, second]), ends, seed, why)


def _leading(name: str, steps: list[tuple[Route, Route]]) -> Moves:
    def moves(route: Route) -> Iterator[Route]:
        yield next((list(end) for start, end in steps if start == route), list(steps[0][0]))

    moves.__name__ = name
    return moves


def _chance_cases(
    arguments: tuple[Any, ...], outcomes: list[Route], seed: int, why: str = ""
) -> Cases:
    """Each outcome must come up, and the same random numbers must give the same one."""
    seen: dict[int, Route] = {}
    tries = 40 * len(outcomes)

    def judge(number: int, is_last: bool, answer: Any) -> str:
        if complaint := wrong_type("returns", answer):
            return complaint
        if answer not in outcomes:
            return f"returns {written(answer)}, and not a route such as {outcomes[0]}"
        if seen.setdefault(number, answer) != answer:
            return "gives two answers for one seed: draw only from the argument random"
        never = [each for each in outcomes if is_last and each not in seen.values()]
        return f"never returns {never[0]}, with {tries} different seeds{why}" if never else ""

    for at, number in enumerate([*range(tries), *range(20)]):
        yield (*arguments, Random(f"{seed}/{number}")), partial(judge, number, at == tries - 1)


@exercise()
def double_bridge(seed: int = 0) -> Cases:
    def bridges(route: Route) -> list[Route]:
        splits = [np.split(np.array(route), cuts) for cuts in combinations(range(1, len(route)), 4)]
        return [np.concatenate([parts[at] for at in (0, 3, 2, 1, 4)]).tolist() for parts in splits]

    for n, rng in draws(range(4, 7), 1, seed):
        route = shuffled_route(n, rng)
        yield from _chance_cases((route,), bridges(route), seed)


@exercise()
def iterate(seed: int = 0) -> Cases:
    for n, rng in draws(range(4, 7), 30, seed):
        story = _Story(matrix(n, rng, most=4), shuffled_route(n, rng), rng.randint(0, 4), rng)
        yield (story.dist, story.start, story.improve, story.kick, story.patience, rng), story.judge


class _Story:
    """A descent and a kick that answer at random, and note how they were called."""

    def __init__(self, dist: Matrix, start: Route, patience: int, random: Random) -> None:
        self.dist, self.start, self.patience, self._random = dist, start, patience, random
        self._calls: list[tuple[str, Route, Route]] = []

    def improve(self, route: Route) -> Route:
        other = shuffled_route(len(self.dist), self._random)
        return self._note("improve", route, min(route, other, key=partial(length, self.dist)))

    def kick(self, route: Route, random: Random) -> Route:
        return self._note("kick", route, shuffled_route(len(self.dist), random))

    def _note(self, name: str, route: Route, result: Route) -> Route:
        self._calls.append((name, list(route), list(result)))
        return list(result)

    def judge(self, answer: Any) -> str:
        due = "improve", self.start
        ends: list[Route] = []
        for name, route, result in self._calls:
            if (name, route) != due:
                wanted = "it should stop" if due[0] == "stop" else f"{due[0]}({due[1]}) is due"
                return f"calls {name}({route}), where {wanted}{self._so_far(ends)}"
            due = "improve", result
            if name == "improve":
                ends.append(result)
                best = min(range(len(ends)), key=lambda at: length(self.dist, ends[at]))
                due = "stop" if len(ends) - 1 - best == self.patience else "kick", ends[best]
        if due[0] != "stop":
            return f"stops where {due[0]}({due[1]}) is due{self._so_far(ends)}"
        wrong = f"should return {due[1]}, but returns {written(answer)}"
        return wrong_type("returns", answer) or ("" if answer == due[1] else wrong)

    def _so_far(self, ends: list[Route]) -> str:
        lengths = [length(self.dist, end) for end in ends]
        if not lengths:
            return ""
        failures = len(lengths) - 1 - lengths.index(min(lengths))
        return f". So far improve gave the lengths {lengths}; failures in a row: {failures}"


@exercise()
def chance_to_win(seed: int = 0) -> Cases:
    for size, rng in draws(range(1, 6), 12, seed):
        mine, theirs = ([rng.randint(7, 11) for _ in range(n)] for n in (size, rng.randint(1, 5)))
        yield (mine, theirs), float(1 - np.sign(np.subtract.outer(mine, theirs)).mean()) / 2
