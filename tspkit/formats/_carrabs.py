"""The LIFO instances of Carrabs, Cerulli and Cordeau: a TSPLIB file, and one that pairs its points.

DIMENSION takes the first points. The other file has a row `id type partner` for each, from 0.
The type is 3 for the depot, 1 for a pickup and 0 for a delivery.
"""

import numpy as np

from tspkit._base.errors import InputError
from tspkit.formats import _tsplib
from tspkit.formats._parsed import Parsed
from tspkit.formats._rows import Rows
from tspkit.problems import PDTSPMS, TSP

_DELIVERY, _PICKUP, _DEPOT = 0, 1, 3


def parse(points: Rows, matching: Rows) -> Parsed:
    kind, fields, rounding, *_ = _tsplib.parse(points, has_spare_points=True)
    if kind is not TSP:
        raise InputError("pairs goes with a plain TSP")
    dist = np.asarray(fields["dist"])
    try:
        order = _order(matching, len(dist))
    except InputError as error:
        raise InputError(f"in pairs: {error}") from None
    coords = None if fields["coords"] is None else np.asarray(fields["coords"])[order]
    fields |= {"dist": dist[np.ix_(order, order)], "coords": coords, "stacks": 1}
    return Parsed(PDTSPMS, fields | {"names": list(map(str, order))}, rounding)


def _order(rows: Rows, n: int) -> list[int]:
    """Return the depot, the pickups, and then their deliveries."""
    stops = [rows.take_vertex(vertex, width=3) for vertex in range(n)]
    rows.require_end()
    depots = [vertex for vertex, (kind, _) in enumerate(stops) if kind == _DEPOT]
    pairs = {vertex: other for vertex, (kind, other) in enumerate(stops) if kind == _PICKUP}
    for pickup, delivery in pairs.items():
        if delivery not in range(n) or stops[int(delivery)] != [_DELIVERY, pickup]:
            raise InputError(
                f"vertices {pickup} and {delivery:g} are not a pickup and its delivery"
            )
    if len(depots) != 1 or 2 * len(pairs) + 1 != n:
        raise InputError("there must be one depot, and every other vertex needs a partner")
    return [*depots, *pairs, *map(int, pairs.values())]
