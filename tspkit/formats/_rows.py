"""Read a text file as rows of numbers, remembering line numbers for the error messages."""

import math
import re
import reprlib
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError
from tspkit._base.validate import LARGEST
from tspkit.formats._matrix import require_matrix_size

_FILLED_LINE = re.compile(r"^[^\S\n]*+[^#\s].*", re.MULTILINE)
_WIDEST_COUNTED = 10**5


class Rows:
    """The non-empty lines of a text, taken one at a time. `#` starts a comment."""

    def __init__(self, text: str) -> None:
        self._unread = _filled_lines(text)
        self._ahead: deque[tuple[int, str]] = deque()
        self._line = 1

    def _look_ahead(self, count: int = 1) -> deque[tuple[int, str]]:
        if len(self._ahead) < count:
            self._ahead.extend(islice(self._unread, count - len(self._ahead)))
        return self._ahead

    def first_widths(self, count: int) -> list[int]:
        return [len(_words(line, _WIDEST_COUNTED)) for _, line in self._look_ahead(count)]

    def first_lines(self, count: int) -> list[str]:
        return [line for _, line in self._look_ahead(count)][:count]

    def error(self, cause: str) -> InputError:
        """Return an error about the row taken last."""
        return InputError(f"line {self._line}: {cause}")

    def error_at_next(self, cause: str) -> InputError:
        return InputError(f"line {self._look_ahead()[0][0]}: {cause}")

    def peek(self) -> str:
        """Return the next line, or "" at the end."""
        return self._ahead[0][1] if self._look_ahead() else ""

    def take_line(self, what: str = "its end") -> str:
        if not self._look_ahead():
            raise self.error(f"the file ends here, before {what}")
        self._line, line = self._ahead.popleft()
        return line

    def take(self, width: int, what: str, *, signed: bool = False) -> list[float]:
        return self._take_array(width, what, signed).tolist()

    def take_vertex(self, vertex: int, width: int) -> list[float]:
        """Take a row that begins with this vertex's number, and return the rest of it."""
        number, *values = self.take(width, f"vertex {vertex}", signed=True)
        if number != vertex:
            raise self.error(f"expected vertex {vertex}, not {number:g}")
        return values

    def _take_array(self, width: int, what: str, signed: bool = False) -> Floats:
        words = _words(self.take_line(what), _WIDEST_COUNTED)
        if len(words) != width:
            raise self.error(f"{what} should have {width} numbers, not {len(words)}")
        return self._numbers(words, what, signed)

    def take_stream(self, count: int, what: str, *, signed: bool = False) -> Floats:
        """Take `count` numbers, however they are spread over lines."""
        parts = [np.empty(0)]
        missing = count
        what = f"{what}, which should have {count:,} numbers"
        while missing:
            words = _words(self.take_line(f"the end of {what}"), missing)
            parts.append(self._numbers(words[:missing], what, signed))
            missing -= len(words)
            if missing < 0:
                raise self.error(f"there is too much data in {what}")
        return np.concatenate(parts)

    def _numbers(self, words: list[str], what: str, signed: bool) -> Floats:
        least = -LARGEST if signed else 0
        with suppress(ValueError):  # all at once; the slow way names the culprit
            values = np.array(words, dtype=float)
            if least <= values.min() and values.max() <= LARGEST:
                return values
        return np.array([self.number(word, what, signed) for word in words])

    def take_count(self, what: str, *, least: int = 0) -> int:
        (count,) = self.take(1, what)
        if not count.is_integer() or count < least:
            raise self.error(f"{what} must be a whole number of at least {least}, not {count:g}")
        return int(count)

    def require_matrix_size(self, n: int) -> None:
        try:
            require_matrix_size(n)
        except InputError as error:
            raise self.error(str(error)) from None

    def take_matrix(self, n: int) -> Floats:
        return np.array([self._take_array(n, f"the distances from vertex {v}") for v in range(n)])

    def require_window(self, ready: float, due: float) -> None:
        if not 0 <= ready <= due:
            raise self.error(f"the window from {ready:g} to {due:g} is reversed or negative")

    def require_end(self) -> None:
        if self._look_ahead():
            raise self.error_at_next("there is more data than the counts at the top announce")

    def number(self, word: str, what: str, signed: bool = False) -> float:
        try:
            value = float(word)
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self.error(f"{reprlib.repr(word)} is not a number, in {what}")
        if abs(value) > LARGEST:
            raise self.error(f"{reprlib.repr(word)} is above {LARGEST:g}, in {what}")
        if value < 0 and not signed:
            raise self.error(f"{word} is negative, in {what}")
        return value


def _filled_lines(text: str) -> Iterator[tuple[int, str]]:
    number, counted_to = 1, 0
    for match in _FILLED_LINE.finditer(text):
        number += text.count("\n", counted_to, match.start())
        counted_to = match.start()
        yield number, match[0]


def _words(line: str, most_splits: int) -> list[str]:
    return line.partition("#")[0].split(maxsplit=most_splits)
