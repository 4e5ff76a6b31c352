"""Try a student's function on small inputs, smallest first."""

import dis
import inspect
import sys
import traceback
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import islice
from time import perf_counter
from types import FrameType
from typing import Any

from tspkit._base import validate
from tspkit._base.console import printable
from tspkit._base.errors import InputError
from tspkit._base.own_code import SECONDS_FOR_A_CALL, OwnFunction, written
from tspkit.exercises._catalogue import EXERCISES, Exercise
from tspkit.exercises._sameness import is_unchanged, same

_SECONDS_IN_ALL = 10
_MOST_ITEMS = 10_000


@dataclass(frozen=True)
class Feedback:
    """After a failure, `arguments` is the input, for a picture or a debugger."""

    passed: bool
    message: str
    arguments: tuple[Any, ...] = ()

    def __repr__(self) -> str:
        return printable(self.message)


def check(function: Callable[..., object]) -> Feedback:
    """Say whether `function` solves the exercise of its name, or give the smallest input it fails.

    It also fails if it changes an argument, takes over three seconds on one input, or hands the
    work to the package's own solver.

    Examples
    --------
    >>> def number_of_tours(n):
    ...     return n - 1
    >>> check(number_of_tours)
    ✗ number_of_tours(4) should return 6, but returns 3.
    """
    return _tried(function, is_judged=True)


def ready(*functions: Callable[..., object], even_if_wrong: bool = False) -> bool:
    """Say whether these answers pass, so that a picture may use them. If not, print which to mend.

    With `even_if_wrong`, it is enough that they run.
    """
    for function in functions:
        if not _tried(function, is_judged=not even_if_wrong).passed:
            until = "runs without an error" if even_if_wrong else "passes its check"
            print(printable(f"○ This cell waits until {function.__name__} {until}."))
            return False
    return True


def _tried(function: Callable[..., object], is_judged: bool) -> Feedback:
    if not inspect.isfunction(function):
        raise InputError("pass the function itself, without parentheses after its name")
    name = validate.one_of("exercise", function.__name__, EXERCISES)
    if _is_blank(function):
        return Feedback(False, f"○ {name} is not answered yet: it returns nothing.")
    own, exercise = OwnFunction("function", function), EXERCISES[name]
    count, seconds = 0, 0.0
    for arguments, expected in exercise.cases():
        began = perf_counter()
        # They keep a SCIP model alive. Without it, its variables would crash the kernel if printed.
        frames: deque[FrameType] = deque(maxlen=_MOST_ITEMS)
        try:
            step = partial(_answer, own, arguments, exercise, frames)
            answer = own.watch(step, seconds=SECONDS_FOR_A_CALL)
        except InputError as error:
            if isinstance(error.__cause__, NotImplementedError):
                return _unanswered(name, error.__cause__)
            return Feedback(False, f"✗ {error}", arguments)
        count, seconds = count + 1, seconds + perf_counter() - began
        complaint = ""
        if is_judged:
            complaint = _verdict(answer, expected, exercise) or _change(
                function, arguments, own.given
            )
        if not complaint and seconds > _SECONDS_IN_ALL:
            complaint = f"is too slow: with it, {count} inputs took over {_SECONDS_IN_ALL} s"
        if complaint:
            return Feedback(False, f"✗ {own.call} {complaint}.", arguments)
    return Feedback(True, f"✓ {name} is right on all {count} inputs.")


def _answer(
    own: OwnFunction, arguments: tuple[object, ...], exercise: Exercise, frames: deque[FrameType]
) -> object:
    """Call the function, and watch which functions it calls. This has a thread of its own."""
    refusals = []

    def notice(frame: FrameType, *_: object) -> None:
        frames.append(frame)
        name = frame.f_code.co_qualname
        if name not in exercise.ready_made or _package(frame) not in ("tspkit", "networkx"):
            return
        if _package(frame.f_back) != "tspkit":  # the package's parts may use each other
            stack = list(traceback.walk_stack(frame))[::-1]
            refusals.append(
                own.error(f"calls {name}, which does the very work asked of you", stack)
            )
            raise SystemExit

    sys.settrace(notice)
    try:
        if exercise.yields:
            return list(islice(own.items(*arguments), _MOST_ITEMS))
        return own.answer(*arguments)
    finally:
        sys.settrace(None)
        if refusals:
            raise refusals[0]


def _package(frame: FrameType | None) -> str:
    return str(frame.f_globals.get("__name__", "")).partition(".")[0] if frame else ""


def _verdict(answer: object, expected: object, exercise: Exercise) -> str:
    """Return what is wrong with the answer, or ""."""
    try:
        if callable(expected):
            return str(expected(answer))
        if same(answer, expected):
            return ""
    except Exception:  # a judge met something that it cannot even read
        if answer is None:
            return "returns None, as a function does that ends without a return"
        given = f"returns {written(answer)}"
        if exercise.yields and isinstance(answer, list):
            given = f"yields {written(answer)[1:-1]}"
        return f"{given}, but the task asks for {exercise.form}"
    return f"should return {written(expected)}, but returns {written(answer)}"


def _change(
    function: Callable[..., object], before: tuple[Any, ...], after: tuple[Any, ...]
) -> str:
    names = [*inspect.signature(function).parameters, *["?"] * len(before)]
    for name, old, new in zip(names, before, after, strict=False):
        if not is_unchanged(old, new):
            return f"changes its argument {name} to {written(new)}: work on a copy"
    return ""


def _unanswered(name: str, error: BaseException) -> Feedback:
    stub = traceback.extract_tb(error.__traceback__)[-1].name
    what = "is not answered yet" if stub == name else f"needs {stub}, which is not answered yet"
    return Feedback(False, f"○ {name} {what}: it raises NotImplementedError.")


def _is_blank(function: Callable[..., object]) -> bool:
    def blank() -> None: ...

    def steps(of: Callable[..., object]) -> list[tuple[str, object]]:
        return [(i.opname, i.argval) for i in dis.get_instructions(of) if i.opname != "NOP"]

    return steps(function) == steps(blank)
