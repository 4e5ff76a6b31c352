"""A student's search for subtours. Any set gives a valid cut, so the proof does not rest on it."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from tspkit._base import validate
from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError
from tspkit._base.own_code import OwnFunction, written
from tspkit.mip._formulation import Values

Separator = Callable[[Floats], Iterable[Iterable[int]]]


def as_matrix(values: Values, n: int) -> Floats:
    """Return x as a symmetric array. The two directions of an edge add up, so a row sums to 2."""
    x = np.zeros((n, n))
    for leg, use in values.items():
        x[leg] = round(use, 9)
    return x + x.T


def own_sets(
    separate: Separator,
    values: Values,
    n: int,
    look: Callable[[], object] = lambda: None,
    seconds: float = math.inf,
) -> list[tuple[int, ...]]:
    """Return the different sets that `separate` yields, violated or not."""
    own = OwnFunction("separate", separate)

    def checked(given: object) -> tuple[int, ...]:
        try:
            cities = set(validate.integers("a set", given, most=n - 1))
        except InputError as error:
            raise own.error(f"yields {written(given)}, but {error}") from None
        if not 0 < len(cities) < n:
            raise own.error(f"yields {written(given)}, but a set must hold some cities, not all")
        return tuple(sorted(cities))

    return own.watch(
        lambda: list(dict.fromkeys(map(checked, own.items(as_matrix(values, n))))), look, seconds
    )
