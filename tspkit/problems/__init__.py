"""The problems: validated when made, and never changed afterwards."""

from tspkit.problems._fleets import CVRP, DARP, PathDARP
from tspkit.problems._pickups import PDTSPMS
from tspkit.problems._problem import Problem
from tspkit.problems._tours import ETSPTW, TSP, TSPTW

# isort: split
# For the other folders of tspkit only.
from tspkit.problems._labelled import (
    NO_ROAD,
    column_order,
    is_frame,
    is_graph,
    label_text,
    labelled_matrix,
    roads,
)
from tspkit.problems._pickups import PickupDelivery
from tspkit.problems._problem import ANYWHERE, Known, require_plain, require_problem
from tspkit.problems._reading import Doubt, Reading
from tspkit.problems._slips import empty_half, look_like_degrees, matrix_slips, outliers
from tspkit.problems._tours import require_windows

__all__ = ["CVRP", "DARP", "ETSPTW", "PDTSPMS", "TSP", "TSPTW", "PathDARP", "Problem"]
