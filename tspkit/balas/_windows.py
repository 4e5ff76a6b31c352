"""From time windows to the precedence rule: k(i), and a city order that keeps it small."""

from collections.abc import Iterable

import numpy as np

from tspkit._base import validate
from tspkit._base.arrays import Flags, Floats, Integers
from tspkit._base.errors import InputError
from tspkit._search.shortest_paths import shortest_paths
from tspkit._search.tolerance import deadlines
from tspkit.problems import TSPTW, Problem, require_windows


def window_k(problem: TSPTW, order: Iterable[int] | None = None) -> list[int]:
    """Return the least k(i) that rule out no feasible route, for each place in `order`.

    `order` lists vertex 0 and then the customers, by default in the order of their numbers.

    Examples
    --------
    >>> windows = [(0, 99), (0, 20), (10, 30), (40, 50)]
    >>> window_k(TSPTW(np.zeros((4, 4)), windows))
    [1, 2, 1, 1]
    """
    require_windows(problem)
    cities = checked_order(problem, [0, *problem.customers] if order is None else order)
    before = must_precede(problem, shortest_paths(travel_times(problem)))
    return k_along(cities, before).tolist()


def window_order(problem: TSPTW) -> list[int]:
    """Return vertex 0 and the customers, in an order that keeps max k(i) small.

    It is the best of sorting the windows by midpoint, by due time and by ready time.
    """
    require_windows(problem)
    before = must_precede(problem, shortest_paths(travel_times(problem)))
    return best_order(problem, before).tolist()


def checked_order(problem: Problem, order: Iterable[int]) -> Integers:
    cities = validate.integers("order", order)
    if cities[:1] != [0] or sorted(cities[1:]) != problem.customers:
        raise InputError("order must list vertex 0 and then every customer once")
    return np.array(cities, dtype=np.int64)


def travel_times(problem: TSPTW) -> Floats:
    """Return the time from starting service at one vertex to reaching another directly."""
    return problem.service[:, None] + problem._travel_times()


def must_precede(problem: TSPTW, shortest: Floats) -> Flags:
    """Return the table that is True at [i, j] if serving j first would make i late."""
    return problem.windows[:, 0] + shortest.T > deadlines(problem)[:, None]


def k_along(order: Integers, before: Flags) -> Integers:
    """Return each k(i): city i + k(i) is the first from which on all must follow city i."""
    k = np.ones(len(order), dtype=np.int64)
    for i in range(1, len(order)):
        may_overtake = np.flatnonzero(~before[order[i], order[i:]])  # i itself is always one
        k[i] = may_overtake[-1] + 1
    return k


def best_order(problem: TSPTW, before: Flags) -> Integers:
    customers = np.array(problem.customers, dtype=np.int64)
    ready, due = problem.windows[customers].T

    def difficulty(order: Integers) -> tuple[int, int]:
        k = k_along(order, before)
        return int(k.max()), int(k.sum())

    def sorted_by(key: Floats) -> Integers:
        return np.append(0, customers[np.lexsort((due, ready, key))])

    return min(sorted_by(ready + due), sorted_by(due), sorted_by(ready), key=difficulty)
