"""The `start` option of the local searches: the name of a construction, or a route."""

from collections.abc import Callable, Iterable
from random import Random

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._search import first_routes
from tspkit._search.budget import Budget
from tspkit.problems import ETSPTW, Problem, require_windows

THESIS_ALPHAS = [percent / 100 for percent in range(26)]

Start = str | Iterable[int]
Alpha = float | Iterable[float]
Construction = Callable[[Random, Budget], list[int]]


def construction(problem: Problem, start: Start, alpha: Alpha | None) -> Construction:
    if alpha is not None and not (isinstance(start, str) and start == "greedy"):
        raise InputError("alpha applies only to start='greedy'")
    if not isinstance(start, str):
        route = checked_route(problem, start, "start")
        return lambda random, budget: route
    if start == "windows":
        require_windows(problem)
    alphas = THESIS_ALPHAS if alpha is None else _checked_alphas(alpha)
    named: dict[str, Construction] = {
        "greedy": lambda rng, budget: first_routes.greedy(problem, rng.choice(alphas), rng, budget),
        "nearest-neighbour": lambda rng, budget: first_routes.nearest_neighbour(problem, budget),
        "cheapest-insertion": lambda rng, budget: first_routes.cheapest_insertion(problem, budget),
        "windows": lambda rng, budget: first_routes.by_windows(require_windows(problem), rng),
    }
    return named[validate.one_of("start", start, named)]


def checked_route(problem: Problem, route: object, field: str = "route") -> list[int]:
    """Return a route that serves each customer once. It may be late, or run out of charge."""
    vertices = validate.integers(field, route, most=problem.n - 1)
    stations = problem.stations if isinstance(problem, ETSPTW) else ()
    served = sorted(vertex for vertex in vertices[1:-1] if vertex not in stations)
    if len(vertices) < 2 or vertices[0] or vertices[-1] or served != problem.customers:
        raise InputError(f"{field} must begin and end at 0, and visit every customer once")
    return vertices


def _checked_alphas(alpha: Alpha) -> list[float]:
    given = [alpha] if isinstance(alpha, int | float) else validate.items("alpha", alpha)
    if not given:
        raise InputError("alpha must hold at least one value")
    return [validate.number("alpha", value, most=1) for value in given]
