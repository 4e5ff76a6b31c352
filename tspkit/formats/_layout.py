"""Find the header of a sheet, and give one to a sheet of bare numbers."""

from collections.abc import Sequence

from tspkit._base.errors import InputError
from tspkit.formats._cells import as_text, is_number, pair
from tspkit.formats._columns import Columns, are_consecutive
from tspkit.formats._sheet import MOST_ROWS_ABOVE, Cell, Sheet, TableRow, Wishes
from tspkit.problems import NO_ROAD, Doubt

SAMPLE = 30  # of rows, by which a header is judged


def is_header(rows: Sequence[TableRow], wishes: Wishes) -> bool:
    """Say whether the first row heads places or roads. A bare matrix also looks so, and is none."""
    header, *body = rows
    if _is_bare(rows) or not any(header.cells):
        return False
    try:
        columns = Columns(header, body, wishes)
    except InputError:
        return True  # its fault is told when the whole table is read
    is_one_pair = len(set(header.cells) - {""}) == 1  # so is a title above a column of pairs
    if is_one_pair and any(
        set(row.cells) - {""} and not pair(row.at(next(iter(columns.index.values()), 0)))
        for row in body
    ):
        return False
    return columns.has_points or columns.has_roads


def headed(sheet: Sheet, wishes: Wishes) -> tuple[Sheet, bool]:
    """Return the sheet from its header on, and whether that header is its own."""
    rows = sheet.rows
    for at in range(min(len(rows), MOST_ROWS_ABOVE)):
        if is_header(rows[at : at + 1 + SAMPLE], wishes):
            sheet = sheet._replace(doubts=[*sheet.doubts, *left_above(rows[:at], rows[at])])
            # Merged cells repeat a header in the row below, which has the finer words.
            is_repeated = rows[at + 1 :] and set(rows[at].cells) & set(rows[at + 1].cells) - {""}
            is_finer = is_repeated and not any(map(is_number, rows[at + 1].cells))
            at += 1 if is_finer and is_header(rows[at + 1 : at + 2 + SAMPLE], wishes) else 0
            return _with_row_labels(sheet._replace(rows=rows[at:])), True
    wide = (at for at, row in enumerate(rows[:MOST_ROWS_ABOVE]) if _is_no_title(row))
    sheet = sheet._replace(rows=rows[next(wide, 0) :])
    if sheet.rows and _is_bare(sheet.rows[: 1 + SAMPLE]):
        return _with_a_header(sheet), False
    return _with_row_labels(sheet), True


def left_above(above: list[TableRow], header: TableRow) -> list[Doubt]:
    """A row as wide as the header is more likely part of the table than its title."""
    *widths, width = (len(set(row.cells) - {""}) for row in [*above, header])
    if max(widths, default=0) < max(width, 3):
        return []
    finding = f"line {header.line} was taken for the header, and all above it was left out"
    return [Doubt(finding, "If that is right, delete those lines")]


def _is_no_title(row: TableRow) -> bool:
    return len(set(row.cells) - {""}) > 1 or all(
        _is_entry(cell) or pair(cell) for cell in row.cells
    )


def _is_entry(cell: Cell) -> bool:
    return is_number(cell) or as_text(cell).lower() in NO_ROAD


def _is_void(cell: Cell) -> bool:
    return as_text(cell).lower() in NO_ROAD or not as_text(cell).strip("0.,")


def _is_bare(rows: Sequence[TableRow]) -> bool:
    """Say whether the first row is data already: numbers, perhaps after one or two names."""
    first = rows[0].cells
    values = first[
        next((at for at, cell in enumerate(first[:3]) if _is_entry(cell) or pair(cell)), 3) :
    ]
    if not any(is_number(cell) or pair(cell) for cell in values) or not all(
        _is_entry(cell) or pair(cell) for cell in values
    ):
        return False
    if len(rows) < 2 or is_number(first[0]):
        return True
    # Numbers can label a matrix too. Then they head its rows as well, under a corner of its own.
    labels = [row.at(0) for row in rows[1:]]
    if not set(map(as_text, labels)) <= set(map(as_text, first[1:])):
        return True
    return as_text(first[0]) == as_text(rows[1].at(1)) and not are_consecutive(labels)


def _with_row_labels(sheet: Sheet) -> Sheet:
    """A matrix may have its names only on top."""
    if len(sheet.rows) < 4:
        return sheet
    header, *body = sheet.rows
    titles = list(map(as_text, header.cells))
    has_coordinates = {"x", "y"} <= {title.lower() for title in titles} or any(
        "lat" in title.lower()[:3] for title in titles
    )
    are_letters = len(titles) > 3 and all(len(title) == 1 for title in titles)
    if len(titles) != len(body) or not all(titles) or (has_coordinates and not are_letters):
        return sheet
    if not all(_is_void(row.at(at)) for at, row in enumerate(body)):
        return sheet
    rows = [
        TableRow(row.line, [title, *row.cells])
        for title, row in zip(["name", *titles], sheet.rows, strict=True)
    ]
    return sheet._replace(rows=rows)


def _with_a_header(sheet: Sheet) -> Sheet:
    rows, doubts = _without_margins(sheet.rows), list(sheet.doubts)
    is_named = not all(_is_entry(row.at(0)) or pair(row.at(0)) for row in rows)
    skip = 1 if is_named else 0
    values = [list(row.cells[skip:]) for row in rows]
    width = max(map(len, values))
    if len(rows) == width + 1 > 3 and are_consecutive(values[0]):  # as pandas writes it
        rows, values = rows[1:], values[1:]
    matrix = squared(values)
    if matrix is not None and not (
        len(matrix) == 3 and are_consecutive([row[0] for row in matrix])
    ):
        names = [as_text(row.at(0)) for row in rows] if is_named else []
        if len(names) != len(matrix):
            names = list(map(str, range(len(matrix))))
        diagonal = [row[at] for at, row in enumerate(matrix)]
        if len(set(diagonal)) > 1 and not all(map(_is_void, diagonal)):
            advice = "If they are stops, write a header such as x,y above them"
            doubts.append(
                Doubt("the rows were taken for a matrix, though its diagonal is not 0", advice)
            )
        lines = [row.line for row in [*rows, rows[-1]]]
        body = [
            TableRow(line, [name, *row])
            for line, name, row in zip(lines, names, matrix, strict=False)
        ]
        return sheet._replace(rows=[TableRow(rows[0].line, ["", *names]), *body], doubts=doubts)
    is_counted = width == 3 and not is_named and are_consecutive([row[0] for row in values])
    titles: list[Cell] = ["name"] * (is_named or is_counted)
    if width - is_counted == 2 and all(_is_entry(row[0]) for row in values if row):
        titles += ["x", "y"]
    elif width > 1:
        titles = []  # the ends of roads are found by their cells, and the rest needs columns=
    return sheet._replace(rows=[TableRow(rows[0].line, titles), *rows])


def _without_margins(rows: list[TableRow]) -> list[TableRow]:
    """Drop the empty columns to the left of a range of cells, and the empty cells to its right."""
    starts = [next(at for at, cell in enumerate(row.cells) if cell != "") for row in rows]
    ends = [1 + max(at for at, cell in enumerate(row.cells) if cell != "") for row in rows]
    is_triangle = len(set(ends)) > 1 and len(rows) > 2
    stop = None if is_triangle and max(ends) - min(starts) < len(rows) else max(ends)
    left = 0 if starts == list(range(1, len(rows) + 1)) else min(starts)
    return [
        TableRow(row.line, row.cells[left : stop or end])
        for row, end in zip(rows, ends, strict=True)
    ]


def squared(rows: list[list[Cell]]) -> list[list[Cell]] | None:
    """Return the rows of a matrix, whole or triangular, as a square. Return None for any other."""
    n, lengths = len(rows), [len(row) for row in rows]
    if n > 2 and lengths == list(range(1, n + 1)):  # the lower triangle
        rows = rows if all(_is_void(row[-1]) for row in rows) else [[], *rows]
    elif n > 2 and lengths == list(range(n, 0, -1)):  # the upper one, pushed to the left
        shift = 0 if all(_is_void(row[0]) for row in rows) else 1
        rows = [[""] * (at + shift) + row for at, row in enumerate(rows + [[]] * shift)]
    elif (
        n > 1
        and set(lengths) == {n + 1}
        and all(cell == "" for at, row in enumerate(rows) for cell in row[: at + 1])
    ):
        rows = [*rows, []]  # the upper one, whose last row is empty
    elif (
        max(lengths) != n
        or n < 2
        or (
            n == 2
            and not (
                min(lengths) == 2
                and _is_void(rows[0][0])
                and _is_void(rows[1][1])
                and rows[0][1] == rows[1][0]
            )
        )
    ):
        return None
    return [row + [""] * (len(rows) - len(row)) for row in rows]
