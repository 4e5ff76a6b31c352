"""The rows of a CSV or TSV file, whatever separates its cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, product
from typing import NamedTuple

from tspkit._base.errors import InputError
from tspkit.formats._layout import SAMPLE, is_header, left_above
from tspkit.formats._sheet import MOST_ROWS_ABOVE, Sheet, TableRow, Wishes, filled

_LONGEST_LINE = 200_000
_DECLARED = re.compile(r'\s*"?sep=(.)"?[^\S\n]*\n', re.IGNORECASE)


class CsvLayout(NamedTuple):
    separator: str
    lines_above: int  # a title, which need not keep the rules of quoting
    has_header: bool = True


def find_layout(text: str, wishes: Wishes) -> CsvLayout:
    """Return the first line and the separator that make a header, or else the likeliest one."""
    lines = io.StringIO(text[: 3 * _LONGEST_LINE]).readlines(2 * _LONGEST_LINE)
    declared = _DECLARED.match(text[:100])
    separators = declared[1] if declared else ",;\t|"
    for above, separator in product(range(min(len(lines), MOST_ROWS_ABOVE)), separators):
        if separator in "".join(lines[above : above + 2]) or separator == separators[0] == ",":
            sample = _sample(lines[above:], separator, SAMPLE + 1)
            if (
                sample
                and sample[0].line == 0
                and is_header(sample, wishes)
                and _is_best(lines[above:], separator, separators)
            ):
                return CsvLayout(separator, above)
    # A comma may be decimal and a space part of a name, so these two come last.
    separator = max(
        separators if declared else "\t;|, ", key=lambda each: _split_lines(lines, each)
    )
    return CsvLayout(separator, declared[0].count("\n") if declared else 0, has_header=False)


def _sample(lines: list[str], separator: str, count: int) -> list[TableRow]:
    rows = []
    with suppress(csv.Error, ValueError):
        records = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        for number, cells in enumerate(islice(records, count)):
            if any(stripped := [cell.strip() for cell in cells]):
                rows.append(TableRow(number, stripped))
    return rows


def _split_lines(lines: list[str], separator: str) -> int:
    return sum(len(row.cells) > 1 for row in _sample(lines, separator, SAMPLE))


def _is_best(lines: list[str], separator: str, separators: str) -> bool:
    """A header of one cell stands only if no other separator splits the rows."""
    is_split = len(_sample(lines, separator, 1)[0].cells) > 1
    return is_split or not any(_split_lines(lines[:1], other) for other in separators)


def sheet(text: str, layout: CsvLayout) -> Sheet:
    rows = filled(_rows(text, layout))
    lines = list(islice(io.StringIO(text), layout.lines_above))
    above = _sample(lines, layout.separator, len(lines))
    return Sheet(rows, layout.separator, doubts=left_above(above, rows[0]) if rows else ())


def _rows(text: str, layout: CsvLayout) -> Iterator[TableRow]:
    lines = _unpadded(islice(io.StringIO(text), layout.lines_above, None), layout)
    line = layout.lines_above + 1
    widths = []
    try:
        reader = csv.reader(lines, delimiter=layout.separator, skipinitialspace=True, strict=True)
        for cells in reader:
            if any(cells):
                widths.append(len(cells))
                yield TableRow(line, [cell.strip() for cell in cells])
            line = layout.lines_above + reader.line_num + 1
    except InputError:
        raise
    except (csv.Error, ValueError) as error:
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
        yield line.strip() if layout.separator == " " else padding.sub('"', line)
