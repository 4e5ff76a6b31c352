"""The rows of a CSV or TSV file, whatever separates its cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, product
from typing import NamedTuple

from tspkit._base.errors import InputError
from tspkit.formats._cells import TableRow
from tspkit.formats._columns import MOST_ROWS_ABOVE, is_header

_LONGEST_LINE = 200_000
_DECLARED = re.compile(r'\s*"?sep=(.)"?[^\S\n]*\n', re.IGNORECASE)


class CsvLayout(NamedTuple):
    separator: str
    lines_above: int  # a title, which need not keep the rules of quoting


def find_layout(text: str) -> CsvLayout | None:
    """Return the first line and the separator that make a header, if any do."""
    lines = io.StringIO(text[:_LONGEST_LINE]).readlines()
    declared = _DECLARED.match(text[:100])
    separators = declared[1] if declared else ",;\t|"
    for above, separator in product(range(min(len(lines), MOST_ROWS_ABOVE)), separators):
        with suppress(csv.Error, ValueError):
            record = islice(lines, above, above + MOST_ROWS_ABOVE)  # a cell may hold line breaks
            if is_header(next(csv.reader(record, delimiter=separator, skipinitialspace=True))):
                return CsvLayout(separator, above)
    return None


def rows(text: str, layout: CsvLayout) -> Iterator[TableRow]:
    """Yield the header, and the rows under it."""
    lines = _unpadded(islice(io.StringIO(text), layout.lines_above, None), layout)
    reader = csv.reader(lines, delimiter=layout.separator, skipinitialspace=True, strict=True)
    line = layout.lines_above + 1
    widths = []
    try:
        for cells in reader:
            if any(cells):
                widths.append(len(cells))
                yield TableRow(line, [cell.strip() for cell in cells])
            line = layout.lines_above + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: a quotation mark is out of place ({error})") from None
    only_the_last_is_short = len(set(widths[:-1])) == 1 and widths[-1] < widths[0]
    if len(widths) > 2 and only_the_last_is_short and not text.endswith("\n"):
        raise InputError(f"line {line - 1}: the file is cut short in the middle of a row")


def _unpadded(lines: Iterable[str], layout: CsvLayout) -> Iterator[str]:
    """Drop the spaces after a closing quotation mark, which the strict reader would refuse."""
    separator = re.escape(layout.separator)
    padding = re.compile(rf'(?<=[^"\s{separator}])" +(?={separator}|$)')
    for number, line in enumerate(lines, layout.lines_above + 1):
        if len(line) > _LONGEST_LINE:
            raise InputError(f"line {number}: it has more than {_LONGEST_LINE:,} characters")
        yield padding.sub('"', line)
