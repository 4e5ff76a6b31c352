"""Controls around the plots. Show one by making it the last line of a cell.

Each has `controls`, a dictionary of its sliders and menus, `still()`, its picture as PNG, and
`animation()`, what its Play button shows, as a GIF. Where the reader can edit the problem in the
picture, `problem` is what is shown.
"""

from tspkit.widgets._arrivals import GStarLabels
from tspkit.widgets._branch_and_cut import CutRounds, SearchTree
from tspkit.widgets._capacity import FleetCapacity
from tspkit.widgets._configurations import Configurations
from tspkit.widgets._cover import CoverSteps
from tspkit.widgets._cuts import SubtourCuts
from tspkit.widgets._electric import ElectricVan
from tspkit.widgets._gstar import GStarLayers
from tspkit.widgets._labels import ParetoLabels
from tspkit.widgets._lift import Lift
from tspkit.widgets._linear import LinearProgram
from tspkit.widgets._moves import MoveLab, NeighbourhoodMap
from tspkit.widgets._own_data import OwnData
from tspkit.widgets._permutation import PermutationEditor
from tspkit.widgets._player import SearchPlayer
from tspkit.widgets._race import ProofRace
from tspkit.widgets._rerun import Rerun
from tspkit.widgets._restricted import RestrictedTour
from tspkit.widgets._rides import RideTime
from tspkit.widgets._ruin import RuinAndRecreate
from tspkit.widgets._tours import TourSteps
from tspkit.widgets._truck import LoadByHand, StackedTruck
from tspkit.widgets._tuning import BoundTuning
from tspkit.widgets._windows import WindowWidth

__all__ = [
    "BoundTuning",
    "Configurations",
    "CoverSteps",
    "CutRounds",
    "ElectricVan",
    "FleetCapacity",
    "GStarLabels",
    "GStarLayers",
    "Lift",
    "LinearProgram",
    "LoadByHand",
    "MoveLab",
    "NeighbourhoodMap",
    "OwnData",
    "ParetoLabels",
    "PermutationEditor",
    "ProofRace",
    "Rerun",
    "RestrictedTour",
    "RideTime",
    "RuinAndRecreate",
    "SearchPlayer",
    "SearchTree",
    "StackedTruck",
    "SubtourCuts",
    "TourSteps",
    "WindowWidth",
]
