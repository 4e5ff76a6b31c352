"""Tell a column of notes from one that may hold a rule, which must not be left out in silence."""

import re
from collections import Counter
from difflib import get_close_matches

from tspkit._base.wording import quoted
from tspkit.formats._cells import flag, is_number, is_time, window_ends
from tspkit.formats._columns import Columns
from tspkit.formats._headers import header_of, plain, spellings, words_of
from tspkit.formats._sheet import Cell
from tspkit.problems import Doubt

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


def left_out(columns: Columns) -> list[Doubt]:
    """Name the unused columns that hold numbers, times or flags."""
    suspects = [
        at
        for at in columns.unused
        if not columns.counts_rows(at) and holds_values(Counter(columns.filled(at)))
    ]
    if not suspects:
        return []
    titles = [columns.titles[at] for at in suspects]
    wish: dict[str, str | None] = {}
    for at in suspects[:6]:
        wish[columns.titles[at]] = _likeliest(columns, at, taken={*columns.index, *wish.values()})
    finding = (
        f"the column {quoted(titles)} was not used"
        if len(titles) == 1
        else f"the columns {quoted(titles)} were not used"
    )
    return [Doubt(finding, f"Give each a field, or None if it holds no rule, as in columns={wish}")]


def _likeliest(columns: Columns, at: int, taken: set[str | None]) -> str | None:
    """Guess a field for the advice: from a word of the header, a misspelling, or the cells."""
    free = [field for field in ("due", "ready", "service", "demand") if field not in taken]
    if "from" in taken:
        return None
    words = spellings(set(free))
    for word in words_of(columns.titles[at]):
        close = get_close_matches(word, words, n=1, cutoff=0.8)
        close += [each for each in words if sorted(each) == sorted(word)]  # as in "deu"
        if close:
            return words[close[0]]
    cells = columns.filled(at)[:100]
    if all(flag(cell) is not None for cell in cells):
        return "station"
    if 2 * sum(bool(window_ends(cell)) for cell in cells) > len(cells):
        return None if taken & {"window", "ready", "due"} else "window"
    if all(map(is_number, cells)):
        return (
            header_of(columns.titles[at]).field
            if header_of(columns.titles[at]).field in free
            else next(iter(free), None)
        )
    return next((field for field in free if field != "demand" and all(map(is_time, cells))), None)


def holds_values(cells: Counter[Cell]) -> bool:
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
        is_a_time = len(words) <= 4 and _TIME.search(text)  # "no later than 9:00"
        is_flag = plain(text) in _FLAGS or (len(text) <= 2 and not text.isascii())  # "✓", "да"
        if is_amount or is_a_time or is_flag:
            likely += count
    return 2 * likely >= filled > 0
