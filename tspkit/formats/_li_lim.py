"""Li and Lim's pickups and deliveries with time windows: dial-a-ride without a limit on a ride.

A line `vehicles capacity speed`, and a row `id x y load ready due service pickup delivery` for the
depot and each stop. A pickup names its delivery, and a delivery its pickup.
"""

from tspkit.formats._parsed import Parsed
from tspkit.formats._rows import Rows
from tspkit.problems import DARP


def parse(rows: Rows) -> Parsed:
    vehicles, capacity, speed = rows.take(3, "the first line")
    if not vehicles.is_integer():
        raise rows.error("the number of vehicles must be whole")
    stops: list[list[float]] = []
    while rows.peek() or not stops:
        rows.require_matrix_size(len(stops) + 1)
        stops.append(rows.take_vertex(len(stops), width=9))
        rows.require_window(*stops[-1][3:5])
    pairs = {vertex: stop[7] for vertex, stop in enumerate(stops) if vertex and stop[7]}
    for pickup, delivery in pairs.items():
        other = stops[int(delivery)] if delivery in range(1, len(stops)) else None
        if not other or other[6:] != [pickup, 0] or other[2] != -stops[pickup][2]:
            raise rows.error(
                f"vertices {pickup} and {delivery:g} are not a pickup and its delivery"
            )
    order = [0, *pairs, *map(int, pairs.values())]
    if len(order) != len(stops):
        raise rows.error(f"vertex {min(set(range(len(stops))) - set(order))} has no partner")
    fields: dict[str, object] = {
        "coords": [stops[vertex][:2] for vertex in order],
        "windows": [stops[vertex][3:5] for vertex in order],
        "service": [stops[vertex][5] for vertex in order],
        "loads": [stops[pickup][2] for pickup in pairs],
        "names": list(map(str, order)),
        "vehicles": int(vehicles),
        "capacity": capacity,
        "speed": speed or 1,  # some copies have 0
    }
    return Parsed(DARP, fields)
