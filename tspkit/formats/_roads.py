"""The lengths or the times of roads: from a matrix, a list of roads, or an OSRM table."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from tspkit._base import validate
from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError
from tspkit._base.wording import counted, quoted
from tspkit.formats import _cells
from tspkit.formats._cells import as_text
from tspkit.formats._columns import Columns, folded
from tspkit.formats._headers import header_of, unit_of, words_of
from tspkit.formats._json import without_gaps
from tspkit.formats._layout import squared
from tspkit.formats._matrix import require_matrix_size
from tspkit.formats._sheet import Cell, TableRow, at_line
from tspkit.problems import (
    NO_ROAD,
    Doubt,
    column_order,
    empty_half,
    label_text,
    matrix_slips,
    roads,
)

MINUTES_IN = {"": 1, "min": 1, "s": 1 / 60, "h": 60}
_TIME_WORDS = {"time", "times", "duration", "durations", "tempo", "tempos", "traveltime", "zeit"}


class Roads(NamedTuple):
    values: Floats
    names: Sequence[str] | None
    source: str  # for the account
    unit: str = ""
    is_time: bool = False
    doubts: Sequence[Doubt] = ()
    degrees: Floats | None = None  # where the places lie


def from_matrix(
    columns: Columns, body: list[TableRow], mark: _cells.DecimalMark, sheet_name: str
) -> Roads:
    corner = columns.index["name"]
    names = [label_text(row.at(corner)) for row in body]
    order = column_order(names, list(columns.places))
    places, first = list(columns.places.values()), min(columns.places.values())
    ragged = [list(row.cells[first:]) for row in body]
    is_pushed_left = [len(row) for row in ragged] == list(
        range(len(body), 0, -1)
    ) and places == list(range(first, first + len(body)))
    square = squared(ragged) if is_pushed_left else None
    values, lengths = np.zeros((len(body), len(body))), _Lengths(mark)
    for i, row in enumerate(body):
        cells = [square[i][at] if square else row.at(places[at]) for at in order]
        cells[i] = 0.0  # whatever stands on the diagonal
        with at_line(row.line):
            values[i] = lengths.of(cells)
    source, doubts = "a matrix", []
    off_diagonal = ~np.eye(len(values), dtype=bool)
    if len(values) > 3 and empty_half(is_zero := (values == 0) & off_diagonal):
        values = np.where(is_zero, values.T, values)
        advice = "Leave that triangle blank to confirm it"
        doubts.append(
            Doubt("one triangle of the matrix is all zeros, and was filled from the other", advice)
        )
    if doubts or (len(values) > 1 and empty_half(np.isnan(values))):
        source = "half a matrix, with every road two-way"
    if _may_be_lengths(names) and header_of(columns.titles[corner]).field != "name":
        advice = "If they are lengths, write 0 in the corner. If not, write name there"
        doubts.append(Doubt("the numbers of the first row and column were taken for names", advice))
    words = [*words_of(columns.titles[corner]), *words_of(sheet_name)]
    units = [unit for unit in map(unit_of, words) if unit in ("km", "m", "mi", "min", "s", "h")]
    unit = "min" if lengths.has_clock else next(iter(units), "")
    is_time = unit in ("min", "s", "h") or bool(_TIME_WORDS & set(words))
    matrix = roads("the matrix", values)
    is_counted = names == list(map(str, range(len(names))))
    return Roads(
        matrix,
        None if is_counted else names,
        source,
        unit,
        is_time,
        [*doubts, *matrix_slips(matrix)],
    )


def _may_be_lengths(labels: list[str]) -> bool:
    """The first row of a bare symmetric matrix is like its first column, as labels are too."""
    if not all(re.fullmatch(r"\d{1,15}([.,]\d+)?", label) for label in labels):
        return False
    numbers = [float(label.replace(",", ".")) for label in labels]
    return numbers != sorted(numbers) and sorted(numbers)[-1] > len(numbers)


def from_list(columns: Columns, body: list[TableRow], mark: _cells.DecimalMark) -> list[Roads]:
    """Return the lengths and the times, or whichever the list has."""
    index, lengths = columns.index, _Lengths(mark)
    fields = [field for field in ("distance", "time") if field in index]
    place: dict[str, int] = {}
    listed: dict[tuple[int, int], list[float]] = {}
    is_one_way, repeats = {}, 0
    for row in body:
        with at_line(row.line):
            ends = [label_text(row.at(index[end])) for end in ("from", "to")]
            one_way = _cells.flag(row.at(index["oneway"])) if "oneway" in index else None
            if not all(ends) or (one_way is None and "oneway" in index):
                raise InputError("a road needs both its ends, and yes or no under oneway")
            a, b = (place.setdefault(end, len(place)) for end in ends)
            require_matrix_size(len(place))
            given = [
                math.inf if math.isnan(each) else each
                for each in lengths.of([row.at(index[field]) for field in fields])
            ]
        repeats += (a, b) in listed and listed[a, b] != given
        listed[a, b], is_one_way[a, b] = min(given, listed.get((a, b), given)), one_way
    single = [(a, b) for a, b in listed if (b, a) not in listed]
    twice = sum(a != b for a, b in listed) - len(single)
    are_two_way = 2 * len(single) > twice
    doubts = []
    if single and twice and "oneway" not in index:
        finding = (
            f"only some roads are listed in both directions, and the other {len(single):,} "
            f"were taken as {'two' if are_two_way else 'one'}-way"
        )
        doubts.append(Doubt(finding, "Add a column oneway, with yes or no"))
    if repeats:
        doubts.append(
            Doubt(f"{counted(repeats, 'row')} gave a road another length, and the least was taken")
        )
    for a, b in single:
        if is_one_way[a, b] is False or (is_one_way[a, b] is None and are_two_way):
            listed[b, a] = listed[a, b]
    names, spelt = list(place), Counter(map(folded, place))
    if alike := [name for name in names if spelt[folded(name)] > 1]:
        advice = "If they are one, spell them alike"
        doubts.append(Doubt(f"{quoted(alike)} were taken for different places", advice))
    is_counted = set(names) == set(map(str, range(len(names))))
    number = np.array([int(name) for name in names] if is_counted else range(len(names)))
    tails, heads = number[np.array(list(listed)).T]
    source = f"a list of {counted(len(body), 'road')}" + (
        ", each two-way" if not twice and "oneway" not in index else ""
    )
    found = []
    for at, field in enumerate(fields):
        values = np.full((len(names), len(names)), np.inf)
        values[tails, heads] = [each[at] for each in listed.values()]
        is_clock = any(_cells.clock_minutes(row.at(index[field])) is not None for row in body)
        unit = "min" if is_clock else columns.units[field]
        matrix = roads(field, values)
        slips = [*doubts, *matrix_slips(matrix)] if not at else []
        found.append(
            Roads(matrix, None if is_counted else names, source, unit, field == "time", slips)
        )
    return found


class _Lengths:
    """Reads the cells of roads. A blank is NaN, since it may stand for the way back."""

    def __init__(self, mark: _cells.DecimalMark) -> None:
        self._mark, self.has_clock = mark, False
        self._known: dict[Cell, float] = {}

    def of(self, cells: list[Cell]) -> list[float]:
        if len(self._known) > 10**5:
            self._known.clear()
        for cell in cells:
            if cell not in self._known:
                self._known[cell] = self._length(cell)
        return [self._known[cell] for cell in cells]

    def _length(self, cell: Cell) -> float:
        text = as_text(cell).lower()
        if text in NO_ROAD:
            return math.inf if text in ("inf", "infinity", "∞") else math.nan
        if ":" in text and (minutes := _cells.clock_minutes(cell)) is not None:
            self.has_clock = True
            return minutes
        if (value := _cells.number(cell, self._mark)) < 0:
            raise InputError(
                f"a road of {value:g} is negative: leave one that does not exist blank"
            )
        return value


def is_osrm(document: dict[str, Any]) -> bool:
    return "type" not in document and bool(document.keys() & {"durations", "distances", "code"})


def from_osrm(document: dict[str, Any]) -> list[Roads]:
    if document.get("code", "Ok") != "Ok" or not document.keys() & {"durations", "distances"}:
        raise InputError(f"this is no OSRM table: its code is {str(document.get('code'))[:40]!r}")
    try:
        sources, destinations = (document.get(side) or [] for side in ("sources", "destinations"))
        points = [[float(each["location"][1]), float(each["location"][0])] for each in sources]
        if (
            destinations
            and sources
            and [each["location"] for each in destinations]
            != [each["location"] for each in sources]
        ):
            raise InputError("the OSRM table must have the same sources and destinations")
        names = [each.get("name") for each in sources]  # of streets, which often repeat
        is_named = (
            names
            and all(isinstance(name, str) and name for name in names)
            and max(Counter(names).values()) == 1
        )
    except InputError:
        raise
    except (AttributeError, KeyError, IndexError, TypeError, ValueError, OverflowError):
        raise InputError("each source of an OSRM table needs a location") from None
    found: list[Roads] = []
    for key, unit in ("distances", "m"), ("durations", "s"):
        if key in document:
            rows = validate.items(key, document[key])
            require_matrix_size(len(rows))
            values = roads(key, without_gaps(rows))
            if (
                values.ndim != 2
                or len(
                    {
                        *values.shape,
                        len(points) or len(values),
                        *(len(each.values) for each in found),
                    }
                )
                > 1
            ):
                raise InputError(f"{key} must be a square table, with a row for each source")
            degrees = np.array(points) if points and (abs(np.array(points)) <= 180).all() else None
            source = "an OSRM table" + (f" of {', '.join(names[:3])}, …" if is_named else "")
            found.append(Roads(values, None, source, unit, key == "durations", degrees=degrees))
    return found
