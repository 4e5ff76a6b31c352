"""Read a text file as rows of numbers, remembering line numbers for the error messages."""

import math
import reprlib
from collections import deque
from itertools import islice

from tspkit._validate import InputError


class Rows:
    """The non-empty lines of a text, taken one at a time. `#` starts a comment."""

    def __init__(self, text: str) -> None:
        lines = (line.partition("#")[0] for line in text.split("\n"))
        self._rows = deque((index, line) for index, line in enumerate(lines, 1) if line.strip())
        self._line = 0

    def first_widths(self, count: int) -> list[int]:
        return [len(line.split()) for _, line in islice(self._rows, count)]

    def error(self, cause: str) -> InputError:
        """Return an error about the row taken last."""
        return InputError(f"line {self._line}: {cause}")

    def error_at_next(self, cause: str) -> InputError:
        return InputError(f"line {self._rows[0][0]}: {cause}")

    def take(self, width: int, what: str, *, signed: bool = False) -> list[float]:
        if not self._rows:
            raise self.error(f"the file ends here, before {what}")
        self._line, line = self._rows.popleft()
        words = line.split()
        if len(words) != width:
            raise self.error(f"{what} should have {width} numbers, not {len(words)}")
        return [self._number(word, what, signed) for word in words]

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

    def _number(self, word: str, what: str, signed: bool) -> float:
        try:
            value = float(word)
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self.error(f"{reprlib.repr(word)} is not a number, in {what}")
        if value < 0 and not signed:
            raise self.error(f"{word} is negative, in {what}")
        return value
