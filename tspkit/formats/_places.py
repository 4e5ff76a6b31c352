"""Read each row of a table as a place, and refuse what could be misunderstood."""

import math
import re
import reprlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from tspkit._base.errors import InputError
from tspkit.formats import _cells
from tspkit.formats._cells import Cell, TableRow, as_text
from tspkit.formats._columns import MOST_COLUMNS, TIMES, Columns, plain
from tspkit.formats._earth import require_stated_speed

_KINDS = {
    "depot": "depot deposito garagem base",
    "customer": "customer client cliente",
    "station": "station charger chargingstation estacao estacaoderecarga posto postoderecarga "
    "eletroposto recarga carregador",
}
_KIND_OF = {word: kind for kind, words in _KINDS.items() for word in words.split()}
_AMOUNTS = (*TIMES, "demand")
_NUMERIC = ("x", "y", "lat", "lon", *_AMOUNTS)
_SUMS = ("total", "totals", "totais", "soma", "sum")
_HAS_A_DATE = re.compile(r"\d{1,4}[-/]\d\d?[-/]\d{1,4}")
_HAS_CLOCK_TIMES = re.compile(r"\d\d?[:h][0-5]\d(:00)?( ?(-|–|to|às|a) ?\d\d?[:h][0-5]\d)?")


class Place(NamedTuple):
    line: int
    name: str
    kind: str
    point: tuple[float, float]
    ready: float | None
    due: float | None
    service: float
    demand: float


@contextmanager
def at_line(line: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None


class PlaceReader:
    """Reads the rows under one header, and notes how their windows are written."""

    def __init__(
        self, header: TableRow, body: list[TableRow], separator: str | None, decimal: str | None
    ) -> None:
        self.columns = Columns(header.cells)
        # In a workbook, a cell cannot slip into the next column.
        self._width = len(header.cells) if separator else MOST_COLUMNS
        numbers = (self._cell(row, field) for row in body for field in _NUMERIC)
        self._mark = _cells.MARKS[decimal] if decimal else _cells.find_mark(numbers, separator)
        self.clock_lines: list[int] = []
        self._number_lines: list[int] = []
        for at in self.columns.unused:
            cells = [row.cells[at] for row in body if at < len(row.cells)]
            self._refuse_to_ignore(header.cells[at], cells)

    def _refuse_to_ignore(self, title: Cell, cells: list[Cell]) -> None:
        """A column with an unknown name may plainly hold what the table otherwise lacks."""
        texts = [str(cell)[:40] for cell in cells[:100] if cell]
        fields = self.columns.index.keys()
        if texts and not fields & {"ready", "due"} and all(map(_HAS_CLOCK_TIMES.fullmatch, texts)):
            raise InputError(f"{title!r} holds times: make it a column ready or due, or remove it")
        kinds = {_KIND_OF.get(plain(text)) for text in texts}
        if "kind" not in fields and "depot" in kinds and len(kinds - {None}) > 1:
            raise InputError(f"{title!r} holds kinds of stops: call it kind, or remove it")

    def _cell(self, row: TableRow, field: str) -> Cell:
        at = self.columns.index.get(field, len(row.cells))
        return row.cells[at] if at < len(row.cells) else ""

    def place(self, row: TableRow) -> Place:
        with at_line(row.line):
            if any(row.cells[self._width :]):
                raise InputError(
                    "there are more cells than columns: is a comma in a name or a number unquoted?"
                )
            first, second = ("lat", "lon") if self.columns.is_geographic else ("x", "y")
            point = self._coordinate(row, first), self._coordinate(row, second)
            ready, due, service, demand = (self._amount(row, field) for field in _AMOUNTS)
            if ready is not None and due is not None and ready > due:
                ends = " to ".join(as_text(self._cell(row, end)) for end in ("ready", "due"))
                raise InputError(f"the window from {ends} is reversed")
            kind = as_text(self._cell(row, "kind"))
            if kind and plain(kind) not in _KIND_OF:
                raise InputError(
                    f"kind {reprlib.repr(kind)} is none of {', '.join(_KINDS)}: "
                    f"correct it, or rename the column"
                )
            name = as_text(self._cell(row, "name"))
            if name.lower().strip(":") in _SUMS:
                raise InputError(
                    f"{name!r} looks like a row of sums: remove it, or rename the stop"
                )
        kind = _KIND_OF.get(plain(kind), "customer")
        return Place(row.line, name, kind, point, ready, due, service or 0, demand or 0)

    def _coordinate(self, row: TableRow, field: str) -> float:
        cell = self._cell(row, field)
        if cell == "":
            raise InputError(f"the coordinate {field} is missing")
        if field in ("x", "y"):
            return self._number(field, cell, self._mark)
        if isinstance(cell, str):
            cell = cell.removesuffix("°")
        degrees = self._number(field, cell, _cells.ALWAYS_DECIMAL)
        most = 90 if field == "lat" else 180
        if abs(degrees) > most:
            raise InputError(f"{field} must be from -{most} to {most} degrees, not {degrees:g}")
        return degrees

    def _amount(self, row: TableRow, field: str) -> float | None:
        cell = self._cell(row, field)
        if cell in ("", "-", "–", "—"):
            return None
        is_window = field in ("ready", "due")
        minutes = None if field == "demand" else _cells.clock_minutes(cell)
        if minutes is not None:
            if field == "due" and minutes == 0:
                raise InputError(f"due: {cell} is the start of the day: write 24:00 for its end")
            if is_window:
                self.clock_lines.append(row.line)
            return minutes
        if is_window and _HAS_A_DATE.match(str(cell)):
            raise InputError(
                f"{field}: {reprlib.repr(cell)} has a date: give the time of day alone"
            )
        if field == "due" and str(cell).lower() in ("inf", "infinity", "∞"):
            return math.inf
        if field == "service" and isinstance(cell, str):
            cell = re.sub(r" ?m(in|ins|inutes|inutos)?\.?$", "", cell, flags=re.IGNORECASE)
        value = self._number(field, cell, self._mark)
        if value < 0:
            raise InputError(f"{field}: {value:g} is negative")
        if value and field in self.columns.not_in_minutes:
            raise InputError(f"{field} must be in minutes or clock times, unlike its header")
        if is_window and value > 0:
            self._number_lines.append(row.line)
        return value

    def _number(self, field: str, cell: Cell, mark: _cells.DecimalMark) -> float:
        try:
            return _cells.number(cell, mark)
        except InputError as error:
            raise InputError(f"{field}: {error}") from None

    def require_clear_timing(self, stops: list[Place], speed: object) -> None:
        if self.clock_lines and self._number_lines:
            raise InputError(
                f"line {self._number_lines[0]}: this window has a plain number, but line "
                f"{self.clock_lines[0]} has a clock time: write both in the same way"
            )
        unit = self.columns.length_unit
        if self.columns.is_geographic or (unit == "km" and self.clock_lines):
            require_stated_speed(speed, is_clocked=bool(self.clock_lines))
        if isinstance(speed, str):  # in km/h, and so the table is in kilometres and minutes
            if unit not in ("", "km"):
                raise InputError(f"x and y are in {unit!r}: give the speed in that unit per minute")
            if self._number_lines and all(max(s.ready or 0, s.due or 0) <= 24 for s in stops):
                raise InputError(
                    f"line {self._number_lines[0]}: are the windows in hours, or in minutes? "
                    "Write them as clock times, such as 8:00"
                )
