"""DataFrames and networkx graphs as plain tables. Neither library is imported for that."""

import math
from collections import Counter
from collections.abc import Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from tspkit._base import validate
from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError
from tspkit._base.wording import quoted
from tspkit.problems._reading import Doubt
from tspkit.problems._slips import empty_half

NO_ROAD = {
    "",
    "-",
    "–",
    "—",
    "x",
    "inf",
    "infinity",
    "∞",
    "nan",
    "na",
    "n/a",
    "#n/a",
    "null",
    "none",
}
_WEIGHTS = "weight", "distance", "dist", "length", "cost"


class Labelled(NamedTuple):
    values: Any
    names: list[str] | None = None
    coords: Any = None
    doubts: Sequence[Doubt] = ()


def is_frame(value: object) -> bool:
    return all(hasattr(value, name) for name in ("columns", "index", "to_numpy"))


def is_graph(value: object) -> bool:
    return all(hasattr(value, name) for name in ("nodes", "edges", "is_directed"))


def label_text(label: object) -> str:
    """So that 7, 7.0 and "7" are one label."""
    return f"{label:.15g}" if isinstance(label, float) else str(label).strip()


def roads(field: str, values: object) -> Floats:
    """Return a read-only matrix in which a road that does not exist is infinite."""
    try:
        given = np.asarray(values)
    except ValueError:
        raise InputError(f"{field} has rows of different lengths") from None
    if given.ndim != 2 or given.shape[0] != given.shape[1] or given.dtype.kind not in "iufOU":
        return validate.table(field, given, infinite=True)  # the caller refuses the shape
    matrix = given.astype(float) if given.dtype.kind in "iuf" else _numbers(field, values)
    diagonal = matrix.diagonal()
    np.fill_diagonal(
        matrix, np.where((diagonal >= 0) & (diagonal <= validate.LARGEST), diagonal, 0)
    )
    if (is_blank := np.isnan(matrix)).any():
        matrix = np.where(is_blank, matrix.T if empty_half(is_blank) else np.nan, matrix)
        matrix[np.isnan(matrix)] = np.inf
    return validate.table(field, matrix, infinite=True)


def _numbers(field: str, values: object) -> Floats:
    cells = np.array(values, dtype=object)
    matrix = np.zeros(cells.shape)
    for (i, j), cell in np.ndenumerate(cells):
        is_number = isinstance(cell, Real) and not isinstance(cell, bool)
        if cell is None or (is_number and cell != cell):
            matrix[i, j] = math.nan
        elif is_number and abs(cell) in (math.inf, min(abs(cell), validate.LARGEST)):
            matrix[i, j] = cell
        elif i != j:
            raise InputError(f"{field} must hold only numbers, none above {validate.LARGEST:g}")
    return matrix


def column_order(rows: Sequence[str], columns: Sequence[str], what: str = "column") -> list[int]:
    """Return where each label of the rows stands among the columns."""
    for labels in rows, columns:
        if twice := [label for label, count in Counter(labels).items() if count > 1]:
            raise InputError(f"the label {quoted(twice)} appears twice")
    place = {label: at for at, label in enumerate(columns)}
    lonely, spare = [row for row in rows if row not in place], sorted(set(columns) - set(rows))
    if lonely or spare:
        faults = [f"there is no {what} for {quoted(lonely)}"] if lonely else []
        faults += [f"there is no row for {quoted(spare)}"] if spare else []
        raise InputError(f"the labels do not match: {', and '.join(faults)}")
    return [place[row] for row in rows]


def labelled_matrix(field: str, given: Any) -> Labelled:
    if is_graph(given):
        return _from_graph(given)
    if not is_frame(given):
        return Labelled(given)
    cells = given.to_numpy(dtype=object, na_value=None)
    rows, columns = (list(map(label_text, labels)) for labels in (given.index, given.columns))
    if len(columns) == len(rows) + 1 and {label_text(each) for each in cells[:, 0]} & {*columns}:
        rows, columns, cells = list(map(label_text, cells[:, 0])), columns[1:], cells[:, 1:]
    if len(rows) != len(columns) and not set(rows) & set(columns):
        raise InputError(f"{field} is no square matrix: pass a table of stops to tspkit.read")
    counting, doubts = list(map(str, range(len(rows)))), []
    if set(rows) == set(columns) or (counting not in (rows, columns) and set(rows) & set(columns)):
        cells = cells[:, column_order(rows, columns)]
    elif counting not in (rows, columns):
        doubts.append(
            Doubt("no column has the label of a row, so they were matched by their order")
        )
    names = columns if rows == counting != columns and set(rows) != set(columns) else rows
    values = [list(map(_from_text, row)) for row in cells]
    return Labelled(values, None if names == counting else names, doubts=doubts)


def _from_text(cell: object) -> object:
    """One dash on the diagonal makes pandas keep a whole column as text."""
    if not isinstance(cell, str):
        return cell
    try:
        return None if cell.strip().lower() in NO_ROAD - {"inf"} else float(cell)
    except ValueError:
        return cell


def _from_graph(graph: Any) -> Labelled:
    nodes, edges = list(graph.nodes), list(graph.edges(data=True))
    is_counted = set(nodes) == set(range(len(nodes)))
    nodes = sorted(nodes) if is_counted else nodes
    numeric = sorted({str(k) for *_, data in edges for k in data if isinstance(data[k], Real)})
    known = [key for key in _WEIGHTS if key in numeric]
    if len(numeric) > 1 and not known:
        raise InputError(f"the edges have {quoted(numeric)}: call the length of a road weight")
    weight = next(iter(known or numeric), None)
    doubts = [] if weight else [Doubt("the edges have no weight, so each road has length 1")]
    if unused := [key for key in numeric if key != weight]:
        doubts.append(Doubt(f"the edges' {quoted(unused)} was not used, only {weight!r}"))
    place = {node: at for at, node in enumerate(nodes)}
    matrix = np.where(np.eye(len(nodes)), 0, np.inf)
    for a, b, data in edges:
        length = validate.number(
            f"{weight} of the edge {(a, b)}", data.get(weight) if weight else 1, most=math.inf
        )
        for i, j in [(a, b)] if graph.is_directed() else [(a, b), (b, a)]:
            matrix[place[i], place[j]] = min(matrix[place[i], place[j]], length)
    points = [graph.nodes[node].get("pos") for node in nodes]
    is_placed = all(point is not None and np.shape(point) == (2,) for point in points)
    names = None if is_counted else list(map(label_text, nodes))
    return Labelled(matrix, names, points if is_placed else None, doubts)


def labelled_points(given: Any) -> tuple[Labelled, bool]:
    """Return the points, and whether they are (latitude, longitude)."""
    if not is_frame(given):
        return Labelled(given), False
    titles = [str(title).strip().lower() for title in given.columns]
    short = [
        {"lng": "lon"}.get(title[:3], title[:3]) if title[:1] == "l" else title for title in titles
    ]
    is_named = all(isinstance(label, str) for label in given.index)
    values, names = given.to_numpy(dtype=object), list(given.index) if is_named else None
    if "name" in titles:
        names = list(map(label_text, values[:, titles.index("name")]))
    for pair in ("lat", "lon"), ("x", "y"):
        if set(pair) <= set(short) <= {*pair, "name"}:
            return Labelled(values[:, list(map(short.index, pair))].tolist(), names), "lat" in pair
    return Labelled(values.tolist(), names), False


def by_label(values: Any, names: Sequence[str] | None) -> Any:
    """Put the rows of a Series, a DataFrame or a dictionary in the order of the vertices."""
    if isinstance(values, dict):
        labels, rows = list(values), list(values.values())
    elif hasattr(values, "to_numpy") and hasattr(values, "index"):
        labels, rows = list(values.index), values.to_numpy().tolist()
    else:
        return values
    texts = list(map(label_text, labels))
    is_named = all(isinstance(label, str) for label in labels)
    if names and (set(names) == set(texts) or (is_named and set(names) & set(texts))):
        return [rows[at] for at in column_order(names, texts, "value")]
    return values
