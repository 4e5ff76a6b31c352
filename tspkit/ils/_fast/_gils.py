"""`method="gils-rvnd"`: check the options, and restart the plain search of `_iteration.py`."""

from collections.abc import Iterable
from itertools import repeat
from random import Random

from tspkit._base import validate
from tspkit._base.arrays import Integers
from tspkit._base.errors import InputError
from tspkit._base.own_code import name_of, require_function
from tspkit._base.wording import counted
from tspkit._search.effort import conclude
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit.balas._fast import checked_k
from tspkit.ils._construction import Start, construction
from tspkit.ils._fast._network import local_search_network, places_of
from tspkit.ils._fast._restarts import Restart, Restarts
from tspkit.ils._fast._walker import TableWalker, Terrain
from tspkit.ils._iteration import bridged, iterated_local_search
from tspkit.ils._moves import NEIGHBOURHOODS
from tspkit.ils._own_moves import Kick, Moves, kicked
from tspkit.problems import Problem

THESIS_NEIGHBOURHOODS = ("swap", "reinsertion", "or-opt2", "or-opt3")
ALL_NEIGHBOURHOODS = (*NEIGHBOURHOODS, "balas")
_DEFAULT_K = 4


def solve_gils(
    problem: Problem,
    request: Request,
    best: Outcome,
    *,
    neighbourhoods: Iterable[str | Moves] | None = None,
    kick: Kick | None = None,
    restarts: int = 10,
    patience: int | None = None,
    start: Start = "greedy",
    alpha: float | Iterable[float] | None = None,
    penalty: float = 1e6,
    workers: int = 1,
    record: int = 1000,
) -> None:
    runner = Restarts(request, best, workers, record)
    restarts = validate.integer("restarts", restarts, least=1, most=10**15)
    if patience is None:
        patience = min(100, max(1, len(problem.customers)))
    tables = 3 + 5 * runner.workers
    request.budget.require_memory(8 * problem.n * (tables * problem.n + 4 * runner.record))
    net = request.budget.watch(problem.n**2, local_search_network, problem, request.objective)
    construct = construction(problem, start, alpha)
    names, own = checked_neighbourhoods(neighbourhoods, has_k=request.k is not None)
    if kick is not None:
        require_function("kick", kick)
    k = _DEFAULT_K if request.k is None else checked_k(request.k)
    descents = validate.integer("patience", patience, least=1)
    penalty = validate.number("penalty", penalty)
    terrain = Terrain(problem, request.objective, net, names, own, k, penalty)

    def run(restart: Restart) -> None:
        def perturb(places: Integers, random: Random) -> Integers:
            if kick is None:
                return bridged(places, random)
            route = net.vertex[places].tolist()
            return places_of(net, kicked(kick, route, random, problem, restart.budget))

        walker = TableWalker(terrain, restart)
        first_route = places_of(net, construct(restart.random, restart.budget))
        iterated_local_search(
            walker, first_route, names, perturb, descents, restart.random, restart.trace
        )

    runner.run(repeat(run, restarts), restarts)
    conclude(best, f"{counted(restarts, 'restart')} of GILS-RVND")


def checked_neighbourhoods(
    given: Iterable[str | Moves] | None, has_k: bool = False
) -> tuple[list[str], dict[str, Moves]]:
    """Return the names of all, and a student's functions by their names."""
    if given is None:
        given = [*THESIS_NEIGHBOURHOODS, "balas"] if has_k else THESIS_NEIGHBOURHOODS
    listed = [given] if callable(given) else validate.items("neighbourhoods", given)
    names = [
        validate.one_of("neighbourhood", name, ALL_NEIGHBOURHOODS)
        for name in listed
        if not callable(name)
    ]
    own: dict[str, Moves] = {}
    for moves in sorted((each for each in listed if callable(each)), key=name_of):
        name = name_of(moves)
        while name in (*ALL_NEIGHBOURHOODS, "construction", "perturbation", *own):
            name += "'"
        own[name] = moves
    if has_k and "balas" not in names:
        raise InputError("k belongs to the Balas neighbourhood: add 'balas' to neighbourhoods")
    # In one order, so that a set repeats too.
    return [*(name for name in ALL_NEIGHBOURHOODS if name in names), *own], own
