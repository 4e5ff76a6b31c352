"""The rows of an Excel workbook."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from itertools import dropwhile, islice
from typing import TYPE_CHECKING

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit.formats._cells import Cell, TableRow
from tspkit.formats._columns import MOST_COLUMNS, MOST_ROWS_ABOVE, NO_HEADER, is_header
from tspkit.formats._table import MOST_STOPS
from tspkit.formats._text import require_size

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet.worksheet import Worksheet

ZIP_MARK = b"PK\x03\x04"
_ROWS_OF_A_SHEET = 2**20


def rows(content: bytes, sheet: str | None) -> list[TableRow]:
    """Return the header and the rows under it, from the one sheet that has such a table."""
    import openpyxl  # slow to import

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            require_size(sum(member.file_size for member in archive.infolist()))
        with warnings.catch_warnings(action="ignore"):  # about styles and other extras
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
                for data_only in (True, False)
            )
            with closing(values), closing(formulas):
                name = _chosen_sheet(values, formulas, sheet)
                table = _sheet_rows(values[name], formulas[name])
                table = dropwhile(lambda row: not is_header(row.cells), table)
                return list(islice((row for row in table if row.cells), MOST_STOPS + 2))
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl has no error class of its own for damage
        raise InputError(
            "this is not an xlsx workbook, or it is damaged: export it as xlsx or CSV"
        ) from None


def _chosen_sheet(values: "Workbook", formulas: "Workbook", sheet: str | None) -> str:
    names = [each.title for each in values.worksheets if each.sheet_state == "visible"]
    if sheet is not None:
        names = [validate.one_of("sheet", sheet, [each.title for each in values.worksheets])]
    tops = {
        name: islice(_sheet_rows(values[name], formulas[name]), MOST_ROWS_ABOVE) for name in names
    }
    tables = [name for name, top in tops.items() if any(is_header(row.cells) for row in top)]
    if len(tables) > 1:
        raise InputError(
            f"the sheets {tables} each hold a table: hide the others, or choose one with sheet="
        )
    if not tables:
        raise InputError(NO_HEADER)
    return tables[0]


def _sheet_rows(values: "Worksheet", formulas: "Worksheet") -> Iterator[TableRow]:
    for each in values, formulas:
        each.reset_dimensions()  # programs often state a wrong size
    for line, (shown, written) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        if line > _ROWS_OF_A_SHEET:
            raise InputError(f"line {line}: no sheet has that many rows")
        if any(cell.value is not None for cell in written[MOST_COLUMNS:]):
            raise InputError(f"line {line}: a table has at most {MOST_COLUMNS:,} columns")
        cells = [_cell(*both) for both in islice(zip(shown, written, strict=True), MOST_COLUMNS)]
        yield TableRow(line, cells if any(cell != "" for cell in cells) else [])


def _cell(cell: "ReadOnlyCell", written: "ReadOnlyCell") -> Cell:
    value = cell.value
    if value is None:  # a formula that was never calculated must not pass for an empty cell
        return str(written.value) if written.data_type == "f" and cell.data_type == "n" else ""
    if isinstance(value, datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.datetime) and value.year == 1900:  # 24:00 or later
        value -= datetime.datetime(1899, 12, 31)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        hours, minutes = divmod(minutes, 60)
        return f"{hours}:{minutes:02}:{seconds:02}"
    return float(value) if type(value) in (int, float) else str(value).strip()
