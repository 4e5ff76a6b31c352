"""Cordeau's dial-a-ride instances.

A line `vehicles requests max_duration capacity max_ride`, and then a row
`id x y service load ready due` for the depot, each pickup, each delivery and the depot again.
Some copies count the pickups and the deliveries in the first line, not the requests.
"""

from typing import NamedTuple

from tspkit.formats._parsed import Parsed
from tspkit.formats._rows import Rows
from tspkit.problems import DARP


class _Vertex(NamedTuple):
    x: float
    y: float
    service: float
    load: float
    ready: float
    due: float


def parse(rows: Rows) -> Parsed:
    vehicles, count, max_duration, capacity, max_ride = rows.take(5, "the first line")
    if not (vehicles.is_integer() and count.is_integer() and vehicles >= 1):
        raise rows.error("the vehicles and the requests must be whole numbers, with a vehicle")
    depot = _vertex(rows, 0)
    if depot.load != 0:
        raise rows.error("the depot's load must be 0")
    pickups = []
    vertex = _vertex(rows, 1)
    while vertex.load > 0:
        pickups.append(vertex)
        vertex = _vertex(rows, len(pickups) + 1)
    if count not in (len(pickups), 2 * len(pickups)):
        raise rows.error(f"{count:g} requests are announced, but {len(pickups)} pickups end here")
    vertices = [depot, *pickups]
    for pickup in pickups:
        if vertex.load != -pickup.load:
            raise rows.error(f"the load should be {-pickup.load:g}, to match its pickup")
        vertices.append(vertex)
        vertex = _vertex(rows, len(vertices))
    _require_same_depot(rows, depot, vertex)
    rows.require_end()
    fields: dict[str, object] = {
        "coords": [(each.x, each.y) for each in vertices],
        "loads": [pickup.load for pickup in pickups],
        "capacity": capacity,
        "vehicles": int(vehicles),
        "windows": [(depot.ready, vertex.due), *((v.ready, v.due) for v in vertices[1:])],
        "service": [each.service for each in vertices],
        "max_ride": max_ride,
        "max_duration": max_duration,
    }
    return Parsed(DARP, fields)


def _vertex(rows: Rows, expected: int) -> _Vertex:
    vertex = _Vertex(*rows.take_vertex(expected, width=7))
    if vertex.service < 0:
        raise rows.error(f"the service time {vertex.service:g} is negative")
    rows.require_window(vertex.ready, vertex.due)
    return vertex


def _require_same_depot(rows: Rows, first: _Vertex, last: _Vertex) -> None:
    if (last.x, last.y, last.load) != (first.x, first.y, 0):
        raise rows.error("the last row must repeat the depot's position, with a load of 0")
    if last.ready > first.ready or last.due > first.due:
        raise rows.error("a return window that opens or closes after the depot's is not supported")
