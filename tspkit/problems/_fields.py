"""Validate the fields that several kinds of problem have."""

from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from tspkit._base import validate
from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError

Value = TypeVar("Value")


def required(field: str, value: Value | None) -> Value:
    if value is None:
        raise InputError(f"{field} is required")
    return value


def positive(field: str, value: float | None) -> float:
    return validate.number(field, value, least=1 / validate.LARGEST)


def timing(
    windows: ArrayLike | None, service: ArrayLike | None, speed: float, n: int
) -> dict[str, Floats | float]:
    durations = validate.table("service", np.zeros(n) if service is None else service)
    validate.require_shape("service", durations, (n,), "one time per vertex")
    return {
        "windows": _time_windows(required("windows", windows), n),
        "service": durations,
        "speed": positive("speed", speed),
    }


def _time_windows(windows: ArrayLike, n: int) -> Floats:
    table = validate.table("windows", windows, infinite=True)
    validate.require_shape("windows", table, (n, 2), "one (ready, due) per vertex")
    for vertex, (ready, due) in enumerate(table):
        if ready == np.inf:
            raise InputError(f"windows[{vertex}] never opens")
        if ready > due:
            raise InputError(f"windows[{vertex}] is reversed: ready {ready:g} is after due {due:g}")
    return table
