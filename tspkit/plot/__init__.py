"""Pictures: data in, matplotlib Axes out. Without `ax`, each function opens a pyplot figure."""

from tspkit.plot._charts import curves
from tspkit.plot._graph import case, gstar
from tspkit.plot._maps import route, routes
from tspkit.plot._moves import move, neighbourhood
from tspkit.plot._orders import permutation, position_table
from tspkit.plot._pareto import pareto
from tspkit.plot._searches import convergence, gains, gaps, steps
from tspkit.plot._times import charge, schedule, windows

__all__ = [
    "case",
    "charge",
    "convergence",
    "curves",
    "gains",
    "gaps",
    "gstar",
    "move",
    "neighbourhood",
    "pareto",
    "permutation",
    "position_table",
    "route",
    "routes",
    "schedule",
    "steps",
    "windows",
]
