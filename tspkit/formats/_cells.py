"""The cells of a table: numbers and times as people type them."""

import math
import re
import reprlib
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tspkit._base.errors import InputError
from tspkit._base.validate import LARGEST

Cell = str | float

_SPACES = "\xa0\u202f\u2009 '"
_DECIMAL = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1.234 is also a way to write 1234
_GROUPED = re.compile(
    rf"[+-]?[1-9]\d{{0,2}}([.,{_SPACES}])\d{{3}}(?:\1\d{{3}})*(?:(?!\1)([.,])\d+)?"
)
_CLOCK = re.compile(
    r"(?P<hours>\d{1,3}) ?(?:[:h] ?(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:\.\d+)?))?"
    r" ?(?:h|hs|m|min)?|hs?|(?=[ap]))(?: ?(?P<half>[ap])\.? ?m\.?)?"
)
_LONGEST = 60


class TableRow(NamedTuple):
    line: int
    cells: Sequence[Cell]


class DecimalMark(NamedTuple):
    """What a mark means in a number such as 1.234. One that is in neither field is unclear."""

    decimal: str = ""
    thousands: str = ""


MARKS = {".": DecimalMark(".", ","), ",": DecimalMark(",", ".")}
ALWAYS_DECIMAL = DecimalMark(".,")


def find_mark(cells: Iterable[Cell], separator: str | None) -> DecimalMark:
    """Go by the numbers that can be read in only one way, or else by the separator."""
    seen = set()
    for text in (_tidied(cell) for cell in cells if isinstance(cell, str)):
        if _EITHER.fullmatch(text):
            continue
        if _DECIMAL.fullmatch(text):
            seen |= set(text) & MARKS.keys()
        elif grouped := _GROUPED.fullmatch(text):
            thousands, decimal = grouped.groups()
            if decimal:
                seen.add(decimal)
            elif thousands in MARKS:  # then the decimal mark is the other one
                seen |= MARKS.keys() - {thousands}
    if seen:
        return MARKS[seen.pop()] if len(seen) == 1 else DecimalMark()
    return DecimalMark("," if separator == ";" else ".")


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell


def number(cell: Cell, mark: DecimalMark) -> float:
    value = cell if isinstance(cell, float) else _from_text(_tidied(cell), mark)
    if not abs(value) <= LARGEST:
        fault = "not a number" if math.isnan(value) else "too large"
        raise InputError(f"{reprlib.repr(cell)} is {fault}")
    return value


def _from_text(text: str, mark: DecimalMark) -> float:
    if _EITHER.fullmatch(text) and text[-4] not in mark.decimal:
        if text[-4] != mark.thousands:
            raise InputError(
                f"{text} may have a decimal mark or a thousands mark: "
                "write it with no mark or one more 0, or give decimal='.' or decimal=','"
            )
        return float(text[:-4] + text[-3:])
    if _DECIMAL.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(text.replace(grouped[1], "").replace(",", "."))
    return math.nan


def _tidied(text: str) -> str:
    return text.replace("\N{MINUS SIGN}", "-").removeprefix("'") if len(text) <= _LONGEST else ""


def clock_minutes(cell: Cell) -> float | None:
    """Return the minutes of a time such as 8:30, 8h30 or 8:30 PM, or None if it is none."""
    text = re.sub(f"[{_SPACES}]", " ", _tidied(str(cell))).lower()
    time = _CLOCK.fullmatch(text)
    if not time:
        return None
    hours = int(time["hours"])
    if time["half"]:
        if not 1 <= hours <= 12:
            return None
        hours %= 12
        if time["half"] == "p":
            hours += 12
    return 60 * hours + int(time["minutes"] or 0) + float(time["seconds"] or 0) / 60
