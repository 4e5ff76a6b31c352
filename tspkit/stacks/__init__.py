"""The dynamic program over a truck's stacks. Call it as `tspkit.solve(problem, "dp")`."""

__all__: list[str] = []
