"""Numbers and times as people type them."""

import math
import re
import reprlib
from collections.abc import Iterable

from tspkit._validate import LARGEST, InputError

Cell = str | float

_SPACES = "\xa0\u202f\u2009 '"
_DECIMAL = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1.234 is also a way to write 1234
_GROUPED = re.compile(
    rf"[+-]?[1-9]\d{{0,2}}([.,{_SPACES}])\d{{3}}(?:\1\d{{3}})*(?:(?!\1)([.,])\d+)?"
)
_CLOCK = re.compile(
    r"(?P<hours>\d{1,3}) ?(?:[:h] ?(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:\.\d+)?))?"
    r" ?(?:h|hs|min)?|hs?|(?=[ap]))(?: ?(?P<half>[ap])\.? ?m\.?)?"
)
_LONGEST = 60


def decimal_mark(cells: Iterable[Cell], separator: str) -> str:
    """Return the marks that are decimal in a number such as 1.234, or "" if that is unclear."""
    seen = set()
    for text in (_tidied(cell) for cell in cells if isinstance(cell, str)):
        if _DECIMAL.fullmatch(text) and not _EITHER.fullmatch(text):
            seen |= set(text) & {".", ","}
        elif (grouped := _GROUPED.fullmatch(text)) and not _EITHER.fullmatch(text):
            seen |= {grouped[2] or {".": ",", ",": "."}.get(grouped[1], "")} - {""}
    if seen:
        return seen.pop() if len(seen) == 1 else ""
    return ",?" if separator == ";" else ".?"  # likely, but the other mark is not ruled out


def number(cell: Cell, mark: str) -> float:
    """`mark` comes from `decimal_mark`."""
    value = cell if isinstance(cell, float) else _from_text(_tidied(cell), mark)
    if not abs(value) <= LARGEST:
        shown = reprlib.repr(cell)
        raise InputError(f"{shown} is {'not a number' if math.isnan(value) else 'too large'}")
    return value


def _from_text(text: str, mark: str) -> float:
    if _EITHER.fullmatch(text) and text[-4] not in mark:
        if mark not in (".", ","):
            raise InputError(
                f"{text} may have a decimal mark or a thousands mark: "
                "give decimal='.' or decimal=','"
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
    if not (time := _CLOCK.fullmatch(text)):
        return None
    hours = int(time["hours"])
    if time["half"]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + 12 * (time["half"] == "p")
    return 60 * hours + int(time["minutes"] or 0) + float(time["seconds"] or 0) / 60
