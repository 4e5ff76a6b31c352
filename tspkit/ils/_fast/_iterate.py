"""The tuned search's main loop, compiled: descend, accept or go back, and kick.

Only the vertices at an arc that has just changed are scanned, so an iteration stays near its kick.
"""

from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Flags, Floats, Integers, Records
from tspkit._base.kernels import inner_kernel, kernel
from tspkit._search.network import Network
from tspkit.ils._fast._kicks import kick
from tspkit.ils._fast._scan import KINDS, NONE, Scan, scan_stations, scan_vertex, start_scan
from tspkit.ils._fast._tour import Tour, copy, cost, excess, finish, load, replace, value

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

    steps: Records
    routes: Integers
    totals: Floats


class Workspace(NamedTuple):
    tour: Tour
    kept: Tour  # the last accepted local optimum
    best: Integers  # the best feasible route; Python may put another here, and set `to_load`
    waiting: Integers  # a stack of the vertices to scan
    is_waiting: Flags
    scan: Scan
    state: Records
    log: Log


@kernel
def iterate(net: Network, work: Workspace, until: int, seed: int) -> None:
    """Search until a better route is found, a batch is done, or iteration `until` is reached.

    If there is a route to load, do only that: a second kernel would be slow to compile.
    """
    np.random.seed(seed)
    state, tour = work.state[0], work.tour
    if state.to_load:
        load(net, tour, work.best[: state.to_load])
        copy(net, tour, work.kept)
        for place in work.best[: state.to_load]:
            _wake(net, work, place)
        state.to_load = 0
        _log_step(net, work, _BALAS if state.iteration else _CONSTRUCTION)
        return
    for _ in range(_SCANS_PER_BATCH):
        descending, now = _descend(net, work), finish(net, tour)
        improved = excess(now) == 0 and cost(net, now) < state.best_cost
        if improved:
            state.best_cost, state.best_iteration = cost(net, now), state.iteration
            for position in range(tour.position[net.end] + 1):
                work.best[position] = tour.places[position]
        if not descending:
            _accept_or_go_back(net, work)
            state.iteration += 1
            if state.iteration < state.iterations:
                _perturb(net, work)
        if improved or state.iteration >= until:
            return


@inner_kernel
def _descend(net: Network, work: Workspace) -> bool:
    """Scan one waiting vertex, or else the charging stops. Return False at a local optimum."""
    state, tour, scan, choice = work.state[0], work.tour, work.scan, work.scan.choice[0]
    was_waiting = state.waiting > 0
    start_scan(net, tour, scan, state.penalty)
    if was_waiting:
        state.waiting -= 1
        place = work.waiting[state.waiting]
        work.is_waiting[place] = False
        scan_vertex(net, tour, scan, tour.position[place])
    elif net.end + 1 < len(net.vertex):
        scan_stations(net, tour, scan)
    if choice.kind == NONE:
        return was_waiting

    before, patch = finish(net, tour), scan.patch[: choice.size]
    here = tour.places[choice.start - 1]
    for index in range(len(patch) + 1):
        following = patch[index] if index < len(patch) else tour.places[choice.stop]
        _wake_if_new(net, work, tour, here, following)
        here = following
    replace(net, tour, choice.start, choice.stop, patch)
    after, totals = finish(net, tour), work.log.totals[choice.kind]
    totals[0] += 1
    totals[1] += max(cost(net, before) - cost(net, after), 0.0)
    totals[2] += max(excess(before) - excess(after), 0.0)
    _log_step(net, work, choice.kind)
    # A gain that was only rounding ends the descent, which could otherwise go round in circles.
    return value(net, after, state.penalty) < value(net, before, state.penalty)


@inner_kernel
def _accept_or_go_back(net: Network, work: Workspace) -> None:
    """Keep a worse route with the odds of simulated annealing, and adjust the penalty."""
    state = work.state[0]
    new, old = finish(net, work.tour), finish(net, work.kept)
    rise = value(net, new, state.penalty) - value(net, old, state.penalty)
    temperature = state.heat * _COOLING ** (state.iteration / state.iterations)
    accepted = rise <= -temperature * np.log(1 - np.random.random())
    # One call and not two, because each is compiled in place.
    source, destination = (work.tour, work.kept) if accepted else (work.kept, work.tour)
    copy(net, source, destination)
    infeasible = 1.0 if excess(new if accepted else old) > 0 else 0.0
    penalty = state.penalty * (1 + _PENALTY_STEP * (infeasible - _INFEASIBLE_SHARE))
    state.penalty = min(max(penalty, _PENALTY_RANGE[0]), _PENALTY_RANGE[1])


@inner_kernel
def _perturb(net: Network, work: Workspace) -> None:
    places = work.tour.places
    kick(net, work.tour, work.scan, work.state[0].penalty)
    for position in range(work.tour.position[net.end]):
        _wake_if_new(net, work, work.kept, places[position], places[position + 1])
    _log_step(net, work, _PERTURBATION)


@inner_kernel
def _wake_if_new(net: Network, work: Workspace, old: Tour, tail: int, head: int) -> None:
    """Wake both ends of an arc, unless they were next to each other in `old`."""
    city, other = min(tail, head), max(tail, head)
    if city <= net.end:
        position = old.position[city]
        follows = city != net.end and old.places[position + 1] == other
        if not (follows or (city != 0 and old.places[position - 1] == other)):
            _wake(net, work, tail)
            _wake(net, work, head)


@inner_kernel
def _wake(net: Network, work: Workspace, place: int) -> None:
    if place <= net.end and not work.is_waiting[place]:
        state = work.state[0]
        work.is_waiting[place], work.waiting[state.waiting] = True, place
        state.waiting += 1


@inner_kernel
def _log_step(net: Network, work: Workspace, action: int) -> None:
    state, log, now = work.state[0], work.log, finish(net, work.tour)
    if state.steps < len(log.steps):
        step = log.steps[state.steps]
        step.iteration, step.action = state.iteration, action
        step.cost, step.excess = cost(net, now), excess(now)
        for position in range(work.tour.position[net.end] + 1):
            log.routes[state.steps, position] = work.tour.places[position]
    state.steps += 1
