"""The E-TSPTW instances of Roberti and Wen, as laid out by Küçükoğlu, Dewil and Cattrysse.

Four lines give the customers, the stations, the battery and the consumption. Then come a row
`id x y ready due is_station recharge_time` per vertex, and the distance matrix.
"""

from tspkit.formats._parsed import Parsed
from tspkit.formats._rows import Rows
from tspkit.problems import ETSPTW


def parse(rows: Rows) -> Parsed:
    customer_count = rows.take_count("the number of customers")
    station_count = rows.take_count("the number of stations")
    (battery,) = rows.take(1, "the battery")
    (consumption,) = rows.take(1, "the consumption")
    n = 1 + customer_count + station_count
    rows.require_matrix_size(n)
    coords, windows, stations = [], [], []
    rates = set()
    for vertex in range(n):
        x, y, ready, due, is_station, rate = rows.take_vertex(vertex, width=7)
        if is_station not in (0, 1):
            raise rows.error(f"is_station must be 0 or 1, not {is_station:g}")
        rows.require_window(ready, due)
        coords.append((x, y))
        windows.append((ready, due))
        if is_station:
            stations.append(vertex)
            rates.add(rate)
        if len(rates) > 1:
            raise rows.error("stations with different recharge times are not supported")
    marked = len(set(stations) - {0})
    if marked != station_count:
        raise rows.error(f"{station_count} stations are announced, but {marked} are marked")
    dist = rows.take_matrix(n)
    rows.require_end()
    fields = {
        "dist": dist,
        "coords": coords,
        "windows": windows,
        "stations": stations,
        "battery": battery,
        "consumption": consumption,
        "recharge_time": rates.pop() if rates else 0,
    }
    return Parsed(ETSPTW, fields)
