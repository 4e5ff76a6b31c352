"""Pictures: data in, matplotlib Axes out. Without `ax`, each function opens a pyplot figure."""

from tspkit.plot._approximation import tour_steps
from tspkit.plot._bounds import bounds
from tspkit.plot._charts import curves
from tspkit.plot._cover import cover
from tspkit.plot._edges import support
from tspkit.plot._fleets import loads, rides
from tspkit.plot._graph import case, gstar
from tspkit.plot._jobs import jobs
from tspkit.plot._lift import lift
from tspkit.plot._maps import route, routes
from tspkit.plot._moves import move, neighbourhood
from tspkit.plot._orders import permutation, position_table
from tspkit.plot._pareto import pareto
from tspkit.plot._searches import convergence, gains, gaps, steps
from tspkit.plot._stacks import crossings, stacks
from tspkit.plot._times import charge, schedule, windows

__all__ = [
    "bounds",
    "case",
    "charge",
    "convergence",
    "cover",
    "crossings",
    "curves",
    "gains",
    "gaps",
    "gstar",
    "jobs",
    "lift",
    "loads",
    "move",
    "neighbourhood",
    "pareto",
    "permutation",
    "position_table",
    "rides",
    "route",
    "routes",
    "schedule",
    "stacks",
    "steps",
    "support",
    "tour_steps",
    "windows",
]
