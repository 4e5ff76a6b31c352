"""TSPLIB's TSP and ATSP files, CVRPLIB's, and the TSPTW files of LKH-3, which share that format.

The file's first vertex, 1 or 0, becomes vertex 0.
"""

import re
from typing import Any

import numpy as np

from tspkit._base import validate
from tspkit._base.arrays import Floats
from tspkit._base.errors import InputError
from tspkit.formats._distance_types import DISTANCE_TYPES, degrees
from tspkit.formats._matrix import MOST_FOR_A_MATRIX, matrix_of
from tspkit.formats._parsed import Parsed
from tspkit.formats._rows import Rows
from tspkit.problems import CVRP, TSP, TSPTW

_Found = dict[str, Any]  # for each keyword, its text, its number or its section's array

# Whether a layout fills the upper triangle row by row, and whether it includes the diagonal.
# A symmetric matrix's lower triangle by columns is its upper triangle by rows.
_TRIANGLES = {
    "UPPER_ROW": (True, False),
    "LOWER_COL": (True, False),
    "UPPER_DIAG_ROW": (True, True),
    "LOWER_DIAG_COL": (True, True),
    "LOWER_ROW": (False, False),
    "UPPER_COL": (False, False),
    "LOWER_DIAG_ROW": (False, True),
    "UPPER_DIAG_COL": (False, True),
}
_CHOICES = {
    "TYPE": ["TSP", "ATSP", "TSPTW", "CVRP", "ACVRP", "VRPTW", "CVRPTW"],
    "EDGE_WEIGHT_TYPE": ["EXPLICIT", *DISTANCE_TYPES],
    "EDGE_WEIGHT_FORMAT": ["FUNCTION", "FULL_MATRIX", *_TRIANGLES],
    "NODE_COORD_TYPE": ["TWOD_COORDS", "THREED_COORDS", "NO_COORDS"],
    "DISPLAY_DATA_TYPE": ["COORD_DISPLAY", "TWOD_DISPLAY", "NO_DISPLAY"],
}
_HEADER = ["NAME", "COMMENT", "DIMENSION", "SERVICE_TIME", "CAPACITY", "VEHICLES", *_CHOICES]
_TYPE_NEEDED = {
    "TIME_WINDOW_SECTION": "TSPTW",
    "SERVICE_TIME_SECTION": "TSPTW",
    "SERVICE_TIME": "TSPTW",
    "DEMAND_SECTION": "CVRP",
    "CAPACITY": "CVRP",
    "VEHICLES": "CVRP",
}
_ALSO_KNOWN_AS = {"ATSP": "TSP", "ACVRP": "CVRP", "CVRPTW": "VRPTW"}
# Only in these sets does the published optimum always use exactly the k vehicles of the name.
_NAME_WITH_FLEET = re.compile(r"[ABEFMP]-n\d+-k([1-9]\d{0,3})(\.vrp)?")


def recognises(rows: Rows) -> bool:
    return _split(rows.peek())[0] in _HEADER


def parse(rows: Rows, has_spare_points: bool = False) -> Parsed:
    found: _Found = {}
    while rows.peek():
        keyword, value = _split(rows.take_line())
        if keyword == "EOF":
            rows.require_end()
        elif keyword in found and keyword != "COMMENT":
            raise rows.error(f"{keyword} appears twice")
        elif keyword in _HEADER:
            found[keyword] = _header_value(rows, keyword, value)
        else:
            found[keyword] = _section(rows, keyword, found)
            while (
                has_spare_points
                and keyword == "NODE_COORD_SECTION"
                and rows.peek().lstrip()[:1].isdigit()
            ):
                rows.take_line()
    try:
        return _parsed(found)
    except InputError as error:  # what is missing shows only at the end
        raise rows.error(str(error)) from None


def _split(line: str) -> tuple[str, str]:
    """Return the keyword and the value. The colon between them is optional."""
    keyword, value = re.split(r"[\s:]+", line.strip() + " ", maxsplit=1)
    return keyword.upper(), value.strip()


def _header_value(rows: Rows, keyword: str, value: str) -> str | float:
    if keyword in _CHOICES:
        word = value.upper().split()[0] if value else ""  # a remark may follow
        if word not in _CHOICES[keyword]:
            supported = ", ".join(_CHOICES[keyword])
            raise rows.error(f"{keyword} {word[:40]!r} is not supported, only {supported}")
        return word
    if keyword in ("DIMENSION", "VEHICLES"):
        count = rows.number(value, keyword)
        if not count.is_integer() or not 1 <= count <= MOST_FOR_A_MATRIX:
            raise rows.error(f"{keyword} must be a whole number from 1 to {MOST_FOR_A_MATRIX:,}")
        return int(count)
    return rows.number(value, keyword) if keyword in ("SERVICE_TIME", "CAPACITY") else value


def _section(rows: Rows, keyword: str, found: _Found) -> Floats | None:
    def earlier(needed: str) -> Any:
        if needed not in found:
            raise rows.error(f"{needed} must come before {keyword}")
        return found[needed]

    match keyword:
        case "EDGE_WEIGHT_SECTION":
            return _matrix(rows, earlier("DIMENSION"), earlier("EDGE_WEIGHT_FORMAT"))
        case "NODE_COORD_SECTION":
            return _vertex_rows(rows, earlier("DIMENSION"), _axes(found), keyword, found)
        case "DISPLAY_DATA_SECTION" | "TIME_WINDOW_SECTION":
            return _vertex_rows(rows, earlier("DIMENSION"), 2, keyword, found)
        case "SERVICE_TIME_SECTION" | "DEMAND_SECTION":
            return _vertex_rows(rows, earlier("DIMENSION"), 1, keyword, found)[:, 0]
        case "DEPOT_SECTION":
            words = rows.take_line(keyword).partition("#")[0].split()
            if len(words) == 1 and rows.peek().lstrip()[:1] in tuple("-0123456789"):
                words += rows.take_line().partition("#")[0].split()
            depots = [rows.number(word, keyword, signed=True) for word in words[:3]]
            first = found.get("first vertex", 1)
            if depots not in ([first], [first, -1]):
                raise rows.error(f"DEPOT_SECTION must hold vertex {first} alone")
            return None
    if not keyword[:1].isalpha():
        raise rows.error(
            "expected a keyword: there may be more data than DIMENSION announces, "
            "as in Carrabs' files, which need pairs="
        )
    if keyword.startswith(("ENERGY", "STATIONS")):
        raise rows.error(
            f"{keyword[:40]} is not supported: this is an electric fleet, an E-VRPTW or an EVRP"
        )
    raise rows.error(f"{keyword[:40]} is not supported")


def _axes(found: _Found) -> int:
    if found.get("EDGE_WEIGHT_TYPE") in DISTANCE_TYPES:
        return DISTANCE_TYPES[found["EDGE_WEIGHT_TYPE"]][0]
    return 3 if found.get("NODE_COORD_TYPE") == "THREED_COORDS" else 2


def _vertex_rows(rows: Rows, n: int, width: int, section: str, found: _Found) -> Floats:
    """Read `id value ...` for every vertex, in any order."""
    table: dict[float, list[float]] = {}
    while len(table) < n:
        what = f"row {len(table) + 1} of {n} in {section}"
        vertex, *values = rows.take(1 + width, what, signed=section not in _TYPE_NEEDED)
        if (
            not vertex.is_integer()
            or not 0 <= vertex <= n
            or vertex in table
            or {0, n} <= {vertex, *table.keys() & {0, n}}
        ):
            raise rows.error(f"vertex {vertex:g} is repeated, or not one of 1 to {n}")
        if section == "TIME_WINDOW_SECTION":
            rows.require_window(*values)
        table[vertex] = values
    if found.setdefault("first vertex", int(min(table))) != min(table):
        raise rows.error(f"{section} counts from {min(table):g}, unlike the section before it")
    return validate.table(section, [table[v] for v in sorted(table)], least=-validate.LARGEST)


def _matrix(rows: Rows, n: int, layout: str) -> Floats:
    if layout == "FUNCTION":
        raise rows.error("EDGE_WEIGHT_FORMAT FUNCTION allows no EDGE_WEIGHT_SECTION")
    if layout == "FULL_MATRIX":
        return np.reshape(rows.take_stream(n * n, "EDGE_WEIGHT_SECTION"), (n, n))
    upper, diagonal = _TRIANGLES[layout]
    offset = 0 if diagonal else 1
    side = n - offset
    weights = rows.take_stream(side * (side + 1) // 2, "EDGE_WEIGHT_SECTION")
    i, j = np.triu_indices(n, offset) if upper else np.tril_indices(n, -offset)
    matrix = np.zeros((n, n))
    matrix[i, j] = matrix[j, i] = weights
    return matrix


def _parsed(found: _Found) -> Parsed:
    fields: dict[str, object] = {"dist": _distances(found), "coords": _map_coords(found)}
    rounding = "none"
    if found.get("EDGE_WEIGHT_TYPE") in DISTANCE_TYPES:
        rounding = DISTANCE_TYPES[found["EDGE_WEIGHT_TYPE"]][2]
    if found.get("NAME"):
        fields["name"] = found["NAME"]
    needs = {keyword: kind for keyword, kind in _TYPE_NEEDED.items() if keyword in found}
    implied = "VRPTW" if len(set(needs.values())) > 1 else next(iter(needs.values()), "TSP")
    kind = found.get("TYPE", implied)
    kind = (
        "VRPTW"
        if kind == "CVRP" and "TIME_WINDOW_SECTION" in found
        else _ALSO_KNOWN_AS.get(kind, kind)
    )
    for keyword, needed in needs.items():
        if kind not in (needed, "VRPTW"):
            raise InputError(f"{keyword} needs TYPE {needed}")
    if kind == "TSP":
        return Parsed(TSP, fields, rounding)
    if kind != "TSPTW":
        fields |= {
            "demands": _required(found, "DEMAND_SECTION"),
            "capacity": _required(found, "CAPACITY"),
        }
    if kind == "CVRP":
        named = _NAME_WITH_FLEET.fullmatch(found.get("NAME", ""))
        fields["vehicles"] = found.get("VEHICLES", int(named[1]) if named else None)
        return Parsed(CVRP, fields, rounding)
    if "SERVICE_TIME" in found and "SERVICE_TIME_SECTION" in found:
        raise InputError("SERVICE_TIME and SERVICE_TIME_SECTION are both given")
    at_customers = [0] + [found.get("SERVICE_TIME", 0)] * (found["DIMENSION"] - 1)
    fields |= {
        "windows": _required(found, "TIME_WINDOW_SECTION"),
        "service": found.get("SERVICE_TIME_SECTION", at_customers),
    }
    if kind == "VRPTW":  # in these sets, the fleet is a limit
        return Parsed(CVRP, fields | {"max_vehicles": found.get("VEHICLES")}, rounding)
    return Parsed(TSPTW, fields, rounding)


def _distances(found: _Found) -> Floats:
    kind = found.get("EDGE_WEIGHT_TYPE", "EXPLICIT")  # LKH-3 leaves it out
    if kind == "EXPLICIT":
        if "EDGE_WEIGHT_SECTION" not in found and "NODE_COORD_SECTION" in found:
            _required(found, "EDGE_WEIGHT_TYPE")
        return _required(found, "EDGE_WEIGHT_SECTION")
    if "EDGE_WEIGHT_SECTION" in found:
        raise InputError(f"EDGE_WEIGHT_TYPE {kind} allows no EDGE_WEIGHT_SECTION")
    points = _required(found, "NODE_COORD_SECTION")
    axes, metric, _ = DISTANCE_TYPES[kind]
    if points.shape[1] != axes:
        raise InputError(f"EDGE_WEIGHT_TYPE {kind} needs {axes} coordinates for each vertex")
    return matrix_of(points, metric)


def _map_coords(found: _Found) -> Floats | None:
    points = found.get("NODE_COORD_SECTION")
    if "DISPLAY_DATA_SECTION" in found or points is None:
        return found.get("DISPLAY_DATA_SECTION")
    if found.get("EDGE_WEIGHT_TYPE") == "GEO":
        return degrees(points)[:, ::-1]  # longitude runs across a map
    return points[:, :2]


def _required(found: _Found, keyword: str) -> Any:
    if keyword not in found:
        raise InputError(f"{keyword} is missing")
    return found[keyword]
