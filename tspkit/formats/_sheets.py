"""Sort the sheets of a file into stops, roads and the rest, and account for each."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._base.wording import quoted
from tspkit.formats import _cells, _roads, _slips, _unused
from tspkit.formats._columns import PAIRS, Columns
from tspkit.formats._layout import headed
from tspkit.formats._roads import Roads
from tspkit.formats._sheet import MOST_STOPS, Sheet, TableRow, Wishes, at_line, too_large
from tspkit.problems import Doubt, Reading

_NOT_NUMBERS = ("name", "kind", "depot", "station", "from", "to", "oneway", "window", *PAIRS)


class Table:
    """A sheet whose header has been understood."""

    def __init__(self, sheet: Sheet, wishes: Wishes) -> None:
        self.sheet, self.has_own_header = headed(sheet, wishes)
        self._header, *self.body = self.sheet.rows
        with at_line(self._header.line):
            self.columns = columns = Columns(self._header, self.body, wishes)
        numbers = [at for name, at in columns.index.items() if name not in _NOT_NUMBERS]
        cells = {row.at(at) for row in self.body for at in [*numbers, *columns.places.values()]}
        self.mark = (
            _cells.MARKS[wishes.decimal]
            if wishes.decimal
            else _cells.find_mark(cells, sheet.separator)
        )

    def prepare(self) -> list[Doubt]:
        """Refuse a table of the wrong size, and drop its sums. Return all that is doubtful."""
        if not 0 < len(self.body) <= MOST_STOPS:
            raise InputError(f"line {self._header.line}: {too_large()}")
        for row in self.body if self.sheet.separator and self.has_own_header else ():
            if any(row.cells[len(self._header.cells) :]):
                raise InputError(
                    f"line {row.line}: there are more cells than columns: "
                    "is a comma in a name or a number unquoted?"
                )
        sums: list[Doubt] = []
        if "from" not in self.columns.index:
            self.body, sums = _slips.without_sums(self.columns, self.body, self.mark)
        return [*self.sheet.doubts, *self.columns.doubts, *_unused.left_out(self.columns), *sums]

    def roads(self) -> list[Roads]:
        if self.columns.places:
            return [_roads.from_matrix(self.columns, self.body, self.mark, self.sheet.name)]
        return (
            _roads.from_list(self.columns, self.body, self.mark) if self.columns.has_roads else []
        )

    def meanings(self) -> dict[str, str | None]:
        columns = self.columns
        fields = {at: name for name, at in columns.index.items()}
        of_a_matrix = set(columns.places.values())
        shown = [at for at in range(len(columns.titles)) if at not in of_a_matrix]
        return {
            columns.titles[at]: fields.get(at)
            for at in shown
            if at in fields or self._header.at(at) != "" or columns.filled(at)
        }

    def account(self) -> str:
        columns, parts = self.columns, []
        for name, at in sorted(columns.index.items(), key=lambda item: item[1]):
            unit = "degrees" if "lat" in name or "lon" in name else columns.units[name]
            if name in ("ready", "due", "window", "service") and any(
                ":" in str(c) for c in columns.filled(at)[:50]
            ):
                unit = unit or ("h:mm" if name == "service" else "clock times")
            parts.append(
                f"{columns.titles[at]!r} as {name}{f' ({unit})' if unit and name != 'name' else ''}"
            )
        if columns.places:
            parts.append(f"{quoted(list(columns.places), 3)} as a matrix")
        where = f"Sheet {self.sheet.name!r}" if self.sheet.name else "Columns"
        dropped = [title for title, meaning in self.meanings().items() if meaning is None]
        rest = f" Left out: {quoted(dropped, 40)}." if dropped else ""
        where += "" if self.has_own_header else ", without a header"
        return f"{where}: {', '.join(parts)}.{rest}"


@dataclass
class Contents:
    stops: Table | None = None
    roads: list[Roads] = field(default_factory=list)
    reading: Reading = field(default_factory=Reading)


def sort(
    sheets: Sequence[Sheet], wishes: Wishes, reading: Reading, has_roads: bool = False
) -> Contents:
    """`reading` is filled in as far as it gets. With `has_roads`, the stops need no coordinates."""
    tables = [Table(sheet, wishes) for sheet in sheets if sheet.rows]
    if not tables:
        raise InputError("the file is empty")
    placed = [each for each in tables if each.columns.has_points or each.columns.has_roads]
    used = [each for each in placed if each.has_own_header] or placed
    if (has_roads or any(each.columns.has_roads for each in used)) and not any(
        each.columns.has_stops for each in used
    ):
        used += [
            each
            for each in tables
            if each not in used
            and (each.columns.has_stops or (has_roads and "name" in each.columns.index))
        ]
    for table in used or tables[:1]:
        reading.columns |= table.meanings()
    titles = {title.casefold(): title for table in used or tables for title in table.columns.titles}
    for title in wishes.columns:
        if title.strip().casefold() not in titles:
            validate.one_of("column", title, titles.values())
    if not used:
        raise InputError(_not_recognised(tables[0]))
    with_stops = [each for each in used if each.columns.has_stops or not each.columns.has_roads]
    if len(with_stops) > 1:
        raise InputError(
            f"the sheets {[each.sheet.name for each in with_stops]} each hold a table: "
            "hide the others, or choose one with sheet="
        )
    contents = Contents(next(iter(with_stops), None), reading=reading)
    for table in used:
        reading._doubts += table.prepare()
        reading.lines.append(table.account())
        contents.roads += table.roads()
    others = [each for each in tables if each not in used]
    if others:
        reading.lines.append(
            f"Sheets left out: {quoted([each.sheet.name for each in others], 40)}."
        )
    if suspects := [each.sheet.name for each in others if _holds_values(each.sheet.rows)]:
        reading._doubts.append(
            Doubt(
                f"the sheet {quoted(suspects)} was not used",
                "If it holds no rule, hide it, or choose one with sheet=",
            )
        )
    return contents


def _holds_values(rows: list[TableRow]) -> bool:
    return _unused.holds_values(Counter(cell for row in rows for cell in row.cells if cell != ""))


def _not_recognised(table: Table) -> str:
    titles = table.columns.titles
    if len(titles) < 2 or not any(
        _cells.is_number(cell) for row in table.body[:50] for cell in row.cells
    ):
        return (
            f"line {table.sheet.rows[0].line}: the format is not recognised. "
            "A table needs coordinates, a matrix or a list of roads, "
            "separated by commas, semicolons or tabs"
        )
    numeric = [
        title
        for at, title in enumerate(titles)
        if all(map(_cells.is_number, table.columns.filled(at)[:50]))
    ]
    wish = dict(zip(numeric[:2] if numeric[1:] else titles, ("x", "y"), strict=False))
    return (
        f"line {table.sheet.rows[0].line}: no row at the top names the columns x and y, "
        "or lat and lon, and this is no matrix "
        f"or list of roads. Say what {quoted(titles)} are, as in columns={wish}, or give dist="
    )
