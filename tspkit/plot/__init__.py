"""Pictures: data in, matplotlib Axes out. Without `ax`, each function opens a pyplot figure."""

from tspkit.plot._approximation import cover, jobs, lift, tour_steps
from tspkit.plot._balas import case, gstar, permutation, position_table
from tspkit.plot._cargo import crossings, loads, rides, stacks
from tspkit.plot._charts import bounds, convergence, curves, gains, gaps
from tspkit.plot._maps import route, routes, support
from tspkit.plot._searches import move, neighbourhood, steps
from tspkit.plot._times import charge, pareto, schedule, windows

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
