"""Solomon's files for a fleet, and those of Dumas, Desrosiers, Gélinas and Solomon for one vehicle.

Both have title lines, column names, and a row `id x y demand ready due service` per vertex.
Solomon's give the fleet under VEHICLE, and count from 0. The others count from 1, and end with 999.
"""

import re

from tspkit.formats._parsed import Parsed
from tspkit.formats._rows import Rows
from tspkit.problems import CVRP, TSPTW

_COLUMN_NAMES = re.compile(r"CUST\s+NO\.?\s+XCOORD", re.IGNORECASE)
_END = 999


def recognises(text: str) -> bool:
    return bool(_COLUMN_NAMES.search(text[:4000]))


def parse(rows: Rows) -> Parsed:
    line, fleet = "", None
    while not _COLUMN_NAMES.search(line):
        line = rows.take_line("the column names, CUST NO. XCOORD.")
        if line.upper().split() == ["NUMBER", "CAPACITY"]:
            fleet = rows.take(2, "the number of vehicles and their capacity")
    stops = _solomons(rows) if fleet else _of_one_vehicle(rows)
    fields: dict[str, object] = {
        "coords": [stop[:2] for stop in stops],
        "windows": [stop[3:5] for stop in stops],
        "service": [stop[5] for stop in stops],
    }
    if not fleet:
        return Parsed(TSPTW, fields, "dumas")
    vehicles = int(fleet[0]) if fleet[0].is_integer() else fleet[0]
    fields |= {
        "demands": [stop[2] for stop in stops],
        "max_vehicles": vehicles,
        "capacity": fleet[1],
    }
    return Parsed(CVRP, fields)


def _solomons(rows: Rows) -> list[list[float]]:
    stops: list[list[float]] = []
    while rows.peek() or not stops:
        rows.require_matrix_size(len(stops) + 1)
        stops.append(_checked(rows, rows.take_vertex(len(stops), width=7)))
    return stops


def _of_one_vehicle(rows: Rows) -> list[list[float]]:
    stops = []
    for vertex in range(1, _END + 1):
        what = f"vertex {vertex}, or the closing row {_END}"
        number, *stop = rows.take(7, what, signed=True)
        if number == _END and vertex > 1:
            break
        if number != vertex:
            raise rows.error(f"expected {what}, not {number:g}")
        if stop[2]:
            raise rows.error("a DEMAND needs a VEHICLE section, with the NUMBER and the CAPACITY")
        stops.append(_checked(rows, stop))
    rows.require_end()
    return stops


def _checked(rows: Rows, stop: list[float]) -> list[float]:
    *_, ready, due, service = stop
    if service < 0:
        raise rows.error(f"the service time {service:g} is negative")
    rows.require_window(ready, due)
    return stop
