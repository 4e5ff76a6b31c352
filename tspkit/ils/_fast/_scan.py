"""The tuned search's moves around one vertex.

A change is first judged by the few arcs that it swaps. Only one that could still beat the best
change so far is priced in full.
"""

from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Integers, Records
from tspkit._base.kernels import inner_kernel
from tspkit._search.network import Network
from tspkit.ils._fast._network import clashes, detour
from tspkit.ils._fast._tour import Tour, excess, finish, price, value
from tspkit.ils._moves import REINSERTION, TWO_OPT, Move, move_at, rearrange

KINDS = ("or-opt", "2-opt", "reinsertion", "station")
_OR_OPT, _TWO_OPT, _REINSERTION, _STATION = range(len(KINDS))
NONE = -1

_REINSERTION_REACH = 20
_STATION_REACH = 10
_LEAST_GAIN = 1e-12  # as a share of the value; less is rounding

# The best change so far. It replaces positions start to stop - 1 with `size` places.
CHOICE = np.dtype(
    [(name, "i8") for name in ("kind", "start", "stop", "size")]
    + [(name, "f8") for name in ("value", "penalty", "least_saving")]
)


class Scan(NamedTuple):
    nearest: Integers  # for each place, its likeliest successors, nearest first
    choice: Records
    patch: Integers  # what the best change puts in
    trial: Integers
    evaluations: Integers


@inner_kernel
def start_scan(net: Network, tour: Tour, scan: Scan, penalty: float) -> None:
    choice, now = scan.choice[0], finish(net, tour)
    current = value(net, now, penalty)
    choice.kind, choice.penalty = NONE, penalty
    choice.value = current * (1 - _LEAST_GAIN)
    # Lengthening the route can pay only by as much as the penalty that it removes.
    choice.least_saving = _LEAST_GAIN * current - penalty * excess(now) / net.pace


@inner_kernel
def scan_vertex(net: Network, tour: Tour, scan: Scan, position: int) -> None:
    """Leave in `scan` the best improving move at `position`. Without one, its kind is NONE."""
    if position < tour.position[net.end]:
        if position > 0 and (net.makespan or excess(finish(net, tour)) > 0):
            _reinsertions(net, tour, scan, position)
        _or_opts(net, tour, scan, position)
    _two_opts(net, tour, scan, position)


@inner_kernel
def scan_stations(net: Network, tour: Tour, scan: Scan) -> None:
    """Leave in `scan` the best way to drop, move or add one charging stop."""
    last, runs_out = tour.position[net.end], False
    for position in range(last, 0, -1):
        if tour.places[position] > net.end:
            _move_station(net, tour, scan, position)
            runs_out = False
        if tour.stops[position].shortfall > tour.stops[position - 1].shortfall:
            runs_out = True
        if runs_out and last + 1 < len(tour.places):
            _add_station(net, tour, scan, position)


@inner_kernel
def _consider(
    net: Network,
    tour: Tour,
    scan: Scan,
    kind: int,
    start: int,
    stop: int,
    size: int,
    saving: float,
) -> None:
    """Price scan.trial[:size], which shortens the route by about `saving`."""
    choice = scan.choice[0]
    most_excess = (saving - choice.least_saving) * net.pace / choice.penalty
    if net.makespan:
        most_excess = excess(finish(net, tour)) + max(most_excess, 0.0)
    result = price(net, tour, start, stop, scan.trial[:size], most_excess)
    new = value(net, result, choice.penalty)
    if new < choice.value:
        if not net.makespan:
            choice.least_saving += choice.value - new
        choice.kind, choice.value = kind, new
        choice.start, choice.stop, choice.size = start, stop, size
        for index in range(size):
            scan.patch[index] = scan.trial[index]


@inner_kernel
def _try_move(net: Network, tour: Tour, scan: Scan, kind: int, move: Move, saving: float) -> None:
    if not clashes(net, tour.places[move.d - 1], tour.places[move.a]):
        size = rearrange(tour.places, move, scan.trial)
        _consider(net, tour, scan, kind, move.a, move.d, size, saving)


@inner_kernel
def _or_opts(net: Network, tour: Tour, scan: Scan, i: int) -> None:
    """Exchange two neighbouring blocks of any length, by cutting the arcs after i, j and k.

    As Lin and Kernighan saw, the arcs of a good move can be swapped in an order that keeps the
    saving positive throughout. So each list of successors is left as soon as it is not.
    """
    places, dist, choice = tour.places, net.dist, scan.choice[0]
    u, evaluations = places[i], 0
    for v in scan.nearest[u]:
        first_saving = dist[u, places[i + 1]] - dist[u, v]
        if first_saving <= min(choice.least_saving, 0.0):
            break
        j = tour.position[v] - 1
        if j == i:
            continue
        for w in scan.nearest[places[j]]:
            saving = first_saving + dist[places[j], v] - dist[places[j], w]
            if saving <= min(choice.least_saving, 0.0):
                break
            k = tour.position[w] - 1
            if i < j < k or j < k < i or k < i < j:
                evaluations += 1
                saving += dist[places[k], w] - dist[places[k], places[i + 1]]
                if saving > choice.least_saving:
                    a, d = min(i, j, k) + 1, max(i, j, k) + 1
                    b = max(min(i, j), min(max(i, j), k)) + 1  # after the middle one of the cuts
                    _try_move(net, tour, scan, _OR_OPT, Move(a, b, b, d, False), saving)
    scan.evaluations[_OR_OPT] += evaluations


@inner_kernel
def _two_opts(net: Network, tour: Tour, scan: Scan, i: int) -> None:
    """Reverse a stretch so that the vertex at `i` comes next to one that is near it."""
    places, dist, last = tour.places, net.dist, tour.position[net.end]
    for v in scan.nearest[places[i]]:
        low, high = min(i, tour.position[v]), max(i, tour.position[v])
        for a, z in ((low + 1, high), (low, high - 1)):
            if 0 < a < z < last:
                scan.evaluations[_TWO_OPT] += 1
                saving = dist[places[a - 1], places[a]] + dist[places[z], places[z + 1]]
                saving -= dist[places[a - 1], places[z]] + dist[places[a], places[z + 1]]
                if saving > scan.choice[0].least_saving:
                    _try_move(net, tour, scan, _TWO_OPT, move_at(TWO_OPT, a, z), saving)


@inner_kernel
def _reinsertions(net: Network, tour: Tour, scan: Scan, i: int) -> None:
    """Move one visit as far as the windows let it. To save time, it may have to go anywhere."""
    places, u, last = tour.places, tour.places[i], tour.position[net.end]
    freed = detour(net, places[i - 1], u, places[i + 1])
    for step in (-1, 1):
        bound = min(max(0, i + step * _REINSERTION_REACH), last)
        for j in range(i + step, bound, step):
            if j < i:
                gap, is_too_far = j, clashes(net, u, places[j])
            else:
                gap, is_too_far = j + 1, clashes(net, places[j], u)
            if is_too_far:
                break
            scan.evaluations[_REINSERTION] += 1
            saving = freed - detour(net, places[gap - 1], u, places[gap])
            if saving > scan.choice[0].least_saving or net.makespan:
                _try_move(net, tour, scan, _REINSERTION, move_at(REINSERTION, i, j), saving)


@inner_kernel
def _move_station(net: Network, tour: Tour, scan: Scan, i: int) -> None:
    """Drop the charging stop at `i`, and perhaps stop at any station on a nearby arc instead."""
    places, last, trial = tour.places, tour.position[net.end], scan.trial
    freed = detour(net, places[i - 1], places[i], places[i + 1])
    scan.evaluations[_STATION] += 1
    _consider(net, tour, scan, _STATION, i, i + 1, 0, freed)
    for j in range(max(1, i - _STATION_REACH), min(last, i + _STATION_REACH + 1)):
        size = rearrange(places, move_at(REINSERTION, i, j), trial)
        # Its neighbours, once the stop has left position i for position j.
        before = places[j - 1] if j <= i else places[j]
        after = places[j + 1] if j >= i else places[j]
        for station in range(net.end + 1, len(net.vertex)):
            scan.evaluations[_STATION] += 1
            saving = freed - detour(net, before, station, after)
            if saving > scan.choice[0].least_saving or net.makespan:
                trial[max(j - i, 0)] = station
                _consider(net, tour, scan, _STATION, min(i, j), max(i, j) + 1, size, saving)


@inner_kernel
def _add_station(net: Network, tour: Tour, scan: Scan, gap: int) -> None:
    for station in range(net.end + 1, len(net.vertex)):
        scan.evaluations[_STATION] += 1
        saving = -detour(net, tour.places[gap - 1], station, tour.places[gap])
        if saving > scan.choice[0].least_saving:
            scan.trial[0] = station
            _consider(net, tour, scan, _STATION, gap, gap, 1, saving)
