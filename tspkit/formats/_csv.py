"""The rows of a CSV or TSV file, whatever separates its cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from tspkit._validate import InputError
from tspkit.formats._columns import MOST_COLUMNS, MOST_ROWS_ABOVE, is_header
from tspkit.formats._table import Row

_HEAD = 200_000  # characters, in which the header is sought
_DECLARED = re.compile(r'\s*"?sep=(.)"?[^\S\n]*\n', re.IGNORECASE)


def find_separator(text: str) -> str | None:
    """Return the separator with which one of the first lines is a header."""
    declared = _DECLARED.match(text[:100])
    for line in islice(text[:_HEAD].split("\n"), MOST_ROWS_ABOVE):
        for separator in declared[1] if declared else ",;\t|":
            if is_header(line.split(separator, MOST_COLUMNS)):
                return separator
    return None


def rows(text: str, separator: str) -> Iterator[Row]:
    """Yield the header, and the rows under it."""
    lines = io.StringIO(text)
    above, start = 0, 0
    # A title is skipped as plain text, since it need not keep the rules of quoting.
    while (title := lines.readline()) and not is_header(title.split(separator, MOST_COLUMNS)):
        above, start = above + 1, lines.tell()
    lines.seek(start)
    reader = csv.reader(
        _unpadded(lines, separator, above), delimiter=separator, skipinitialspace=True, strict=True
    )
    line, widths = above + 1, []
    try:
        for cells in reader:
            if any(cells):
                widths.append(len(cells))
                yield Row(line, [cell.strip() for cell in cells])
            line = above + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: a quotation mark is out of place ({error})") from None
    if (
        len(widths) > 2
        and len(set(widths[:-1])) == 1
        and widths[-1] < widths[0]
        and text[-1] != "\n"
    ):
        raise InputError(f"line {line - 1}: the file is cut short in the middle of a row")


def _unpadded(lines: Iterator[str], separator: str, above: int) -> Iterator[str]:
    """Drop the spaces after a closing quotation mark, which the strict reader would refuse."""
    padding = re.compile(rf'(?<=[^"\s{re.escape(separator)}])" +(?={re.escape(separator)}|$)')
    for number, line in enumerate(lines, above + 1):
        if len(line) > _HEAD:
            raise InputError(f"line {number}: it has more than {_HEAD:,} characters")
        yield padding.sub('"', line)
