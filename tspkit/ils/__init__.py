"""The parts of local search, to try one at a time. `tspkit.solve` runs the whole searches.

Read the files in this order: `_moves`, `_segments` (the price of a move), `_descent` and
`_iteration`. They are the whole of GILS-RVND, and `_fast` makes it quick.

A route is a list of vertices with 0 at both ends, so its customers have the positions 1, 2, ...
"""

from tspkit.ils._laboratory import construct, neighbour, neighbours, segment
from tspkit.ils._moves import NEIGHBOURHOODS
from tspkit.ils._segments import Segment, concatenate

# isort: split
# For the other folders of tspkit only.
from tspkit._search.effort import default_iterations
from tspkit.ils._construction import checked_route
from tspkit.ils._fast._deep import LONG_TOUR
from tspkit.ils._fast._gils import (
    ALL_NEIGHBOURHOODS,
    THESIS_NEIGHBOURHOODS,
    checked_neighbourhoods,
    solve_gils,
)
from tspkit.ils._fast._one_tree import add_quick_bound
from tspkit.ils._fast._restarts import checked_workers
from tspkit.ils._fast._tuned import bytes_needed, solve_ils
from tspkit.ils._moves import block_length
from tspkit.ils._own_moves import Kick, Moves
from tspkit.ils._trace import SearchTrace, Step

__all__ = [
    "NEIGHBOURHOODS",
    "Segment",
    "concatenate",
    "construct",
    "neighbour",
    "neighbours",
    "segment",
]
