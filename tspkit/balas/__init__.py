"""Balas' dynamic program in plain Python, for reading and drawing.

Cities and positions count from 1 here, as in the paper, and city 1 is always first.
`to_route` and `to_tour` convert to and from the 0-based routes of the rest of tspkit.
The compiled programs are reached through `tspkit.solve`.
"""

from tspkit.balas._graph import (
    GStar,
    Node,
    count_nodes,
    kthresh,
    next_sets,
    passes_slow_test,
    path_of,
)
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
from tspkit.balas._windows import window_k, window_order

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
