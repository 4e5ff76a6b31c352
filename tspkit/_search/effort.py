"""How long a local search runs without a limit, and what it says when it has run to its end."""

from tspkit._search.outcome import Outcome
from tspkit.problems import Problem

_DEFAULT_EFFORT = 200  # iterations per vertex
_MOST_BY_DEFAULT = 100_000


def default_iterations(problem: Problem) -> int:
    return min(_DEFAULT_EFFORT * problem.n, _MOST_BY_DEFAULT)


def conclude(best: Outcome, effort: str) -> None:
    """Word the outcome of a local search that ran to its end. It never proves anything."""
    if best.route:
        best.message = f"the best route found in {effort}; a better one may exist"
    else:
        best.message = f"no feasible route was found in {effort}; one may exist"
