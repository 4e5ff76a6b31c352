"""Validate the fields that several kinds of problem have."""

from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from tspkit._base import validate
from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError
from tspkit.problems._labelled import by_label, column_order, labelled_matrix, roads
from tspkit.problems._problem import Problem

Value = TypeVar("Value")


def required(field: str, value: Value | None) -> Value:
    if value is None:
        raise InputError(f"{field} is required")
    return value


def positive(field: str, value: float | None) -> float:
    return validate.number(field, value, least=1 / validate.LARGEST)


def timing(
    problem: Problem,
    windows: ArrayLike | None,
    service: ArrayLike | None,
    speed: float,
    times: ArrayLike | None,
) -> dict[str, object]:
    n, names = problem.n, problem.names
    durations = validate.table(
        "service", np.zeros(n) if service is None else by_label(service, names)
    )
    validate.require_shape("service", durations, (n,), "one time per vertex")
    hours = _time_windows(by_label(required("windows", windows), names), n)
    if isinstance(problem.end, int) and hours[problem.end, 1] < hours[0, 0]:
        raise InputError(f"windows[{problem.end}] is that of the end, and closes before the start")
    fields: dict[str, object] = {
        "windows": hours,
        "service": durations,
        "speed": positive("speed", speed),
    }
    if times is None:
        return fields
    if speed != 1:
        raise InputError("give speed or times, not both")
    return fields | _own_times(problem, times)


def _own_times(problem: Problem, given: ArrayLike) -> dict[str, object]:
    labelled = labelled_matrix("times", given)
    times = roads("times", labelled.values)
    validate.require_shape("times", times, (problem.n, problem.n), "a row and a column per vertex")
    if labelled.names and problem.names:
        order = column_order(problem.names, labelled.names, "time")
        times = times[np.ix_(order, order)]
    is_missing = np.isinf(times) | np.isinf(problem.dist)  # in one, and so in both
    fields: dict[str, object] = {"times": roads("times", np.where(is_missing, np.inf, times))}
    if is_missing.any():
        dist = roads("dist", np.where(is_missing, np.inf, problem.dist))
        fields |= {"_matrix": dist, "dist": dist}
    return fields


def _time_windows(windows: ArrayLike, n: int) -> Floats:
    table = validate.table("windows", windows, infinite=True)
    validate.require_shape("windows", table, (n, 2), "one (ready, due) per vertex")
    for vertex, (ready, due) in enumerate(table):
        if ready == np.inf:
            raise InputError(f"windows[{vertex}] never opens")
        if ready > due:
            raise InputError(f"windows[{vertex}] is reversed: ready {ready:g} is after due {due:g}")
    return table
