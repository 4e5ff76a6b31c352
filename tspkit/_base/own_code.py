"""Run a function that the user wrote: tell its faults with name, line and input, and stop it."""

import inspect
import linecache
import math
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from itertools import dropwhile
from random import Random
from threading import get_ident
from time import perf_counter
from types import FrameType
from typing import Any

import numpy as np

from tspkit._base import background
from tspkit._base.background import Value
from tspkit._base.errors import InputError

SECONDS_FOR_A_CALL = 3  # where no time limit applies, and a right answer takes milliseconds
_MOST_LETTERS = 700


class OwnFunction:
    """Stands for the function in one search, and remembers its latest call."""

    def __init__(self, field: str, function: Callable[..., Any]) -> None:
        require_function(field, function)
        self._function = function
        self.name = name_of(function)
        self.given: tuple[object, ...] = ()  # the copies of the arguments that it was handed
        self._arguments: tuple[object, ...] = ()
        self._began = math.inf
        self._answer: object = None

    def answer(self, *arguments: object) -> Any:
        """Return what the function returns."""
        self._call(arguments)
        self._began = math.inf
        return self._answer

    def items(self, *arguments: object) -> Iterator[Any]:
        """Yield what the function yields, or the items of the list that it returns."""
        self._call(arguments)
        if not isinstance(self._answer, Iterable):
            raise self.error(f"returns {written(self._answer)}, where it should yield")
        try:
            yield from self._answer
        except (Exception, SystemExit) as error:
            raise self._crash(error) from error
        self._began = math.inf

    def watch(
        self,
        step: Callable[[], Value],
        look: Callable[[], object] = lambda: None,
        seconds: float = math.inf,
    ) -> Value:
        """Run a step that calls the function. It ends when `look` raises, or a call is too slow."""
        threads = []

        def run() -> Value:
            threads.append(get_ident())
            return step()

        def look_at_both() -> None:
            look()
            if perf_counter() - self._began > seconds:
                frame = sys._current_frames().get(threads[0])
                stack = list(traceback.walk_stack(frame))[::-1] if frame else []
                raise self.error(
                    f"was stopped after {seconds:g} s, perhaps in an endless loop", stack
                )

        return background.run_until_stopped(run, look_at_both)

    @property
    def call(self) -> str:
        """The latest call, as one would type it."""
        return f"{self.name}({', '.join(map(written, self._arguments))})"

    def error(self, complaint: str, stack: Iterable[tuple[FrameType, int]] = ()) -> InputError:
        return InputError(f"{self.call} {complaint}{self._place(stack)}")

    def _call(self, arguments: tuple[object, ...]) -> None:
        self._arguments, self.given = arguments, tuple(map(_copied, arguments))
        self._answer, self._began = None, perf_counter()
        try:
            self._answer = self._function(*self.given)
        except (Exception, SystemExit) as error:
            raise self._crash(error) from error

    def _crash(self, error: BaseException) -> InputError:
        said = f": {_clipped(str(error))}" if str(error) else ""
        stack = traceback.walk_tb(error.__traceback__)
        return self.error(f"raises {type(error).__name__}{said}", stack)

    def _place(self, stack: Iterable[tuple[FrameType, int]]) -> str:
        """Name the innermost line of the user's code, or else the latest yield, or the def."""
        entrances = OwnFunction._call.__code__, OwnFunction.items.__code__
        from_here = dropwhile(lambda entry: entry[0].f_code not in entrances, stack)
        inside = [entry for entry in from_here if entry[0].f_globals is not globals()]
        own = [entry for entry in inside if entry[0].f_globals is inside[0][0].f_globals]
        if own:
            code, line = own[-1][0].f_code, own[-1][1]
        elif inspect.isgenerator(self._answer) and self._answer.gi_frame:
            code, line = self._answer.gi_code, self._answer.gi_frame.f_lineno
        elif inspect.isfunction(function := getattr(self._function, "func", self._function)):
            code, line = function.__code__, function.__code__.co_firstlineno
        else:
            return ""
        helper = "" if code.co_name == self.name or "<" in code.co_name else f" of {code.co_name}"
        text = linecache.getline(code.co_filename, line or 0).strip()
        return f" (line {line}{helper}{': ' if text else ''}{text})"


def require_function(field: str, function: object) -> None:
    if not callable(function):
        raise InputError(
            f"{field} must be a function, without parentheses after its name, "
            f"not {written(function)}"
        )


def name_of(function: object) -> str:
    function = getattr(function, "func", function)  # inside a functools.partial
    return str(getattr(function, "__name__", type(function).__name__))


def written(value: object) -> str:
    """Return a value for a message, on one line and not too long."""
    if isinstance(value, Random):
        return "random"
    if inspect.isroutine(value):
        return name_of(value)
    if isinstance(value, np.ndarray):
        return _clipped(f"np.array({value.tolist()})")
    if type(value) is list and value and all(map(inspect.isroutine, value)):
        return f"[{', '.join(map(name_of, value))}]"
    try:
        return _clipped(repr(value))
    except Exception:  # such as a Node that holds no sets
        return _clipped(repr(tuple(value)) if isinstance(value, tuple) else object.__repr__(value))


def _clipped(text: str) -> str:
    return text if len(text) <= _MOST_LETTERS else f"{text[:_MOST_LETTERS]}…"


def _copied(value: Any) -> Any:
    """Copy what could be changed by mistake. A random generator, say, is meant to change."""
    if type(value) in (list, tuple):
        return type(value)(map(_copied, value))
    if type(value) is dict:
        return {key: _copied(each) for key, each in value.items()}
    return value.copy() if type(value) in (set, np.ndarray) else value
