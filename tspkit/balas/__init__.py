"""Balas' dynamic program in plain Python, for reading and drawing.

Read the files in this order: `_precedence` (the rule), `_proposition` (a node and its successors),
`_graph` (G*), `_windows` (k from time windows), `_labels` (time and battery) and `_arrivals` (the
labels along G*). They are the whole idea, and `_fast` only makes it quick.

Cities and positions count from 1 here, as in the paper, and city 1 is always first.
`to_route` and `to_tour` convert to and from the 0-based routes of the rest of tspkit.
The compiled programs are reached through `tspkit.solve`.
"""

from tspkit.balas._graph import GStar, count_nodes
from tspkit.balas._labels import pareto_labels
from tspkit.balas._precedence import (
    broken_pairs,
    candidate_range,
    count_tours,
    displaced,
    overtakable,
    position_range,
    to_route,
    to_tour,
    tours,
)
from tspkit.balas._proposition import Node, kthresh, next_sets, passes_slow_test, path_of
from tspkit.balas._windows import window_k, window_order

# isort: split
# For the other folders of tspkit only.
from tspkit.balas._arrivals import Arrival, arrivals
from tspkit.balas._dead_ends import DeadEnds
from tspkit.balas._dominated import dominated_labels
from tspkit.balas._graph import Arc, Successors
from tspkit.balas._labels import Dominance, Label, State, Vehicle, insert, with_dominance
from tspkit.balas._precedence import K, least_k
from tspkit.balas._proposition import set_text
from tspkit.balas._review import Review

__all__ = [
    "GStar",
    "Node",
    "broken_pairs",
    "candidate_range",
    "count_nodes",
    "count_tours",
    "displaced",
    "kthresh",
    "next_sets",
    "overtakable",
    "pareto_labels",
    "passes_slow_test",
    "path_of",
    "position_range",
    "to_route",
    "to_tour",
    "tours",
    "window_k",
    "window_order",
]
