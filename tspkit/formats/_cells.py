"""The cells of a table: numbers and times as people type them."""

import math
import re
import reprlib
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from tspkit._base.errors import InputError
from tspkit._base.validate import LARGEST
from tspkit.formats._headers import plain
from tspkit.formats._sheet import Cell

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
_DATED = re.compile(r"(\d{4}-\d\d-\d\d)[ T](\d\d?:\d\d(?::\d\d(?:\.\d+)?)?)")
_WINDOW = re.compile(
    r"(.*?[\dhms.]) ?(?:[-–—~]|\.\.| (?:to|until|a|às|as|até|bis|à) ) ?(\d.*)", re.IGNORECASE
)
_INTERVAL = re.compile(r"[\[(]([^,;]+)[,;]([^,;]+)[\])]")
_PAIR = re.compile(
    r"(point ?)?[\[(]? ?([^ ;]+?) ?(?:;|, | |,(?=[^,]*$)) ?([^ ;]+?) ?[\])]?", re.IGNORECASE
)
_LONGEST = 60

BLANKS = ("", "-", "–", "—")
_ALWAYS_OPEN = {"any", "anytime", "allday", "open", "none", "qualquer", "livre", "24h"}
_YES = {"1", "true", "t", "yes", "y", "x", "sim", "s", "verdadeiro", "si", "ja", "oui"}
_NO = {"0", "false", "f", "no", "n", "nao", "falso", "nein", "non"}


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


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or not math.isnan(_from_text(_tidied(cell), ALWAYS_DECIMAL))


def dated(cell: Cell) -> tuple[date, str] | None:
    """Return the day and the clock time of a cell such as 2026-03-04 08:30."""
    found = _DATED.fullmatch(_tidied(str(cell)))
    try:
        return (date.fromisoformat(found[1]), found[2]) if found else None
    except ValueError:
        return None


def is_time(cell: Cell) -> bool:
    return is_number(cell) or clock_minutes(cell) is not None or dated(cell) is not None


def flag(cell: Cell) -> bool | None:
    """Return None for a cell that is neither yes nor no."""
    word = "1" if cell in ("✓", "✔") else as_text(cell).lower().removesuffix(".0")
    if word in BLANKS or plain(word) in _NO:
        return False
    return True if word != "-1" and plain(word) in _YES else None


def window_ends(cell: Cell) -> tuple[str, str] | None:
    """Return the two ends of a window such as 8:00-12:00, 9 to 11 am or [0, 30]."""
    text = _tidied(as_text(cell))
    if cell in BLANKS or plain(text) in _ALWAYS_OPEN:
        return "", ""
    found = _INTERVAL.fullmatch(text) or _WINDOW.fullmatch(text)
    if not found:
        return None
    first, last = found[1].strip(), found[2].strip()
    if not (is_time(first) and is_time(last)):
        return None
    closes = clock_minutes(last)
    if closes is not None and not re.search("[ap]", first.lower()):
        # The first end shares the "pm" or the "h" of the second, unless that comes too late.
        halves = [" pm", " am"] if "p" in last.lower() else [" am"] if "a" in last.lower() else []
        for suffix in *halves, "", "h":
            if (opens := clock_minutes(first + suffix)) is not None and opens <= closes:
                return first + suffix, last
    return first, last


def pair(cell: Cell) -> tuple[str, str] | None:
    """Return the two numbers of a cell such as "-27.6, -48.5" or "POINT (-48.5 -27.6)"."""
    found = _PAIR.fullmatch(_tidied(as_text(cell)).replace("°", ""))
    if is_number(cell) or not (found and is_number(found[2]) and is_number(found[3])):
        return None
    return found[2], found[3]
