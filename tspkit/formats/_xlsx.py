"""The sheets of an Excel workbook."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._base.text import require_size
from tspkit._base.wording import shortened
from tspkit.formats._sheet import MOST_FOR_A_WIDE_TABLE, Cell, Sheet, TableRow, filled, too_large
from tspkit.problems import Doubt

ZIP_MARK = b"PK\x03\x04"
_ROWS_OF_A_SHEET = 2**20
_MOST_MERGED = 10**7  # cells
# In the mode that saves memory, openpyxl tells nothing of these.
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell [^<>]*?ref=\"([A-Z]+\d+:[A-Z]+\d+)\"")
_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row (?=[^<>]*?\bhidden=\"(?:1|true)\")[^<>]*?\br=\"(\d+)\"")
_STILL_TO_CALCULATE = re.compile(rb"fullCalcOnLoad=\"(?:1|true)\"")


def sheets(content: bytes, chosen: str | None) -> tuple[list[Sheet], list[str]]:
    """Return the visible sheets or the chosen one, and the names of the others."""
    import openpyxl  # slow to import

    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        require_size(sum(member.file_size for member in archive.infolist()))
        parts = {
            name: archive.read(name)
            for name in ("xl/workbook.xml", "docProps/app.xml")
            if name in archive.namelist()
        }
        if b"purl.oclc.org/ooxml" in parts.get("xl/workbook.xml", b""):
            raise InputError(
                "this is a Strict Open XML workbook: save it as a plain Excel workbook"
            )
        is_stale = bool(_STILL_TO_CALCULATE.search(parts.get("xl/workbook.xml", b"")))
        has_an_engine = "xl/calcChain.xml" in archive.namelist() or b"Office/" in parts.get(
            "docProps/app.xml", b""
        )
        with warnings.catch_warnings(action="ignore"):  # about styles and other extras
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
                for data_only in (True, False)
            )
            with closing(values), closing(formulas):
                titles = [each.title for each in values.worksheets]
                names = [each.title for each in values.worksheets if each.sheet_state == "visible"]
                if chosen is not None:
                    names = [validate.one_of("sheet", chosen, titles)]
                read = []
                for name in names:
                    reader = _SheetReader(values[name], formulas[name], values.epoch)
                    xml = archive.read(values[name]._worksheet_path)
                    read.append(reader.sheet(xml, is_stale, has_an_engine))
                return read, [title for title in titles if title not in names]
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl has no error class of its own for damage
        raise InputError(
            "this is not an xlsx workbook, or it is damaged: export it as xlsx or CSV"
        ) from None


class _SheetReader:
    def __init__(self, values: Any, formulas: Any, epoch: datetime.datetime) -> None:
        self._values, self._formulas = values, formulas
        self._day_zero = (
            datetime.datetime(1904, 1, 1) if epoch.year == 1904 else datetime.datetime(1899, 12, 31)
        )
        self._zeros: list[tuple[list[Cell], int, str]] = []  # formulas for which 0 is stored
        self._has_results = False

    def sheet(self, xml: bytes, is_stale: bool, has_an_engine: bool) -> Sheet:
        rows, doubts = filled(self._rows()), []
        if not self._has_results and (is_stale or not has_an_engine):
            for cells, at, formula in self._zeros:  # a program wrote them, and the 0 is no result
                cells[at] = formula
        elif is_stale and self._zeros:
            advice = "Open the workbook in a spreadsheet, and save it"
            doubts.append(
                Doubt("some formulas are stored as 0, and may never have been calculated", advice)
            )
        _fill_merged(rows, xml)
        hidden = sorted(set(map(int, _HIDDEN_ROW.findall(xml))) & {row.line for row in rows})
        if hidden:
            lines = ", ".join(shortened(list(map(str, hidden)), 8))
            doubts.append(
                Doubt(
                    f"hidden rows were read too, in the lines {lines}", "Delete them, or show them"
                )
            )
        return Sheet(rows, None, self._values.title, doubts)

    def _rows(self) -> Iterator[TableRow]:
        for each in self._values, self._formulas:
            each.reset_dimensions()  # programs often state a wrong size
        for line, (shown, written) in enumerate(
            zip(self._values.rows, self._formulas.rows, strict=True), 1
        ):
            if line > _ROWS_OF_A_SHEET:
                raise InputError(f"line {line}: no sheet has that many rows")
            width = max(
                (at for at, cell in enumerate(written, 1) if cell.value is not None), default=0
            )
            if width > MOST_FOR_A_WIDE_TABLE:
                raise InputError(f"line {line}: {too_large()}")
            cells = [self._cell(cell.value) for cell in shown[:width]]
            for at, cell in enumerate(written[:width]):
                if cell.data_type != "f":
                    continue
                formula = str(getattr(cell.value, "text", cell.value))
                if shown[at].value is None and shown[at].data_type == "n":
                    cells[at] = formula  # never calculated, which must not pass for an empty cell
                elif cells[at] in (0, "00:00:00", "0:00:00"):
                    self._zeros.append((cells, at, formula))
                else:
                    self._has_results = True
            yield TableRow(line, cells)

    def _cell(self, value: object) -> Cell:
        if isinstance(value, datetime.datetime) and (value - self._day_zero).days < 60:
            value -= self._day_zero  # 24:00 or later
        return cell_of(value)


def cell_of(value: object) -> Cell:
    """Return a value of a workbook, a DataFrame or a JSON file as a number or a text."""
    if isinstance(value, datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        hours, minutes = divmod(minutes, 60)
        return f"{hours}:{minutes:02}:{seconds:02}"
    if isinstance(value, float) or (type(value) is int and abs(value) < 1e300):
        return float(value) if value == value else ""
    return "" if value is None else str(value).strip()


def _fill_merged(rows: list[TableRow], xml: bytes) -> None:
    """A merged cell holds for its whole range."""
    from openpyxl.utils import range_boundaries

    by_line, width, work = (
        {row.line: row for row in rows},
        max((len(row.cells) for row in rows), default=0),
        0,
    )
    for reference in _MERGED.findall(xml):
        left, top, right, bottom = range_boundaries(reference.decode())
        right = min(right, width)
        work += (bottom - top + 1) * max(1, right - left + 1)
        if work > _MOST_MERGED:
            raise InputError(f"more than {_MOST_MERGED:,} cells are merged")
        value = by_line[top].at(left - 1) if top in by_line else ""
        for line in range(top, bottom + 1) if value != "" else ():
            if line in by_line:
                cells = [*by_line[line].cells, *[""] * (right - len(by_line[line].cells))]
                cells[left - 1 : right] = [value] * (right - left + 1)
                by_line[line] = TableRow(line, cells)
    rows[:] = by_line.values()
