"""A sheet of cells, whatever it came from, and what the caller of `read` has said about it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from types import MappingProxyType
from typing import Any, NamedTuple

from tspkit._base.errors import InputError
from tspkit.problems import Doubt

MOST_STOPS = 200_000
MOST_COLUMNS = 1000
MOST_FOR_A_WIDE_TABLE = 3500  # of rows and of columns, which only a matrix needs
MOST_ROWS_ABOVE = 100

Cell = str | float


class TableRow(NamedTuple):
    line: int
    cells: Sequence[Cell]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


class Sheet(NamedTuple):
    rows: list[TableRow]  # the filled ones
    separator: str | None = None  # of a text, in which a cell can slip into the next column
    name: str = ""
    doubts: Sequence[Doubt] = ()


class Wishes(NamedTuple):
    columns: Mapping[str, str | None] = MappingProxyType({})
    decimal: str | None = None
    depot: str | None = None
    given: Mapping[str, Any] = MappingProxyType({})  # the fields that the caller sets


def filled(rows: Iterator[TableRow]) -> list[TableRow]:
    """Return the rows that hold anything, and refuse too many before they are all in memory."""
    kept: list[TableRow] = []
    width = 0
    for row in rows:
        if row.cells.count("") < len(row.cells):
            kept.append(row)
            width = max(width, len(row.cells))
        most = MOST_STOPS if width <= MOST_COLUMNS else MOST_FOR_A_WIDE_TABLE
        if len(kept) > most + MOST_ROWS_ABOVE or width > MOST_FOR_A_WIDE_TABLE:
            raise InputError(f"line {row.line}: {too_large()}")
    return kept


def too_large() -> str:
    return (
        f"a table must have 1 to {MOST_STOPS:,} stops or roads in at most {MOST_COLUMNS:,} "
        f"columns, or be a matrix of at most {MOST_FOR_A_WIDE_TABLE:,} columns"
    )


@contextmanager
def at_line(line: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None
