"""Read each row of a table as a place, and refuse what could be misunderstood."""

import math
import re
import reprlib
from typing import NamedTuple

from tspkit._base.errors import InputError
from tspkit.formats import _cells
from tspkit.formats._cells import BLANKS, as_text
from tspkit.formats._columns import KIND_OF, PAIRS, Columns
from tspkit.formats._headers import TIMES, plain
from tspkit.formats._roads import MINUTES_IN
from tspkit.formats._sheet import Cell, TableRow, at_line

_HAS_A_DATE = re.compile(r"\d{1,4}[-/]\d\d?[-/]\d{1,4}")
_MINUTES_A_DAY = 24 * 60


class Place(NamedTuple):
    line: int
    name: str
    kind: str
    point: tuple[float, ...]  # empty, beside a matrix
    ready: float | None
    due: float | None
    service: float
    demand: float


class PlaceReader:
    """Reads the rows under one header, and notes how their windows are written.

    With `needs_minutes` times become minutes. Or else one unit that all of them share is kept.
    """

    def __init__(
        self, columns: Columns, body: list[TableRow], mark: _cells.DecimalMark, needs_minutes: bool
    ) -> None:
        self.columns, self._mark = columns, mark
        self.clock_lines: list[int] = []
        self.number_lines: list[int] = []
        self.has_leading_zeros = False
        timed = [field for field in (*TIMES, "window") if field in columns.index]
        cells = {cell for field in timed for cell in columns.filled(columns.index[field])}
        units = {columns.units[field] for field in timed}
        is_kept = (
            units in ({"s"}, {"h"})
            and not needs_minutes
            and not any(":" in as_text(cell) for cell in cells)
        )
        self.time_unit = units.pop() if is_kept else "min"
        self._first_day = min(
            (day[0] for cell in cells if (day := _cells.dated(cell))), default=None
        )

    def _cell(self, row: TableRow, field: str) -> Cell:
        index = self.columns.index
        if field in index:
            return row.at(index[field])
        if field in ("ready", "due") and "window" in index:
            if (ends := _cells.window_ends(row.at(index["window"]))) is None:
                raise InputError(
                    f"{reprlib.repr(row.at(index['window']))} is no window such as 8:00-12:00"
                )
            return ends[field == "due"]
        for both in index.keys() & PAIRS:
            if field in both.split():
                return (_cells.pair(row.at(index[both])) or ("", ""))[both.split().index(field)]
        return ""

    def place(self, row: TableRow) -> Place:
        with at_line(row.line):
            axes = ("lat", "lon") if self.columns.is_geographic else ("x", "y")
            point = tuple(self._coordinate(row, axis) for axis in axes if self.columns.has_points)
            ready, due, service = (self._time(row, field) for field in TIMES)
            if ready is not None and due is not None and ready > due:
                ends = " to ".join(as_text(self._cell(row, end)) for end in ("ready", "due"))
                advice = (
                    ": past midnight, write 26:00 for 2:00"
                    if self.clock_lines[-1:] == [row.line]
                    else ""
                )
                raise InputError(f"the window from {ends} is reversed{advice}")
            cell = self._cell(row, "demand")
            demand = 0 if cell in BLANKS else self._amount("demand", cell)
            name = as_text(self._cell(row, "name"))
            return Place(row.line, name, self._kind(row), point, ready, due, service or 0, demand)

    def _kind(self, row: TableRow) -> str:
        for kind in "depot", "station":
            if (is_one := _cells.flag(cell := self._cell(row, kind))) is None:
                raise InputError(f"{kind}: {reprlib.repr(cell)} is neither yes nor no")
            if is_one:
                return kind
        kind = as_text(self._cell(row, "kind"))
        if kind and plain(kind) not in KIND_OF:
            title = self.columns.titles[self.columns.index["kind"]]
            raise InputError(
                f"kind {reprlib.repr(kind)} is none of depot, customer, station: "
                f"correct it, or leave the column out with columns={ {title: None} }"
            )
        return KIND_OF.get(plain(kind), "customer")

    def _coordinate(self, row: TableRow, field: str) -> float:
        cell = self._cell(row, field)
        if cell == "":
            raise InputError(f"the coordinate {field} is missing")
        if field in ("x", "y"):
            return self._number(
                field, cell, self._mark if field in self.columns.index else _cells.ALWAYS_DECIMAL
            )
        if isinstance(cell, str):
            cell = cell.removesuffix("°")
        degrees = self._number(field, cell, _cells.ALWAYS_DECIMAL)
        most = 90 if field == "lat" else 180
        if abs(degrees) > most:
            raise InputError(f"{field} must be from -{most} to {most} degrees, not {degrees:g}")
        return degrees

    def _time(self, row: TableRow, field: str) -> float | None:
        cell, is_window = self._cell(row, field), field != "service"
        if cell in BLANKS:
            return None
        unit = self.columns.units.get(field, self.columns.units.get("window", ""))
        if (minutes := self._clock_time(field, cell, unit)) is not None:
            if field == "due" and minutes == 0:
                raise InputError(f"due: {cell} is the start of the day: write 24:00 for its end")
            self.clock_lines += [row.line] if is_window else []
            return minutes
        if is_window and _HAS_A_DATE.match(str(cell)):
            raise InputError(
                f"{field}: {reprlib.repr(cell)} has a date: write it as 2026-03-04 08:30, "
                "without a time zone"
            )
        if field == "due" and str(cell).lower() in ("inf", "infinity", "∞"):
            return math.inf
        if field == "service" and isinstance(cell, str):
            cell = re.sub(r" ?m(in|ins|inutes|inutos)?\.?$", "", cell, flags=re.IGNORECASE)
        value = self._amount(field, cell)
        if value and unit not in MINUTES_IN:
            raise InputError(
                f"{field} must be in s, min, h, hhmm or clock times, unlike its header"
            )
        if is_window and value > 0:
            self.number_lines.append(row.line)
            self.has_leading_zeros |= bool(re.fullmatch(r"0\d{3}", as_text(cell)))
        return value if unit == self.time_unit else value * MINUTES_IN.get(unit, 1)

    def _clock_time(self, field: str, cell: Cell, unit: str) -> float | None:
        text = as_text(cell)
        if unit in ("hhmm", "hhmmss") and text.isdigit() and text.isascii():
            digits = text.zfill(len(unit))
            if (
                minutes := _cells.clock_minutes(re.sub(r"(?<=\d)(?=(\d\d)+$)", ":", digits))
            ) is None:
                raise InputError(f"{field}: {reprlib.repr(cell)} is no time in the form {unit}")
            return minutes
        if field != "service" and self._first_day and (moment := _cells.dated(cell)):
            days, minutes = (moment[0] - self._first_day).days, _cells.clock_minutes(moment[1])
            return None if minutes is None else days * _MINUTES_A_DAY + minutes
        minutes = _cells.clock_minutes(cell)
        is_shifted = (
            unit == "mm:ss"
            and minutes is not None
            and minutes == int(minutes)
            and not text.startswith("00:00:")
        )
        return (
            minutes / 60
            if minutes and is_shifted and not re.fullmatch(r"0?0:\d\d:00", text)
            else minutes
        )

    def _amount(self, field: str, cell: Cell) -> float:
        if (value := self._number(field, cell, self._mark)) < 0:
            raise InputError(f"{field}: {value:g} is negative")
        return value

    def _number(self, field: str, cell: Cell, mark: _cells.DecimalMark) -> float:
        try:
            return _cells.number(cell, mark)
        except InputError as error:
            is_formula = as_text(cell).startswith("=")
            advice = (
                ". It is a formula that was never calculated: open the file in a spreadsheet, "
                "and save it"
                if is_formula
                else ""
            )
            raise InputError(f"{field}: {error}{advice}") from None
