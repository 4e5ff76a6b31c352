"""A list of stops as a problem. Its type follows from the columns."""

import math
import re
import reprlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import islice
from typing import Any, NamedTuple

from tspkit._base.errors import InputError
from tspkit.formats import _cells, _unused
from tspkit.formats._cells import Cell
from tspkit.formats._columns import MOST_COLUMNS, NO_HEADER, TIMES, Columns, plain
from tspkit.formats._earth import great_circles, kilometres_from_first, require_stated_speed
from tspkit.problems import CVRP, ETSPTW, TSP, TSPTW, Problem

MOST_STOPS = 200_000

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


class TableRow(NamedTuple):
    line: int
    cells: list[Any]


class _Place(NamedTuple):
    line: int
    name: str
    kind: str
    place: tuple[float, float]
    ready: float | None
    due: float | None
    service: float
    demand: float


def parse(
    rows: Iterable[TableRow], separator: str | None, decimal: str | None, given: Mapping[str, Any]
) -> tuple[type[Problem], dict[str, Any]]:
    """`given` has the fields that the caller sets, which can decide the type too.

    A workbook has no `separator`.
    """
    filled = list(islice((row for row in rows if set(row.cells) - {""}), MOST_STOPS + 2))
    if not filled:
        raise InputError(NO_HEADER)
    header, *body = filled
    with _at(header.line):
        if not 0 < len(body) <= MOST_STOPS or len(header.cells) > MOST_COLUMNS:
            most = f"{MOST_STOPS:,} stops, in at most {MOST_COLUMNS:,} columns"
            raise InputError(f"the table under this header must have 1 to {most}")
        table = _Table(header, body, separator, decimal)
    stops = _depot_first([table.stop(row) for row in body], "kind" in table.columns.index)
    places = [stop.place for stop in stops]
    fields: dict[str, Any] = {"coords": places, "clock": bool(table.clock_lines)}
    if table.columns.is_geographic:
        fields |= {"dist": great_circles(places), "coords": kilometres_from_first(places)}
    fields["notice"] = _unused.notice(header.cells, _unused_columns(body, table.columns))
    if any(stop.name for stop in stops):
        fields["names"] = [stop.name or str(vertex) for vertex, stop in enumerate(stops)]
    problem_type, rules = _type_and_rules(stops, given)
    if issubclass(problem_type, TSPTW):
        table.require_clear_timing(stops, given.get("speed"))
    return problem_type, fields | rules


def _unused_columns(body: list[TableRow], columns: Columns) -> dict[int, Counter[Cell]]:
    """In a workbook, they can also lie beyond the header's end."""
    used = set(columns.index.values())
    unused: dict[int, Counter[Cell]] = defaultdict(Counter)
    for row in body:
        for at, cell in enumerate(row.cells):
            if at not in used and cell != "":
                unused[at][cell] += 1
    return unused


@contextmanager
def _at(line: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None


class _Table:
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
            self._refuse_to_ignore(header.cells[at], [r.cells[at] for r in body if r.cells[at:]])

    def _refuse_to_ignore(self, title: Cell, cells: list[Cell]) -> None:
        """A column with an unknown name may plainly hold what the table otherwise lacks."""
        texts, fields = [str(cell)[:40] for cell in cells[:100] if cell], self.columns.index.keys()
        if texts and not fields & {"ready", "due"} and all(map(_HAS_CLOCK_TIMES.fullmatch, texts)):
            raise InputError(f"{title!r} holds times: make it a column ready or due, or remove it")
        kinds = {_KIND_OF.get(plain(text)) for text in texts}
        if "kind" not in fields and "depot" in kinds and len(kinds - {None}) > 1:
            raise InputError(f"{title!r} holds kinds of stops: call it kind, or remove it")

    def _cell(self, row: TableRow, field: str) -> Cell:
        at = self.columns.index.get(field, len(row.cells))
        return row.cells[at] if at < len(row.cells) else ""

    def stop(self, row: TableRow) -> _Place:
        with _at(row.line):
            if any(row.cells[self._width :]):
                raise InputError(
                    "there are more cells than columns: is a comma in a name or a number unquoted?"
                )
            first, second = ("lat", "lon") if self.columns.is_geographic else ("x", "y")
            place = self._coordinate(row, first), self._coordinate(row, second)
            ready, due, service, demand = (self._amount(row, field) for field in _AMOUNTS)
            if ready is not None and due is not None and ready > due:
                ends = " to ".join(_as_text(self._cell(row, end)) for end in ("ready", "due"))
                raise InputError(f"the window from {ends} is reversed")
            kind = _as_text(self._cell(row, "kind"))
            if kind and plain(kind) not in _KIND_OF:
                raise InputError(
                    f"kind {reprlib.repr(kind)} is none of {', '.join(_KINDS)}: "
                    f"correct it, or rename the column"
                )
            if (name := _as_text(self._cell(row, "name"))).lower().strip(":") in _SUMS:
                raise InputError(
                    f"{name!r} looks like a row of sums: remove it, or rename the stop"
                )
        kind = _KIND_OF.get(plain(kind), "customer")
        return _Place(row.line, name, kind, place, ready, due, service or 0, demand or 0)

    def _coordinate(self, row: TableRow, field: str) -> float:
        if (cell := self._cell(row, field)) == "":
            raise InputError(f"the coordinate {field} is missing")
        if (most := {"lat": 90, "lon": 180}.get(field)) is None:
            return self._number(field, cell, self._mark)
        degrees = self._number(
            field, cell.removesuffix("°") if isinstance(cell, str) else cell, _cells.ALWAYS_DECIMAL
        )
        if abs(degrees) > most:
            raise InputError(f"{field} must be from -{most} to {most} degrees, not {degrees:g}")
        return degrees

    def _amount(self, row: TableRow, field: str) -> float | None:
        if (cell := self._cell(row, field)) in ("", "-", "–", "—"):
            return None
        is_window = field in ("ready", "due")
        if field != "demand" and (minutes := _cells.clock_minutes(cell)) is not None:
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
        if (value := self._number(field, cell, self._mark)) < 0:
            raise InputError(f"{field}: {value:g} is negative")
        if value and field in self.columns.not_in_minutes:
            raise InputError(f"{field} must be in minutes or clock times, unlike its header")
        if is_window and value > 0:
            self._number_lines.append(row.line)
        return value

    def _number(self, field: str, cell: Cell, mark: _cells.Mark) -> float:
        try:
            return _cells.number(cell, mark)
        except InputError as error:
            raise InputError(f"{field}: {error}") from None

    def require_clear_timing(self, stops: list[_Place], speed: Any) -> None:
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


def _as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell


def _depot_first(stops: list[_Place], has_kinds: bool) -> list[_Place]:
    depots = [stop for stop in stops if stop.kind == "depot"] if has_kinds else stops[:1]
    if not depots:
        raise InputError(f"line {stops[0].line}: no row has the kind depot")
    if len(depots) > 1:
        raise InputError(f"line {depots[1].line}: a second depot, after line {depots[0].line}")
    return [depots[0], *(stop for stop in stops if stop is not depots[0])]


def _type_and_rules(
    stops: list[_Place], given: Mapping[str, Any]
) -> tuple[type[Problem], dict[str, Any]]:
    stations = [vertex for vertex, stop in enumerate(stops) if stop.kind == "station"]
    timed = [
        stop for stop in stops if stop.ready is not None or stop.due is not None or stop.service
    ]
    loaded = [stop for stop in stops if stop.demand]
    if loaded or "capacity" in given:
        if other := timed + [stops[vertex] for vertex in stations]:
            cause = "demands together with times or stations are not supported"
            raise InputError(f"line {other[0].line}: {cause}")
        if unusable := sorted(given.keys() & {"speed", "battery", "recharge_time"}):
            raise InputError(f"a table with demands takes no {unusable[0]}")
        if stops[0].demand:
            raise InputError(f"line {stops[0].line}: the depot cannot have a demand")
        if "capacity" not in given:
            raise InputError(f"line {loaded[0].line}: with demands, give the vehicle's capacity=")
        return CVRP, {"demands": [stop.demand for stop in stops]}
    if not (timed or stations or given.keys() & {"battery", "speed", "windows"}):
        return TSP, {}
    windows = [(stop.ready or 0, math.inf if stop.due is None else stop.due) for stop in stops]
    rules = {"windows": windows, "service": [stop.service for stop in stops]}
    if not stations and "battery" not in given:
        return TSPTW, rules
    for vertex in stations:
        if windows[vertex][0] > windows[0][0] or windows[vertex][1] < windows[0][1]:
            raise InputError(f"line {stops[vertex].line}: a station's own hours are not supported")
    if "battery" not in given:
        raise InputError(f"line {stops[stations[0]].line}: with stations, give the battery=")
    return ETSPTW, rules | {"stations": [0, *stations]}
