"""What `solve` asks of a solver."""

from collections.abc import Iterable
from dataclasses import dataclass

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._search.budget import Budget
from tspkit.problems import TSPTW, Problem
from tspkit.routes import Report


def checked_objective(problem: Problem, objective: str) -> str:
    validate.one_of("objective", objective, ("distance", "makespan"))
    if objective == "makespan" and not isinstance(problem, TSPTW):
        raise InputError("objective 'makespan' needs a problem with time windows and one vehicle")
    return objective


@dataclass(frozen=True)
class Request:
    """The arguments of `solve` that every method receives."""

    objective: str
    k: int | Iterable[int] | None
    target: float | None
    seed: int
    budget: Budget

    def cost_of(self, report: Report) -> float:
        """Return the value of the objective for a route that `check` has replayed."""
        return report.makespan if self.objective == "makespan" else report.distance
