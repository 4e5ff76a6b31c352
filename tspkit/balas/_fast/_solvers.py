"""`method="balas"`: choose the order and k, run a dynamic program, and say what was proved."""

import math
from collections.abc import Iterable
from functools import partial

import numpy as np

from tspkit._base import validate
from tspkit._base.arrays import Integers
from tspkit._base.errors import InputError
from tspkit._base.own_code import name_of, require_function, written
from tspkit._search.first_routes import short_order
from tspkit._search.outcome import Outcome
from tspkit._search.request import Request
from tspkit._search.shortest_paths import shortest_paths
from tspkit._search.tolerance import deadlines
from tspkit.balas import Dominance, Successors, _own_rules, _windows
from tspkit.balas._fast import _network, _reasons, _restricted
from tspkit.balas._fast._network import label_network
from tspkit.balas._fast._passes import LabelTrace, Passes
from tspkit.balas._precedence import K, k_of_each_city
from tspkit.problems import ETSPTW, TSPTW, Problem

# Above this k, building only the reachable nodes beats sweeping a whole layer of G*.
_LARGEST_TEMPLATE = 16
_FIRST_TOUR_K = 10
_TUNING_STEPS = 3000


def solve_tsp(
    problem: Problem,
    request: Request,
    best: Outcome,
    *,
    order: Iterable[int] | None = None,
    beam: int | None = None,
    successors: Successors | None = None,
) -> None:
    n, budget = problem.n, request.budget
    cities = np.arange(n) if order is None else _windows.checked_order(problem, order)
    given_k, beam = _given_k(problem, request.k), _checked_beam(beam)
    if successors is not None:
        if beam is not None:
            raise InputError("beam does not go with your own successors")
        given = given_k[cities].tolist() if isinstance(request.k, Iterable) else request.k or n
        return _follow_successors(problem, request, best, cities, given, successors)
    if n == 1:
        best.offer([0, 0], 0)
        return _conclude(problem, best, [])
    route = np.append(cities, 0)
    best.offer(route.tolist(), float(problem.distance(route[:-1], route[1:]).sum()))
    if order is None and request.k is None and n - 1 > _LARGEST_TEMPLATE:
        cities = short_order(problem, budget)
    free_k = np.append(1, np.arange(n - 1, 0, -1))
    k = np.minimum(free_k, given_k[cities])
    limits = _limits(request, k, free_k)
    best.trace = LabelTrace(cities.tolist(), k.tolist())

    if beam is None:
        swept = int(k.max()) if k.max() <= _LARGEST_TEMPLATE else _FIRST_TOUR_K
        while swept > 1 and not budget.fits(_restricted.bytes_needed(n, swept)):
            swept -= 1
        _restricted.search(problem, cities, np.minimum(k, swept), budget, best)
        if swept == k.max():
            return _conclude(problem, best, limits)
    best.stop_at(request.target)
    budget.require_memory(_network.bytes_needed(problem))
    network = budget.watch(n**2, label_network, problem, cities, k)
    if not Passes(problem, network, request, best, is_free=not limits).plain(beam):
        limits.append(f"a beam of {beam}")
    _conclude(problem, best, limits)


def solve_tsptw(
    problem: TSPTW,
    request: Request,
    best: Outcome,
    *,
    order: Iterable[int] | None = None,
    beam: int | None = None,
    bounds: bool | None = None,
    tuning_steps: int = _TUNING_STEPS,
    dominance_without_time: bool = False,
    dominates: Dominance | None = None,
) -> None:
    """It is the electric program, less the option that only a battery has."""
    solve_etsptw(
        problem,
        request,
        best,
        order=order,
        beam=beam,
        bounds=bounds,
        tuning_steps=tuning_steps,
        dominance_without_time=dominance_without_time,
        dominates=dominates,
    )


def solve_etsptw(
    problem: TSPTW,
    request: Request,
    best: Outcome,
    *,
    order: Iterable[int] | None = None,
    beam: int | None = None,
    bounds: bool | None = None,
    tuning_steps: int = _TUNING_STEPS,
    dominance_without_time: bool = False,
    one_station_per_gap: bool = False,
    dominates: Dominance | None = None,
) -> None:
    budget = request.budget
    cities = None if order is None else _windows.checked_order(problem, order)
    given_k, beam = _given_k(problem, request.k), _checked_beam(beam)
    tuning_steps = validate.integer("tuning_steps", tuning_steps)
    shortcuts = []
    if dominance_without_time:
        shortcuts.append("dominance without time")
    if one_station_per_gap:
        shortcuts.append("one station per gap")
    if not isinstance(bounds, bool | None) or (bounds and shortcuts):
        raise InputError("bounds must be True or False, and not True with a shortcut")
    if dominates is not None:
        require_function("dominates", dominates)
        if beam or bounds or shortcuts:
            raise InputError("beam, bounds and the shortcuts do not go with your own dominates")
    if not problem.customers:
        if problem.windows[0, 0] + problem.service[0] <= deadlines(problem)[0]:
            best.offer([0, 0], 0)
        return _conclude(problem, best, shortcuts)

    budget.require_memory(_network.bytes_needed(problem))
    watch = partial(budget.watch, problem.n**2)
    shortest_time = shortest_paths(watch(_windows.travel_times, problem), budget)
    shortest_dist = None
    reason = watch(_reasons.window_conflict, problem, shortest_time)
    if isinstance(problem, ETSPTW) and not reason:
        shortest_dist = shortest_paths(problem.dist, budget)
        reason = watch(_reasons.battery_shortfall, problem, shortest_dist)
    if reason:
        best.proved, best.message = True, reason
        return None

    before = watch(_windows.must_precede, problem, shortest_time)
    if cities is None:
        cities = watch(_windows.best_order, problem, before)
    free_k = watch(_windows.k_along, cities, before)
    k = np.minimum(free_k, given_k[cities])
    if dominates is not None:
        best.trace = trace = LabelTrace(cities.tolist(), k.tolist())
        k_of = dict(zip(trace.order[1:], trace.k[1:], strict=True))
        for label in _own_rules.finished_labels(
            problem, k_of, dominates, budget, trace.layer_sizes
        ):
            best.offer(
                list(label.route), label.time if request.objective == "makespan" else label.cost
            )
        return _conclude(
            problem, best, [*_limits(request, k, free_k), f"your rule {name_of(dominates)}"]
        )
    network = watch(
        label_network, problem, cities, k, request.objective, shortest_time, shortest_dist
    )
    network = network._replace(
        compare_time=not dominance_without_time, station_chains=not one_station_per_gap
    )
    limits = _limits(request, k, free_k) + shortcuts
    passes = Passes(problem, network, request, best, is_free=not limits)
    if dominance_without_time:  # an earlier beam might find the very route that the shortcut loses
        is_complete = passes.plain(beam or math.inf)
    elif shortcuts or bounds is False or (bounds is None and beam is not None):
        is_complete = passes.plain(beam)
    elif bounds:  # on request, even where the first beam needs none
        is_complete = passes.first_route(beam)
        is_complete |= passes.pruned(beam, tuning_steps)
    else:
        is_complete = (
            passes.first_route(beam) or passes.if_easy() or passes.pruned(beam, tuning_steps)
        )
    if not is_complete:
        limits.append(f"a beam of {beam}")
    _conclude(problem, best, limits)


def _follow_successors(
    problem: Problem, request: Request, best: Outcome, cities: Integers, k: K, rule: Successors
) -> None:
    route = _own_rules.shortest_route(problem, cities.tolist(), k, rule, request.budget)
    if route and sorted(route) != [0, *range(problem.n)]:
        raise InputError(
            f"the shortest path in the graph of {name_of(rule)} is no tour: {written(route)}. "
            "plot.gstar marks the extra arcs of a small balas.GStar with these successors"
        )
    if route:
        best.offer(route, float(problem.distance(route[:-1], route[1:]).sum()))
    _conclude(problem, best, [f"your rule {name_of(rule)}"])


def _given_k(problem: Problem, k: K | None) -> Integers:
    """Return the caller's k for each vertex; n stands for no restriction."""
    values = np.full(problem.n, problem.n, dtype=np.int64)
    if k is not None:
        cities = [0, *problem.customers]
        if isinstance(k, Iterable):
            k = validate.items("k", k)
            if len(k) == problem.n:  # the stations' entries go unused
                cities = list(range(problem.n))
        values[cities] = [min(each, problem.n) for each in k_of_each_city(k, len(cities)).values()]
    return values


def _checked_beam(beam: int | None) -> int | None:
    return None if beam is None else validate.integer("beam", beam, least=1)


def _limits(request: Request, k: Integers, free_k: Integers) -> list[str]:
    if np.array_equal(k, free_k):
        return []
    return ["k as given" if isinstance(request.k, Iterable) else f"k = {request.k}"]


def _conclude(problem: Problem, best: Outcome, limits: list[str]) -> None:
    """Word the outcome of a search that ran to its end."""
    best.proved = not limits
    if len(limits) == 1 and limits[0].startswith("k "):  # exact, within the precedence rule
        best.message = (
            f"the best route that respects {limits[0]}; a larger k may give a better one"
            if best.route
            else f"no route respects {limits[0]}; a larger k may give one"
        )
    elif limits:
        found = "the best route found" if best.route else "no route was found"
        caveat = "a better one" if best.route else "one"
        best.message = f"{found} with {' and '.join(limits)}; {caveat} may exist"
    elif best.route:
        best.message = "the search was complete, so no better route exists"
    else:
        battery = " or empties the battery" if isinstance(problem, ETSPTW) else ""
        best.message = f"a complete search shows that every route misses a window{battery}"
