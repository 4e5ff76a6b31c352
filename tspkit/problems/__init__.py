"""The problems: validated when made, and never changed afterwards."""

from tspkit.problems._fleets import CVRP, DARP, PathDARP
from tspkit.problems._pickups import PDTSPMS
from tspkit.problems._problem import Problem
from tspkit.problems._tours import ETSPTW, TSP, TSPTW

# isort: split
# For the other folders of tspkit only.
from tspkit.problems._pickups import PickupDelivery
from tspkit.problems._problem import Known, require_problem
from tspkit.problems._tours import require_windows

__all__ = ["CVRP", "DARP", "ETSPTW", "PDTSPMS", "TSP", "TSPTW", "PathDARP", "Problem"]
