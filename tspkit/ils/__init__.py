"""The parts of local search, to try one at a time. `tspkit.solve` runs the whole searches.

A route is a list of vertices with 0 at both ends, so its customers have the positions 1, 2, ...
"""

from tspkit.ils._laboratory import construct, neighbour, neighbours, segment
from tspkit.ils._moves import NEIGHBOURHOODS
from tspkit.ils._segments import Segment, concatenate

__all__ = [
    "NEIGHBOURHOODS",
    "Segment",
    "concatenate",
    "construct",
    "neighbour",
    "neighbours",
    "segment",
]
