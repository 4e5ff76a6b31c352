"""How far past a limit a search may go, for the sake of rounding errors."""

from typing import TypeVar

from tspkit._base.arrays import Floats
from tspkit.problems import TSPTW

Limit = TypeVar("Limit", float, Floats)


def forgiven(limit: Limit) -> Limit:
    """Return the rounding error that a search forgives: half of what `check` does."""
    return 5e-10 + 5e-14 * limit


def deadlines(problem: TSPTW) -> Floats:
    """Return the due times, with what is forgiven."""
    due = problem.windows[:, 1]
    return due + forgiven(due)
