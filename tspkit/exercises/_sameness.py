"""When an answer counts as the right one, and an argument as untouched."""

import math
from numbers import Real
from typing import Any

import numpy as np


def same(answer: Any, expected: Any) -> bool:
    """Compare values, without minding list against tuple, or rounding."""
    if isinstance(answer, np.ndarray | np.generic):
        answer = answer.tolist()
    if isinstance(expected, list | tuple):
        return (
            isinstance(answer, list | tuple)
            and len(answer) == len(expected)
            and all(map(same, answer, expected))
        )
    if isinstance(expected, Real) and isinstance(answer, Real):
        return math.isclose(answer, expected, abs_tol=1e-9)
    return bool(answer == expected)


def is_unchanged(old: Any, new: Any) -> bool:
    if old is new or type(old) is not type(new):
        return old is new
    if isinstance(old, dict):
        return old.keys() == new.keys() and all(is_unchanged(old[key], new[key]) for key in old)
    if isinstance(old, list | tuple):
        return len(old) == len(new) and all(map(is_unchanged, old, new))
    return np.array_equal(old, new) if isinstance(old, np.ndarray) else bool(old == new)
