"""Routes for a fleet, found by PyVRP. For one, call `tspkit.solve(cvrp, "ils")`."""

from tspkit.fleets._solver import solve_fleet, suits_pyvrp
