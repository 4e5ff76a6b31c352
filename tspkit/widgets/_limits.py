"""Which problems a widget takes: those that are small enough to draw and to solve at once."""

from tspkit._base.errors import InputError
from tspkit.problems import Problem, require_plain, require_problem

_MOST_VERTICES = 40


def require_drawable(problem: Problem, kind: type[Problem]) -> None:
    require_problem(problem, kind)
    require_plain(problem)
    if not problem.customers or problem.n > _MOST_VERTICES:
        raise InputError(f"a widget needs a customer, and at most {_MOST_VERTICES} vertices")


def require_searchable(problem: Problem, *kinds: type[Problem]) -> None:
    if type(problem) not in kinds:
        names = " or a ".join(kind.__name__ for kind in kinds)
        raise InputError(f"problem must be a {names}, not a {type(problem).__name__}")
    require_drawable(problem, Problem)
    if len(problem.customers) < 4:
        raise InputError("problem needs at least 4 customers, so that every move is possible")
