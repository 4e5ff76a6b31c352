"""Turn what a user passed into clean values, or say what is wrong with it."""

import math
import reprlib
from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any, cast

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError

# Beyond this, floating-point sums no longer tell neighbouring integers apart.
LARGEST = 1e15


def number(field: str, value: object, *, least: float = 0, most: float = LARGEST) -> float:
    """Return `value` as a float between `least` and `most`."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{field} must be a number, not {reprlib.repr(value)}")
    given = cast(float, value)  # not converted, since a huge integer would overflow
    if not given >= least:
        raise InputError(f"{field} must be at least {least:g}, not {reprlib.repr(value)}")
    if given > most:
        raise InputError(f"{field} must be at most {most:g}, not {reprlib.repr(value)}")
    return float(value)


def integer(field: str, value: object, *, least: int = 0, most: float = math.inf) -> int:
    """Return `value` as an int between `least` and `most`."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"{field} must be a whole number, not {reprlib.repr(value)}")
    if not least <= int(value) <= most:
        allowed = f"at least {least}" if most == math.inf else f"from {least} to {most}"
        raise InputError(f"{field} must be {allowed}, not {int(value)}")
    return int(value)


def items(field: str, values: object) -> list[Any]:
    """Return the items of a list-like value."""
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"{field} must be a list, not {reprlib.repr(values)}")
    return list(values)


def integers(field: str, values: object, *, least: int = 0, most: float = math.inf) -> list[int]:
    """Return a list of ints between `least` and `most`."""
    numbers = items(field, values)
    for index, value in enumerate(numbers):
        if not (type(value) is int and least <= value <= most):  # a long route needs the shortcut
            numbers[index] = integer(f"{field}[{index}]", value, least=least, most=most)
    return numbers


def leg_values(
    field: str, values: object, vertices: float = math.inf
) -> Mapping[tuple[int, int], float]:
    """Return a dictionary from pairs of vertices to numbers."""
    if not isinstance(values, Mapping):
        raise InputError(f"{field} must be a dictionary from legs (i, j) to their values")
    for leg, value in values.items():
        ends = integers(f"a leg of {field}", leg, most=vertices - 1)
        if len(ends) != 2 or ends[0] == ends[1]:
            raise InputError(f"a leg of {field} must join two different vertices, not {leg}")
        number(f"{field}[{leg}]", value)
    return values


def table(field: str, values: object, *, least: float = 0, infinite: bool = False) -> Floats:
    """Return a read-only copy of an array of numbers."""
    try:
        given = np.asarray(values)
    except ValueError:
        raise InputError(f"{field} has rows of different lengths") from None
    if given.dtype.kind not in "iuf":
        raise InputError(f"{field} must hold only numbers, none above {LARGEST:g}")
    array = given.astype(np.float64, order="C")
    valid = (array >= least) & (array <= LARGEST)
    if infinite:
        valid |= array == np.inf
    if not valid.all():
        index = tuple(np.argwhere(~valid)[0])
        number(field + "".join(f"[{i}]" for i in index), float(array[index]), least=least)
    array.flags.writeable = False
    return array


def require_shape(field: str, array: Floats, shape: tuple[int, ...], meaning: str) -> None:
    if array.shape != shape:
        raise InputError(f"{field} must have {meaning}: expected shape {shape}, got {array.shape}")


def one_of(field: str, value: object, allowed: Collection[str]) -> str:
    """Return `value` if it is allowed. Otherwise suggest what was meant."""
    if isinstance(value, str) and value in allowed:
        return value
    close = [name for name in allowed if name.lower() == str(value).lower()]
    close += get_close_matches(str(value)[:200], allowed, n=1)
    choices = ", ".join(list(allowed)[:40])
    if len(allowed) > 40:
        choices += ", …"
    advice = f"did you mean {close[0]!r}?" if close else f"choose from {choices}"
    raise InputError(f"unknown {field} {reprlib.repr(value)}: {advice}")
