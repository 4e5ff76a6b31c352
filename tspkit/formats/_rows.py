"""Read a text file as rows of numbers, remembering line numbers for the error messages."""

import math
import reprlib
from collections import deque
from itertools import islice

from tspkit._validate import InputError


class Rows:
    """The non-empty lines of a text, taken one at a time. `#` starts a comment."""

    def __init__(self, text: str) -> None:
        lines = enumerate(text.split("\n"), 1)
        self._rows = deque((index, line) for index, line in lines if _words(line, 1))
        self._line = 0

    def first_widths(self, count: int) -> list[int]:
        return [len(_words(line)) for _, line in islice(self._rows, count)]

    def error(self, cause: str) -> InputError:
        """Return an error about the row taken last."""
        return InputError(f"line {self._line}: {cause}")

    def error_at_next(self, cause: str) -> InputError:
        return InputError(f"line {self._rows[0][0]}: {cause}")

    def peek(self) -> str:
        """Return the next line, or "" at the end."""
        return self._rows[0][1] if self._rows else ""

    def take_line(self, what: str = "its end") -> str:
        if not self._rows:
            raise self.error(f"the file ends here, before {what}")
        self._line, line = self._rows.popleft()
        return line

    def take(self, width: int, what: str, *, signed: bool = False) -> list[float]:
        words = _words(self.take_line(what))
        if len(words) != width:
            raise self.error(f"{what} should have {width} numbers, not {len(words)}")
        return [self.number(word, what, signed) for word in words]

    def take_stream(self, count: int, what: str, *, signed: bool = False) -> list[float]:
        """Take `count` numbers, however they are spread over lines."""
        numbers: list[float] = []
        what = f"{what}, which should have {count:,} numbers"
        while len(numbers) < count:
            words = _words(self.take_line(f"the end of {what}"))
            numbers += [self.number(word, what, signed) for word in words]
        if len(numbers) > count:
            raise self.error(f"there is too much data in {what}")
        return numbers

    def take_count(self, what: str, *, least: int = 0) -> int:
        (count,) = self.take(1, what)
        if not count.is_integer() or count < least:
            raise self.error(f"{what} must be a whole number of at least {least}, not {count:g}")
        return int(count)

    def take_matrix(self, n: int) -> list[list[float]]:
        return [self.take(n, f"the distances from vertex {vertex}") for vertex in range(n)]

    def require_window(self, ready: float, due: float) -> None:
        if not 0 <= ready <= due:
            raise self.error(f"the window from {ready:g} to {due:g} is reversed or negative")

    def require_end(self) -> None:
        if self._rows:
            raise self.error_at_next("there is more data than the counts at the top announce")

    def number(self, word: str, what: str, signed: bool = False) -> float:
        try:
            value = float(word)
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self.error(f"{reprlib.repr(word)} is not a number, in {what}")
        if value < 0 and not signed:
            raise self.error(f"{word} is negative, in {what}")
        return value


def _words(line: str, most_splits: int = -1) -> list[str]:
    return line.partition("#")[0].split(maxsplit=most_splits)
