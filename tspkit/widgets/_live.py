"""Solving while someone holds a slider, and saying what came of it."""

from collections.abc import Callable
from typing import Any

from tspkit._base.errors import InputError
from tspkit._base.own_code import SECONDS_FOR_A_CALL
from tspkit._search.budget import INTERRUPTED, Budget
from tspkit.problems import Problem
from tspkit.routes import Result
from tspkit.solve import solve

_SECONDS_PER_SOLVE = 2


def solve_live(problem: Problem, method: str = "balas", **options: Any) -> Result:
    """Solve within the time that someone holding a slider will wait."""
    result = solve(problem, method, time_limit=_SECONDS_PER_SOLVE, progress=False, **options)
    if result.message == INTERRUPTED:
        raise KeyboardInterrupt  # half a search must not be cached as the answer
    return result


def patience_with(what: str) -> Callable[[], None]:
    """Return a look at the clock, which ends the wait for a long search with a student's rule."""
    budget = Budget()

    def look() -> None:
        budget.require_time()  # which only an Interrupt ends
        if budget.seconds > 2 * SECONDS_FOR_A_CALL:  # one endless call is named before that
            raise InputError(f"{what} takes more than {2 * SECONDS_FOR_A_CALL} s")

    return look


def verdict(result: Result) -> str:
    """Return one sentence that claims no more than the result's status does."""
    if result.status == "optimal":
        return f"{result.objective.capitalize()} {result.cost:.6g}: proved optimal."
    if result.status == "feasible":
        return f"{result.objective.capitalize()} {result.cost:.6g}: {result.message}."
    if result.status == "infeasible" and "no route" not in result.message:
        return f"No route exists: {result.message}."
    return f"{result.message[0].upper()}{result.message[1:]}."
