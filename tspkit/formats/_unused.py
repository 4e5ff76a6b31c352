"""Tell a column of notes from one that may hold a rule, which must not be left out in silence."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

from tspkit.formats._cells import Cell, TableRow, as_text
from tspkit.formats._columns import plain

_LONGEST_VALUE = 60
_BLANKS = {"", "-", "–", "—", "?", "n/a", "na", "nan", "null", "none"}
_FLAG_WORDS = (
    "true false t f yes no y n x ok on off sim nao s v verdadeiro falso si verdadero "
    "ja nein j wahr falsch oui non vrai faux vero nee waar onwaar"
)
_FLAGS = set(_FLAG_WORDS.split())
_WORD = re.compile(r"[^\W\d_]+")
_WORDS_OF_A_NUMBER = {"e", "h", "am", "pm", "a", "p", "m", "t", "z", "to", "às"}
_TIME = re.compile(r"\d(:[0-5]\d|h(\d|\b)| ?[ap]\.?m\b)")
_AMOUNT = re.compile(r"([a-z]{0,2}\W+)?\d")  # it may begin with a currency


def notice(header: TableRow, body: list[TableRow], used: Collection[int]) -> str:
    """Name the columns that are not `used` and hold numbers, times or flags, or return ""."""
    columns: dict[int, Counter[Cell]] = defaultdict(Counter)
    for row in body:
        for at, cell in enumerate(row.cells):  # in a workbook, also beyond the header's end
            if at not in used and cell != "":
                columns[at][cell] += 1
    names = [_name(header.cells, at) for at in sorted(columns) if _holds_values(columns[at])]
    if not names:
        return ""
    if len(names) == 1:
        left_out = f"the column {names[0]} was not used. If it holds"
    else:
        left_out = f"the columns {', '.join(names)} were not used. If one holds"
    return f"{left_out} a rule for the route, call it ready, due, service, demand or kind"


def _name(titles: Sequence[Cell], at: int) -> str:
    title = titles[at] if at < len(titles) else ""
    if title == "":
        return f"number {at + 1} (it has no header)"
    return repr(as_text(title)[:200])


def _holds_values(cells: Counter[Cell]) -> bool:
    """One bare number is enough. What could also be a note must fill half of the column."""
    filled = likely = 0
    for cell, count in cells.items():
        text = str(cell).lower()
        if text in _BLANKS:
            continue
        filled += count
        if len(text) > _LONGEST_VALUE:
            continue
        words = [word for word in _WORD.findall(text) if word not in _WORDS_OF_A_NUMBER]
        if not words and any(map(str.isdigit, text)):
            return True
        is_amount = len(words) <= 1 and _AMOUNT.match(text)  # "35 kg"
        is_time = len(words) <= 4 and _TIME.search(text)  # "no later than 9:00"
        is_flag = plain(text) in _FLAGS or (len(text) <= 2 and not text.isascii())  # "✓", "да"
        if is_amount or is_time or is_flag:
            likely += count
    return 2 * likely >= filled > 0
