"""The pickup and delivery instances of Dumitrescu, Ropke, Cordeau and Laporte.

The number of vertices, `1 x y` for the depot, a row `id x y type partner` for each other vertex,
and `-999`. The type is 0 for a pickup and 1 for a delivery.
"""

from tspkit.formats._parsed import Parsed
from tspkit.formats._rows import Rows
from tspkit.problems import PDTSPMS


def parse(rows: Rows) -> Parsed:
    n = rows.take_count("the number of vertices", least=1)
    if n % 2 == 0:
        raise rows.error(f"the number of vertices must be odd, not {n}")
    rows.require_matrix_size(n)
    points = {1: rows.take_vertex(1, width=3)}
    pairs: dict[int, int] = {}  # from pickup to delivery
    expected: dict[int, tuple[float, float]] = {}  # the type and partner that earlier rows imply
    for vertex in range(2, n + 1):
        x, y, kind, partner = rows.take_vertex(vertex, width=5)
        points[vertex] = [x, y]
        if kind not in (0, 1):
            raise rows.error(f"the type must be 0 (pickup) or 1 (delivery), not {kind:g}")
        if vertex in expected:
            is_paired = expected[vertex] == (kind, partner)
        else:
            is_paired = partner in range(vertex + 1, n + 1) and partner not in expected
        if not is_paired:
            raise rows.error(f"vertices {vertex} and {partner:g} are not a pickup and its delivery")
        expected[int(partner)] = (1 - kind, vertex)
        if kind == 0:
            pairs[vertex] = int(partner)
    if rows.take(1, "the closing -999", signed=True) != [-999]:
        raise rows.error("expected the closing -999")
    rows.require_end()
    in_order = [points[vertex] for vertex in (1, *pairs, *pairs.values())]
    return Parsed(PDTSPMS, {"coords": in_order}, rounding="nearest")
