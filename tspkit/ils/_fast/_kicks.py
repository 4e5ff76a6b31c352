"""The tuned search's perturbations. Each upsets one small part of the route."""

import numpy as np

from tspkit._base.arrays import Integers
from tspkit._base.kernels import inner_kernel
from tspkit._search.network import Network
from tspkit.ils._fast._network import clashes, detour
from tspkit.ils._fast._scan import Scan
from tspkit.ils._fast._tour import Tour, drive_at, excess, finish, price, replace, value
from tspkit.ils._moves import Move, rearrange

_SHARE_OF_RUINS = 0.6
_SHARE_WITH_A_NEW_STOP = 0.15
_WIDEST_BRIDGE = 50
_MOST_STRINGS = 3
_LONGEST_STRING = 12


@inner_kernel
def kick(net: Network, tour: Tour, scan: Scan, penalty: float) -> None:
    centre = _centre(net, tour)
    if tour.position[net.end] > 2 and np.random.random() > _SHARE_OF_RUINS:
        _double_bridge(net, tour, scan, centre)
    else:
        removed = scan.patch[: _remove_strings(net, tour, scan, centre)]
        for left in range(len(removed), 0, -1):
            index = np.random.randint(0, left)
            _insert_cheapest(net, tour, removed[index : index + 1], penalty)
            removed[index] = removed[left - 1]
    # The descent adds a stop only for want of charge, and so misses one that is a shortcut.
    last, has_stations = tour.position[net.end], net.end + 1 < len(net.vertex)
    if has_stations and last + 1 < len(tour.places) and np.random.random() < _SHARE_WITH_A_NEW_STOP:
        gap = min(centre + np.random.randint(0, 2), last)
        scan.trial[0] = np.random.randint(net.end + 1, len(net.vertex))
        replace(net, tour, gap, gap, scan.trial[:1])


@inner_kernel
def _centre(net: Network, tour: Tour) -> int:
    """Return a random position. On an infeasible route, half of them are where it fails."""
    last, total = tour.position[net.end], excess(finish(net, tour))
    if total == 0 or np.random.random() < 0.5:
        return np.random.randint(1, last)
    centre, mark = 1, np.random.random() * total
    while centre < last - 1 and excess(drive_at(tour, centre)) < mark:
        centre += 1
    return centre


@inner_kernel
def _stretch(centre: int, least: int, most: int, last: int) -> tuple[int, int]:
    """Return the start and stop of a random run of positions that holds `centre`."""
    width = np.random.randint(least, min(most, last - 1) + 1)
    start = min(max(1, centre - np.random.randint(0, width)), last - width)
    return start, start + width


@inner_kernel
def _double_bridge(net: Network, tour: Tour, scan: Scan, centre: int) -> None:
    last = tour.position[net.end]
    a, d = _stretch(centre, 2, _WIDEST_BRIDGE, last)
    while d - a > 2 and clashes(net, tour.places[d - 1], tour.places[a]):
        a, d = _stretch(centre, 2, d - a - 1, last)
    b = np.random.randint(a + 1, d)
    size = rearrange(tour.places, Move(a, b, np.random.randint(b, d), d, False), scan.trial)
    replace(net, tour, a, d, scan.trial[:size])


@inner_kernel
def _remove_strings(net: Network, tour: Tour, scan: Scan, centre: int) -> int:
    """Remove runs of visits that pass near `centre`, as Christiaens and Vanden Berghe do.

    The customers among them go to scan.patch. Return their number.
    """
    near, count = scan.nearest[tour.places[centre]], 0
    for _ in range(np.random.randint(1, _MOST_STRINGS + 1)):
        start, stop = _stretch(centre, 1, _LONGEST_STRING, tour.position[net.end])
        for place in tour.places[start:stop]:
            if place < net.end:
                scan.patch[count] = place
                count += 1
        replace(net, tour, start, stop, scan.patch[:0])
        neighbour = near[np.random.randint(0, len(near))]
        centre = tour.position[neighbour]
        if centre >= tour.position[net.end] or tour.places[centre] != neighbour:
            break  # that is the depot, or is already removed
    return count


@inner_kernel
def _insert_cheapest(net: Network, tour: Tour, customer: Integers, penalty: float) -> None:
    """Insert where it costs least. Charging stops are left for the descent to mend."""
    places, now = tour.places, finish(net, tour)
    least = now.distance + penalty * now.warp / net.pace
    best, best_gap = np.inf, 1
    for gap in range(1, tour.position[net.end] + 1):
        if best < np.inf and tour.stops[gap - 1].time > net.due[customer[0]]:
            break
        if places[gap] != net.end and clashes(net, customer[0], places[gap]):
            continue
        if least + detour(net, places[gap - 1], customer[0], places[gap]) < best:
            result = price(net, tour, gap, gap, customer, np.inf)
            new = value(net, result, penalty) - penalty * result.shortfall / net.pace
            if new < best:
                best, best_gap = new, gap
    replace(net, tour, best_gap, best_gap, customer)
