"""The coordinate files of Dumas, Desrosiers, Gélinas and Solomon.

Title lines, column names, a row `id x y demand ready due service` per vertex, and a last row 999.
"""

import re

from tspkit.formats._parsed import Parsed
from tspkit.formats._rows import Rows
from tspkit.problems import TSPTW

_COLUMN_NAMES = re.compile(r"CUST\s+NO\.?\s+XCOORD", re.IGNORECASE)
_END = 999


def recognises(text: str) -> bool:
    return bool(_COLUMN_NAMES.search(text[:4000]))


def parse(rows: Rows) -> Parsed:
    line = ""
    while not _COLUMN_NAMES.search(line):
        line = rows.take_line("the column names, CUST NO. XCOORD.")
        if line.strip().upper() == "VEHICLE":
            raise rows.error("a VEHICLE section, for a fleet with time windows, is not supported")
    coords, windows, services = [], [], []
    for vertex in range(1, _END + 1):
        what = f"vertex {vertex}, or the closing row {_END}"
        number, x, y, demand, ready, due, service = rows.take(7, what, signed=True)
        if number == _END and vertex > 1:
            break
        if number != vertex:
            raise rows.error(f"expected {what}, not {number:g}")
        if demand:
            raise rows.error("a DEMAND together with time windows is not supported")
        if service < 0:
            raise rows.error(f"the service time {service:g} is negative")
        rows.require_window(ready, due)
        coords.append((x, y))
        windows.append((ready, due))
        services.append(service)
    rows.require_end()
    return Parsed(TSPTW, {"coords": coords, "windows": windows, "service": services}, "dumas")
