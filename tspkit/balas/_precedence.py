"""The precedence rule, and what follows from it: city i precedes city j whenever j >= i + k(i)."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from tspkit._base import validate
from tspkit._base.errors import InputError

K = int | Iterable[int]
_MOST_K_TO_COUNT = 16


def k_of_each_city(k: K, n: int) -> dict[int, int]:
    """Return {city: k(city)}. City 1 precedes all others, which is to say that k(1) = 1."""
    validate.integer("n", n, least=1)
    if isinstance(k, Iterable):
        values = validate.integers("k", k, least=1)
        if len(values) != n:
            raise InputError(f"k must be one number, or one for each of the {n} cities")
    else:
        values = [validate.integer("k", k, least=1)] * n
    return dict(enumerate(values, 1)) | {1: 1}


def to_route(tour: Iterable[int]) -> list[int]:
    """Turn a tour of cities 1 to n into a closed route of vertices 0 to n - 1.

    Examples
    --------
    >>> to_route([1, 3, 2])
    [0, 2, 1, 0]
    """
    return [city - 1 for city in tour] + [0]


def to_tour(route: Sequence[int]) -> list[int]:
    """Undo `to_route`."""
    return [vertex + 1 for vertex in route[:-1]]


def broken_pairs(tour: Sequence[int], k: K) -> list[tuple[int, int]]:
    """Return each (i, j) such that the rule puts i before j and `tour` does not.

    Examples
    --------
    >>> broken_pairs([1, 5, 3, 2, 4], k=3)
    [(2, 5)]
    """
    k_of = k_of_each_city(k, len(_require_tour(tour)))
    return sorted((i, j) for j, i in combinations(tour, 2) if j >= i + k_of[i])


def least_k(tour: Sequence[int]) -> int:
    """Return the smallest k under which no pair of the tour is broken."""
    return next(k for k in range(1, len(tour) + 1) if not broken_pairs(tour, k))


def tours(n: int, k: K) -> Iterator[list[int]]:
    """Yield every tour of `n` cities that respects `k`.

    Examples
    --------
    >>> list(tours(4, k=2))
    [[1, 2, 3, 4], [1, 2, 4, 3], [1, 3, 2, 4]]
    """
    k_of = k_of_each_city(k, n)

    def complete(path: list[int], unvisited: set[int]) -> Iterator[list[int]]:
        if not unvisited:
            yield path
        for j in sorted(unvisited):
            if all(j < i + k_of[i] for i in unvisited):
                yield from complete([*path, j], unvisited - {j})

    return complete([], set(k_of))


def count_tours(n: int, k: int) -> int:
    """Return how many tours of `n` cities respect a uniform `k`, without listing them.

    Examples
    --------
    >>> count_tours(12, k=5)
    116620
    """
    validate.integer("n", n, least=1)
    validate.integer("k", k, least=1, most=_MOST_K_TO_COUNT)
    ways = Counter({(2, frozenset[int]()): 1})  # the lowest unvisited city, and those seen above it
    for _ in range(n - 1):
        previous, ways = ways, Counter()
        for (lowest, seen), count in previous.items():
            window = set(range(lowest, min(n + 1, lowest + k)))
            for j in window - seen:
                following = min(window - seen - {j}, default=max(window) + 1)
                ways[following, frozenset(c for c in seen | {j} if c > following)] += count
    return ways.total()


def displaced(tour: Sequence[int], position: int) -> tuple[set[int], set[int]]:
    """Return S- and S+: the cities that are early, and those that are overdue, at `position`.

    Examples
    --------
    >>> displaced([1, 4, 2, 3], position=3)
    ({4}, {2})
    """
    validate.integer("position", position, least=1, most=len(_require_tour(tour)) + 1)
    visited, expected = set(tour[: position - 1]), set(range(1, position))
    return visited - expected, expected - visited


def overtakable(city: int, k: K, n: int) -> set[int]:
    """Return P_j: the cities with a lower number that may be visited after `city`.

    Examples
    --------
    >>> overtakable(5, k=3, n=8)
    {3, 4}
    """
    k_of = k_of_each_city(k, n)
    validate.integer("city", city, least=1, most=n)
    return {l for l in range(1, city) if l + k_of[l] > city}


def position_range(city: int, k: K, n: int) -> range:
    """Return exactly the positions that `city` can take in a tour that respects `k`.

    Examples
    --------
    >>> list(position_range(5, k=3, n=8))
    [3, 4, 5, 6, 7]
    """
    k_of = k_of_each_city(k, n)
    earliest = city - len(overtakable(city, k_of.values(), n))
    return range(earliest, min(n, city + k_of[city] - 1) + 1)


def candidate_range(position: int, k: K, n: int) -> range:
    """Return the least range that holds every city able to take `position`.

    Where k varies from city to city, some cities inside the range may be unable to.

    Examples
    --------
    >>> list(candidate_range(5, k=3, n=8))
    [3, 4, 5, 6, 7]
    """
    k_of = k_of_each_city(k, n)
    validate.integer("position", position, least=1, most=n)
    nearby = range(position, min(n, position + max(k_of.values()) - 1) + 1)
    lowest = min(j for j in k_of if j + k_of[j] > position)
    highest = max(j for j in nearby if j - len(overtakable(j, k_of.values(), n)) <= position)
    return range(lowest, highest + 1)


def _require_tour(tour: Sequence[int]) -> list[int]:
    cities = validate.integers("tour", tour, least=1)
    if sorted(cities) != list(range(1, len(cities) + 1)):
        raise InputError(f"tour must hold each of the cities 1 to {len(cities)} once")
    return cities
