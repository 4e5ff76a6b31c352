"""`method="balas"`: choose the order and k, run a dynamic program, and say what was proved."""

import math
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

from tspkit import _validate as validate
from tspkit._search import Outcome, Request
from tspkit._shortest import shortest_paths
from tspkit._starts import short_order
from tspkit._validate import Integers
from tspkit.balas import _network, _reasons, _restricted, _windows
from tspkit.balas._network import build_network
from tspkit.balas._passes import Passes, Trace
from tspkit.balas._precedence import k_of_each_city
from tspkit.problems import ETSPTW, TSP, TSPTW, Problem

# Above this k, building only the reachable nodes beats sweeping a whole layer of G*.
_LARGEST_TEMPLATE = 16
_FIRST_TOUR_K = 10
_TUNING_STEPS = 3000


def solve_tsp(
    problem: TSP,
    request: Request,
    best: Outcome,
    *,
    order: Iterable[int] | None = None,
    beam: int | None = None,
) -> None:
    n, budget = problem.n, request.budget
    cities = np.arange(n) if order is None else _windows.checked_order(problem, order)
    given_k, beam = _given_k(problem, request.k), _checked_beam(beam)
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
    best.trace = Trace(cities.tolist(), k.tolist())

    if beam is None:
        swept = int(k.max()) if k.max() <= _LARGEST_TEMPLATE else _FIRST_TOUR_K
        while swept > 1 and not budget.fits(_restricted.bytes_needed(n, swept)):
            swept -= 1
        _restricted.search(problem, cities, np.minimum(k, swept), budget, best)
        if swept == k.max():
            return _conclude(problem, best, limits)
    best.stop_at(request.target)
    budget.require_memory(_network.bytes_needed(problem))
    network = budget.watch(n**2, build_network, problem, cities, k)
    is_complete = Passes(problem, network, request, best, is_free=not limits).plain(beam)
    _conclude(problem, best, limits + [f"a beam of {beam}"] * (not is_complete))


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
) -> None:
    _solve_with_windows(
        problem, request, best, order, beam, bounds, tuning_steps, dominance_without_time, False
    )


def solve_etsptw(
    problem: ETSPTW,
    request: Request,
    best: Outcome,
    *,
    order: Iterable[int] | None = None,
    beam: int | None = None,
    bounds: bool | None = None,
    tuning_steps: int = _TUNING_STEPS,
    dominance_without_time: bool = False,
    one_station_per_gap: bool = False,
) -> None:
    _solve_with_windows(
        problem,
        request,
        best,
        order,
        beam,
        bounds,
        tuning_steps,
        dominance_without_time,
        one_station_per_gap,
    )


def _solve_with_windows(
    problem: TSPTW,
    request: Request,
    best: Outcome,
    order: Iterable[int] | None,
    beam: int | None,
    bounds: bool | None,
    tuning_steps: int,
    without_time: bool,
    one_station: bool,
) -> None:
    budget = request.budget
    cities = None if order is None else _windows.checked_order(problem, order)
    given_k, beam = _given_k(problem, request.k), _checked_beam(beam)
    tuning_steps = validate.integer("tuning_steps", tuning_steps)
    shortcuts = ["dominance without time"] * bool(without_time)
    shortcuts += ["one station per gap"] * bool(one_station)
    if not isinstance(bounds, bool | None) or (bounds and shortcuts):
        raise validate.InputError("bounds must be True or False, and not True with a shortcut")
    if not problem.customers:
        if problem.windows[0, 0] + problem.service[0] <= _windows.deadlines(problem)[0]:
            best.offer([0, 0], 0)
        return _conclude(problem, best, shortcuts)

    budget.require_memory(_network.bytes_needed(problem))
    watch = partial(budget.watch, problem.n**2)
    shortest_time = shortest_paths(watch(_windows.travel_times, problem), budget)
    reason, shortest_dist = watch(_reasons.window_conflict, problem, shortest_time), None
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
    makespan = request.objective == "makespan"
    network = watch(build_network, problem, cities, k, shortest_time, shortest_dist, makespan)
    network = network._replace(compare_time=not without_time, station_chains=not one_station)
    limits = _limits(request, k, free_k) + shortcuts
    passes = Passes(problem, network, request, best, is_free=not limits)
    if without_time:  # an earlier beam might find the very route that the shortcut loses
        is_complete = passes.plain(beam or math.inf)
    elif shortcuts or not (beam is None if bounds is None else bounds):
        is_complete = passes.plain(beam)
    else:
        is_complete = passes.first_route(beam) or (bounds is None and passes.if_easy())
        if bounds or not is_complete:  # on request, even where they are not needed
            if network.makespan:
                is_complete |= passes.with_deadlines(beam)
            else:
                is_complete |= passes.with_bounds(beam, tuning_steps)
    _conclude(problem, best, limits + [f"a beam of {beam}"] * (not is_complete))


def _given_k(problem: Problem, k: Any) -> Integers:
    """Return the caller's k for each vertex; n stands for no restriction."""
    values = np.full(problem.n, problem.n, dtype=np.int64)
    if k is not None:
        cities = [0, *problem.customers]
        if isinstance(k, Iterable) and len(k := validate.items("k", k)) == problem.n:
            cities = list(range(problem.n))  # the stations' entries go unused
        values[cities] = [min(each, problem.n) for each in k_of_each_city(k, len(cities)).values()]
    return values


def _checked_beam(beam: Any) -> int | None:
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
