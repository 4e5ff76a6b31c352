"""The tuned search's main loop, compiled: descend, accept or go back, and kick.

Only the vertices at an arc that has just changed are scanned, so an iteration stays near its kick.
"""

from typing import Any, NamedTuple

import numpy as np

from tspkit._compile import inner_kernel, kernel
from tspkit._validate import Floats, Integers
from tspkit.ils._descent import KINDS, NONE, Scan, scan_stations, scan_vertex, start_scan
from tspkit.ils._kicks import kick
from tspkit.ils._roads import Roads
from tspkit.ils._tour import Tour, copy, cost, excess, finish, load, replace, value

ACTIONS = (*KINDS, "perturbation", "construction", "balas")
_PERTURBATION, _CONSTRUCTION, _BALAS = range(len(KINDS), len(ACTIONS))

_SCANS_PER_BATCH = 2000
_COOLING = 0.1  # the last temperature of a restart, as a share of its first
_INFEASIBLE_SHARE = 0.2  # the penalty moves so that this share of the kept routes is infeasible
_PENALTY_STEP = 0.07
_PENALTY_RANGE = (0.01, 1e4)

STATE = np.dtype(
    [
        (name, "i8")
        for name in ("iteration", "iterations", "best_iteration", "waiting", "steps", "to_load")
    ]
    + [(name, "f8") for name in ("penalty", "heat", "best_cost")]
)
STEP = np.dtype([("iteration", "i8"), ("action", "i8"), ("cost", "f8"), ("excess", "f8")])


class Log(NamedTuple):
    """The first steps of the search, and for each kind of move: its count, gain and repair."""

    steps: Any
    routes: Integers
    totals: Floats


class Search(NamedTuple):
    tour: Tour
    kept: Tour  # the last accepted local optimum
    best: Integers  # the best feasible route; Python may put another here, and set `to_load`
    waiting: Integers  # a stack of the vertices to scan
    is_waiting: Any
    scan: Scan
    state: Any
    log: Log


@kernel
def iterate(roads: Roads, search: Search, until: int, seed: int) -> None:
    """Search until a better route is found, a batch is done, or iteration `until` is reached.

    If there is a route to load, do only that: a second kernel would be slow to compile.
    """
    np.random.seed(seed)
    state, tour = search.state[0], search.tour
    if state.to_load:
        load(roads, tour, search.best[: state.to_load])
        copy(roads, tour, search.kept)
        for place in search.best[: state.to_load]:
            _wake(roads, search, place)
        state.to_load = 0
        _log_step(roads, search, _BALAS if state.iteration else _CONSTRUCTION)
        return
    for _ in range(_SCANS_PER_BATCH):
        descending, now = _descend(roads, search), finish(roads, tour)
        improved = excess(now) == 0 and cost(roads, now) < state.best_cost
        if improved:
            state.best_cost, state.best_iteration = cost(roads, now), state.iteration
            for position in range(tour.position[roads.end] + 1):
                search.best[position] = tour.places[position]
        if not descending:
            _accept_or_go_back(roads, search)
            state.iteration += 1
            if state.iteration < state.iterations:
                _perturb(roads, search)
        if improved or state.iteration >= until:
            return


@inner_kernel
def _descend(roads: Roads, search: Search) -> bool:
    """Scan one waiting vertex, or else the charging stops. Return False at a local optimum."""
    state, tour, scan, choice = search.state[0], search.tour, search.scan, search.scan.choice[0]
    was_waiting = state.waiting > 0
    start_scan(roads, tour, scan, state.penalty)
    if was_waiting:
        state.waiting -= 1
        place = search.waiting[state.waiting]
        search.is_waiting[place] = False
        scan_vertex(roads, tour, scan, tour.position[place])
    elif roads.end + 1 < len(roads.vertex):
        scan_stations(roads, tour, scan)
    if choice.kind == NONE:
        return was_waiting

    before, patch = finish(roads, tour), scan.patch[: choice.size]
    here = tour.places[choice.start - 1]
    for index in range(len(patch) + 1):
        following = patch[index] if index < len(patch) else tour.places[choice.stop]
        _wake_if_new(roads, search, tour, here, following)
        here = following
    replace(roads, tour, choice.start, choice.stop, patch)
    after, totals = finish(roads, tour), search.log.totals[choice.kind]
    totals[0] += 1
    totals[1] += max(cost(roads, before) - cost(roads, after), 0.0)
    totals[2] += max(excess(before) - excess(after), 0.0)
    _log_step(roads, search, choice.kind)
    # A gain that was only rounding ends the descent, which could otherwise go round in circles.
    return value(roads, after, state.penalty) < value(roads, before, state.penalty)


@inner_kernel
def _accept_or_go_back(roads: Roads, search: Search) -> None:
    """Keep a worse route with the odds of simulated annealing, and adjust the penalty."""
    state = search.state[0]
    new, old = finish(roads, search.tour), finish(roads, search.kept)
    rise = value(roads, new, state.penalty) - value(roads, old, state.penalty)
    temperature = state.heat * _COOLING ** (state.iteration / state.iterations)
    accepted = rise <= -temperature * np.log(1 - np.random.random())
    source, destination = (search.tour, search.kept) if accepted else (search.kept, search.tour)
    copy(roads, source, destination)
    infeasible = excess(new if accepted else old) > 0
    penalty = state.penalty * (1 + _PENALTY_STEP * (infeasible - _INFEASIBLE_SHARE))
    state.penalty = min(max(penalty, _PENALTY_RANGE[0]), _PENALTY_RANGE[1])


@inner_kernel
def _perturb(roads: Roads, search: Search) -> None:
    places = search.tour.places
    kick(roads, search.tour, search.scan, search.state[0].penalty)
    for position in range(search.tour.position[roads.end]):
        _wake_if_new(roads, search, search.kept, places[position], places[position + 1])
    _log_step(roads, search, _PERTURBATION)


@inner_kernel
def _wake_if_new(roads: Roads, search: Search, old: Tour, tail: int, head: int) -> None:
    """Wake both ends of an arc, unless they were next to each other in `old`."""
    city, other = min(tail, head), max(tail, head)
    if city <= roads.end:
        position = old.position[city]
        follows = city != roads.end and old.places[position + 1] == other
        if not (follows or (city != 0 and old.places[position - 1] == other)):
            _wake(roads, search, tail)
            _wake(roads, search, head)


@inner_kernel
def _wake(roads: Roads, search: Search, place: int) -> None:
    if place <= roads.end and not search.is_waiting[place]:
        state = search.state[0]
        search.is_waiting[place], search.waiting[state.waiting] = True, place
        state.waiting += 1


@inner_kernel
def _log_step(roads: Roads, search: Search, action: int) -> None:
    state, log, now = search.state[0], search.log, finish(roads, search.tour)
    if state.steps < len(log.steps):
        step = log.steps[state.steps]
        step.iteration, step.action = state.iteration, action
        step.cost, step.excess = cost(roads, now), excess(now)
        for position in range(search.tour.position[roads.end] + 1):
            log.routes[state.steps, position] = search.tour.places[position]
    state.steps += 1
