"""A student's neighbourhood or kick. Each route that it gives is checked, and priced in full."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise
from random import Random

from tspkit._base.errors import InputError
from tspkit._base.own_code import OwnFunction, written
from tspkit._search.budget import Budget
from tspkit._search.network import Network
from tspkit.ils._construction import checked_route
from tspkit.problems import Problem

Moves = Callable[[list[int]], Iterable[Iterable[int]]]
Kick = Callable[[list[int], Random], Iterable[int]]


def best_neighbour(
    moves: Moves, route: list[int], problem: Problem, net: Network, penalty: float, budget: Budget
) -> tuple[list[int], int]:
    """Return the first of the best routes that `moves` yields, and how many it has yielded."""
    own = OwnFunction("a neighbourhood", moves)

    def search() -> tuple[list[int], int]:
        value_of = _pricing(net, penalty)
        best, least, count = route, math.inf, 0
        for given in own.items(route):
            neighbour, count = _route_from(own, "yields", given, problem), count + 1
            if (value := value_of(neighbour)) < least:
                best, least = neighbour, value
        return best, count

    return own.watch(search, budget.require_time)


def kicked(
    kick: Kick, route: list[int], random: Random, problem: Problem, budget: Budget
) -> list[int]:
    own = OwnFunction("kick", kick)
    budget.require_time()
    return own.watch(
        lambda: _route_from(own, "returns", own.answer(route, random), problem), budget.require_time
    )


def _route_from(own: OwnFunction, verb: str, given: object, problem: Problem) -> list[int]:
    try:
        return checked_route(problem, given, "a route")
    except InputError as error:
        raise own.error(f"{verb} {written(given)}, but {error}") from None


def _pricing(net: Network, penalty: float) -> Callable[[list[int]], float]:
    """Return what gives a route's cost plus the penalty for its time warp."""
    dist, drive, ready, due, service = (
        each.tolist() for each in (net.dist, net.drive, net.ready, net.due, net.service)
    )

    def value_of(route: list[int]) -> float:
        clock, distance, warp = ready[0], 0.0, 0.0
        for a, b in pairwise([*route[:-1], net.end]):  # without stations, only the end is renamed
            distance += dist[a][b]
            clock = max(ready[b], clock + service[a] + drive[a][b])
            if clock > due[b]:
                warp, clock = warp + clock - due[b], due[b]
        return (clock + warp if net.makespan else distance) + penalty * warp

    return value_of
