"""A stretch of a route in five numbers, and how to join two stretches in constant time.

The formulas are those of Vidal, Crainic, Gendreau and Prins (2013). A vehicle that arrives late
"warps" back in time to the end of the window, and the total warp measures how infeasible it is.
"""

from typing import NamedTuple

from tspkit._base.kernels import inner_kernel


class Segment(NamedTuple):
    """Consecutive visits. Starting them between `earliest` and `latest` gives both the least
    `duration` (driving, service and waiting) and the least `warp`."""

    distance: float  # C
    duration: float  # D
    earliest: float  # E
    latest: float  # L
    warp: float  # TW


@inner_kernel
def concatenate(a: Segment, b: Segment, leg: float, travel: float) -> Segment:
    """Return `a` followed by `b`, joined by a leg of the given length and travel time."""
    delta = a.duration - a.warp + travel
    wait = max(b.earliest - delta - a.latest, 0.0)
    warp = max(a.earliest + delta - b.latest, 0.0)
    return Segment(
        a.distance + b.distance + leg,
        a.duration + b.duration + travel + wait,
        max(b.earliest - delta, a.earliest) - wait,
        min(b.latest - delta, a.latest) + warp,
        a.warp + b.warp + warp,
    )
