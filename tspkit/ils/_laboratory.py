"""Single steps of GILS-RVND, with checked arguments and in the problem's own numbering."""

from collections.abc import Iterable
from itertools import combinations, pairwise, permutations
from random import Random
from typing import NamedTuple

import numpy as np

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._search.budget import Budget
from tspkit._search.compiling import run_kernel
from tspkit._search.request import checked_objective
from tspkit.ils._construction import Alpha, checked_route, construction
from tspkit.ils._fast._neighbourhoods import TITLE, empty_table, fill_table, price_moves
from tspkit.ils._fast._network import local_search_network, places_of
from tspkit.ils._moves import NEIGHBOURHOODS, applied, block_length, directions, move_at
from tspkit.ils._segments import Segment, concatenate
from tspkit.ils._trace import shown
from tspkit.problems import (
    ETSPTW,
    TSP,
    TSPTW,
    Problem,
    require_plain,
    require_problem,
    require_windows,
)


class Price(NamedTuple):
    cost: float
    warp: float


def construct(
    problem: Problem, start: str = "greedy", *, alpha: Alpha | None = None, seed: int = 0
) -> list[int]:
    """Return the route from which `solve` would begin. It may break windows.

    `start` is "greedy" (with `alpha`), "nearest-neighbour", "cheapest-insertion" or "windows".

    Examples
    --------
    >>> from tspkit import TSP
    >>> construct(TSP(coords=[(0, 0), (5, 0), (1, 0), (2, 0)]), "nearest-neighbour")
    [0, 2, 3, 1, 0]
    """
    require_problem(problem, TSP, TSPTW)
    require_plain(problem)
    random = Random(f"{validate.integer('seed', seed)}/0")
    return construction(problem, start, alpha)(random, Budget())


def neighbour(route: Iterable[int], neighbourhood: str, i: int, j: int) -> list[int]:
    """Return `route` after one move.

    "swap" exchanges positions i and j, and "2-opt" reverses the stretch between them. The others
    move the 1, 2 or 3 customers that start at position i, so that they start at position j.

    Examples
    --------
    >>> neighbour([0, 1, 2, 3, 4, 5, 0], "or-opt2", 1, 3)
    [0, 3, 4, 1, 2, 5, 0]
    """
    vertices, kind = np.array(validate.integers("route", route)), _number_of(neighbourhood)
    last = len(vertices) - 1 - block_length(kind)
    if last < 1:
        raise InputError(f"route has too few customers for {neighbourhood}")
    i = validate.integer("i", i, least=1, most=last)
    j = validate.integer("j", j, least=1, most=last)
    if i != j:
        vertices = applied(vertices, move_at(kind, i, j))
    return vertices.tolist()


def neighbours(
    problem: Problem, route: Iterable[int], neighbourhood: str, objective: str = "distance"
) -> dict[tuple[int, int], Price]:
    """Return the cost and the time warp after each move (i, j), each found in constant time.

    "swap" and "2-opt" are listed with i < j only, since (j, i) is the same move.

    Examples
    --------
    >>> from tspkit import TSP
    >>> square = TSP(coords=[(0, 0), (1, 1), (1, 0), (0, 1)])
    >>> neighbours(square, [0, 1, 2, 3, 0], "2-opt")[1, 2]
    Price(cost=4.0, warp=0.0)
    """
    _require_no_battery(problem)
    kind = _number_of(neighbourhood)
    net = local_search_network(problem, checked_objective(problem, objective))
    places = places_of(net, checked_route(problem, route))
    table = empty_table(len(places))
    run_kernel(Budget(), TITLE, fill_table, net, places, table, 0, len(places), True)
    pair_up = combinations if directions(kind) == 1 else permutations
    pairs = list(pair_up(range(1, len(places) - block_length(kind)), 2))
    as_array = np.array(pairs, dtype=np.int64).reshape(-1, 2)
    prices = run_kernel(Budget(), TITLE, price_moves, net, places, table, kind, as_array)
    return {
        pair: Price(cost, shown(warp)) for pair, (cost, warp) in zip(pairs, prices, strict=True)
    }


def segment(problem: TSPTW, visits: Iterable[int]) -> Segment:
    """Return the `Segment` of consecutive visits.

    Vertex 0 in first place is the start, fixed at the depot's ready time. In last place it is the
    return, which takes no service time.

    Examples
    --------
    >>> problem = TSPTW([[0, 5], [5, 0]], windows=[(0, 100), (0, 3)])
    >>> segment(problem, [0, 1, 0])
    Segment(distance=10.0, duration=10.0, earliest=0.0, latest=0.0, warp=2.0)
    """
    _require_no_battery(problem)
    require_windows(problem)
    vertices = validate.integers("visits", visits, most=problem.n - 1)
    if not vertices or 0 in vertices[1:-1]:
        raise InputError("visits must list at least one vertex, with 0 only at an end")
    ready, due = problem.windows.T.tolist()
    service, first = problem.service.tolist(), vertices[0]
    whole = Segment(0.0, service[first], ready[first], due[first] if first else ready[0], 0.0)
    for tail, head in pairwise(vertices):
        leg = float(problem.distance(tail, head)) if tail != head else 0.0
        visit = Segment(0.0, service[head] if head else 0.0, ready[head], due[head], 0.0)
        whole = concatenate(whole, visit, leg, leg / problem.speed)
    return whole


def _number_of(neighbourhood: str) -> int:
    return NEIGHBOURHOODS.index(validate.one_of("neighbourhood", neighbourhood, NEIGHBOURHOODS))


def _require_no_battery(problem: Problem) -> None:
    require_problem(problem, TSP, TSPTW)
    require_plain(problem)
    if isinstance(problem, ETSPTW):
        raise InputError("problem must be a TSP or a TSPTW: a segment knows nothing of a battery")
