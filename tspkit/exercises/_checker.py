"""Try a student's function on small inputs, smallest first."""

import copy
import dis
import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real

import numpy as np

from tspkit._base import validate
from tspkit._base.console import printable
from tspkit._base.errors import InputError
from tspkit.exercises._catalogue import EXERCISES


@dataclass(frozen=True)
class Feedback:
    passed: bool
    message: str

    def __repr__(self) -> str:
        return printable(self.message)


def check(function: Callable[..., object]) -> Feedback:
    """Say whether `function` solves the exercise of its name, or give the smallest input it fails.

    Examples
    --------
    >>> def number_of_tours(n):
    ...     return n - 1
    >>> check(number_of_tours)
    ✗ number_of_tours(4) should return 6, but returns 3.
    """
    if not inspect.isfunction(function):
        raise InputError("pass the function itself, without parentheses after its name")
    name = validate.one_of("exercise", function.__name__, EXERCISES)
    unanswered = Feedback(False, f"○ {name} is not answered yet: it returns nothing.")
    if _is_blank(function):
        return unanswered
    cases = list(EXERCISES[name]())
    for arguments, expected in cases:
        call = f"{name}({', '.join(map(repr, arguments))})"
        try:
            answer = function(*copy.deepcopy(arguments))
        except NotImplementedError:
            return unanswered
        except Exception as error:
            return Feedback(False, f"✗ {call} raises {type(error).__name__}: {error}")
        if not _same(answer, expected):
            return Feedback(False, f"✗ {call} should return {expected!r}, but returns {answer!r}.")
    return Feedback(True, f"✓ {name} is right on all {len(cases)} inputs.")


def _is_blank(function: Callable[..., object]) -> bool:
    def blank() -> None: ...

    def steps(of: Callable[..., object]) -> list[tuple[str, object]]:
        return [(i.opname, i.argval) for i in dis.get_instructions(of) if i.opname != "NOP"]

    return steps(function) == steps(blank)


def _same(answer: object, expected: object) -> bool:
    """Compare values, without minding list against tuple, or rounding."""
    if isinstance(answer, np.ndarray | np.generic):
        answer = answer.tolist()
    if isinstance(expected, list | tuple):
        return (
            isinstance(answer, list | tuple)
            and len(answer) == len(expected)
            and all(map(_same, answer, expected))
        )
    if isinstance(expected, float) and isinstance(answer, Real):
        return math.isclose(answer, expected, abs_tol=1e-9)
    return bool(answer == expected)
