"""A student's solver for the van: its route is replayed, and set beside the package's."""

from collections.abc import Callable, Iterable

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._base.own_code import SECONDS_FOR_A_CALL, OwnFunction, written
from tspkit._search.budget import Budget
from tspkit.problems import ETSPTW
from tspkit.routes import Result, check

VanSolver = Callable[[ETSPTW, int], Iterable[int] | None]


def own_route(solver: VanSolver, problem: ETSPTW, k: int) -> list[int]:
    """Return the solver's route, which keeps every rule, or [] if it has none."""
    own = OwnFunction("solver", solver)
    given = own.watch(lambda: own.answer(problem, k), Budget().require_time, SECONDS_FOR_A_CALL)
    try:
        route = [] if given is None else validate.integers("a route", given, most=problem.n - 1)
        if route and not (report := check(problem, route)).feasible:
            raise InputError(report.violations[0])
    except InputError as error:
        raise own.error(f"returns {written(given)}, but {error}") from None
    return route


def judged(whose: str, distance: float | None, reference: Result) -> str:
    """Say what the student's code has found. `reference` is the package's, for the same k."""
    found = f"{whose} finds {'no route' if distance is None else f'distance {distance:.6g}'}"
    if not reference.route:
        is_proved = reference.status == "infeasible"
        return f"{found}, and {'none exists' if is_proved else 'the package finds none'}."
    goal = (
        "the proved optimum" if reference.status == "optimal" else "the package's best for this k"
    )
    if distance is not None and abs(distance - reference.cost) <= 1e-9 * reference.cost:
        return f"{found}, which is {goal}."
    return f"{found}, but {goal} is {reference.cost:.6g}."
