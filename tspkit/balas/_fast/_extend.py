"""The inner loops of the label program, compiled.

A label is a partial route. Labels that have visited the same cities form a group. By Balas'
proposition, all the predecessors of a node of G* lie in one group, so a node's Pareto set is
built in one go and never looked up again.
"""

from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Integers, Record, Records
from tspkit._base.kernels import inner_kernel, kernel
from tspkit.balas._fast._completions import Needs, bit_of, cheapest_way
from tspkit.balas._fast._network import LabelNetwork
from tspkit.balas._fast._visited import is_visited, list_unvisited, visit

LABEL = np.dtype(
    [
        ("cost", "f8"),
        ("time", "f8"),  # when service starts, or when recharging ends
        ("charge", "f8"),  # with partial recharging: the most it could be, lecture 4b's q̂
        ("empty_at", "f8"),  # with partial recharging, T - g q for the charge q in hand; else 0
        ("estimate", "f8"),  # no completion of the route costs less
        ("slack", "f4"),  # the time to spare before some unvisited city is out of reach
        ("place", "i4"),
        ("parent", "i8"),  # the previous label, as an index into the trail
    ]
)
FULL = -1
_STEPS_PER_BATCH = 2_000_000


class Layer(NamedTuple):
    labels: Records
    visited: Integers


class Groups(NamedTuple):
    """Linked lists: `heads` has one label of each group, and `following` leads to the next."""

    heads: Integers
    following: Integers


class Goal(NamedTuple):
    """A place to drive to, and what a label must meet there to be of use."""

    place: int
    latest: float
    rest: float  # a lower bound on the cost still to come
    cutoff: float
    penalties: float  # of the cities after this one, in the relaxation
    visited: int  # a bit for each of the place's neighbours there that has been served


@inner_kernel
def _dominates(a: Record, b: Record, compare_time: bool) -> bool:
    in_time = a.time <= b.time or not compare_time
    return a.cost <= b.cost and in_time and a.charge >= b.charge and a.empty_at <= b.empty_at


@inner_kernel
def _insert(labels: Records, start: int, size: int, compare_time: bool) -> int:
    """Add labels[size] to the Pareto set labels[start:size], and return the set's new end."""
    new = labels[size]
    for index in range(start, size):
        if _dominates(labels[index], new, compare_time):
            return size
    kept = start
    for index in range(start, size):
        if not _dominates(new, labels[index], compare_time):
            labels[kept] = labels[index]
            kept += 1
    labels[kept] = new
    return kept + 1


@inner_kernel
def _arrive(net: LabelNetwork, origin: Record, goal: Goal) -> tuple[float, float, float]:
    """Return the time, the charge and `empty_at` at the goal. A station is left recharged."""
    to, rate = goal.place, net.recharge_time
    travel, used = net.travel[origin.place, to], net.consumption * net.dist[origin.place, to]
    time, charge, empty_at = max(origin.time + travel, net.ready[to]), origin.charge - used, 0.0
    if net.partial:  # the length of the last charging stop is still open
        empty_at = origin.empty_at + travel + rate * used
        time = max(time, empty_at)  # it was at least long enough to get here
        empty_at = max(empty_at, time - rate * charge)  # waiting here was charging there
        charge = min(charge, (goal.latest - empty_at) / rate)  # but it made nobody late
    if to > net.end and charge >= net.reserve[to]:
        if not net.partial:
            time += rate * (net.battery - charge)
        charge = net.battery
    return time, charge, empty_at


@inner_kernel
def _drive(
    net: LabelNetwork, origins: Records, first_id: int, goal: Goal, out: Records, start: int
) -> int:
    """Write the Pareto set at `goal` to out[start:], and return its end."""
    to, size = goal.place, start
    at_station = to > net.end
    for index in range(len(origins)):
        origin = origins[index]
        if net.vertex[origin.place] == net.vertex[to] or not net.usable[origin.place, to]:
            continue
        time, charge, empty_at = _arrive(net, origin, goal)
        cost = time if net.makespan else origin.cost + net.dist[origin.place, to]
        rest = goal.rest
        if charge < net.reserve[to] or time > goal.latest or cost + rest >= goal.cutoff:
            continue
        if len(net.completions.first) and not at_station:
            used = net.battery - charge
            refill = net.recharge_time * (net.battery if net.partial else used)
            needs = Needs(time, used, (empty_at if net.partial else time) + refill, goal.visited)
            most = goal.cutoff - cost - goal.penalties
            home = cheapest_way(net.completions, to, needs, most)
            if home >= most:
                continue
            rest = max(rest, goal.penalties + home)
        new = out[size]
        new.cost, new.time, new.charge, new.empty_at = cost, time, charge, empty_at
        new.estimate, new.slack = cost + rest, goal.latest - time
        new.place, new.parent = to, first_id + index
        size = _insert(out, start, size, net.compare_time or at_station)
    return size


@inner_kernel
def _latest(net: LabelNetwork, place: int, unvisited: Integers) -> float:
    """Return the last time at `place` from which each unvisited city can still be reached."""
    if not net.compare_time:  # the shortcut is shown as published, with no look-ahead to save it
        return net.due[place]
    latest = min(net.due[place], net.due[net.end] - net.shortest[place, net.end])
    for city in unvisited:
        latest = min(latest, net.due[city] - net.shortest[place, city])
    return latest


@inner_kernel
def _keep_improvements(group: Records, start: int, end: int) -> int:
    """Drop from group[start:end] what an earlier label at the same station dominates."""
    kept = start
    for index in range(start, end):
        new = group[index]
        for earlier in range(start):
            if group[earlier].place == new.place and _dominates(group[earlier], new, True):
                break
        else:
            group[kept] = new
            kept += 1
    return kept


@inner_kernel
def _recharge(
    net: LabelNetwork, group: Records, size: int, first_id: int, unvisited: Integers, cutoff: float
) -> int:
    """Add to `group` its undominated labels at stations, one station further in each round."""
    start = 0
    while start < size:
        origins = group[start:size]
        for station in range(net.end + 1, len(net.vertex)):
            if size + len(origins) > len(group):
                return FULL
            goal = Goal(station, _latest(net, station, unvisited), 0.0, cutoff, 0.0, 0)
            end = _drive(net, origins, first_id + start, goal, group, size)
            size = _keep_improvements(group, size, end)
        start = start + len(origins) if net.station_chains else size
    return size


@inner_kernel
def _has_arc_to(net: LabelNetwork, group: Records, city: int) -> bool:
    for index in range(len(group)):  # noqa: SIM110 (numba compiles no generator)
        if net.usable[group[index].place, city]:
            return True
    return False


@inner_kernel
def _in_relaxation(net: LabelNetwork, visited: Integers, city: int) -> tuple[float, int]:
    """Return the penalty of `city`, and a bit for each of its neighbours that has been served."""
    known, served = net.completions, 0
    if not len(known.first):
        return 0.0, served
    for other in known.neighbours[city]:
        if other < 0:
            break
        served |= bit_of(other) if is_visited(net, visited, other) else 0
    return known.penalty[city], served


@inner_kernel
def _serve_next(
    net: LabelNetwork, group: Records, first_id: int, visited: Integers, unvisited: Integers,
    rest: float, cutoff: float, out: Layer, size: int,
) -> int:  # fmt: skip
    """Extend `group` to each city that may come next, and return the new size of `out`."""
    barrier, penalties = net.end + 1, 0.0
    for city in range(visited[0], len(net.completions.penalty)):
        if not is_visited(net, visited, city):
            penalties += net.completions.penalty[city]
    for city in unvisited:
        if city >= barrier:  # the precedence rule: some lower city must come first
            break
        barrier = min(barrier, city + net.k[city])
        if size + len(group) > len(out.labels):
            return FULL
        if not _has_arc_to(net, group, city):
            continue
        latest = _latest(net, city, unvisited)
        own, served = _in_relaxation(net, visited, city)
        goal = Goal(city, latest, rest - net.enter[city], cutoff, penalties - own, served)
        start = size
        size = _drive(net, group, first_id, goal, out.labels, start)
        for label in range(start, size):
            visit(visited, city, out.visited[label])
    return size


@kernel
def extend(
    net: LabelNetwork,
    layer: Layer,
    groups: Groups,
    cutoff: float,
    trail: Records,
    first_id: int,
    out: Layer,
) -> tuple[int, int, int]:
    """Extend groups until a buffer is full or a batch of work is done.

    The labels that were extended go to `trail`, and the new ones to `out`.
    Return how many groups were finished, and how much of `trail` and `out` is in use.
    """
    cities = np.empty(net.end + 1, dtype=np.int64)
    done = used = made = steps = 0
    while done < len(groups.heads) and steps < _STEPS_PER_BATCH:
        group, size, label = trail[used:], 0, groups.heads[done]
        visited = layer.visited[label]
        while label >= 0 and size < len(group):
            group[size] = layer.labels[label]
            size, label = size + 1, groups.following[label]
        if label >= 0:
            break
        count, rest = list_unvisited(net, visited, cities)
        unvisited, group_id = cities[:count], first_id + used
        size = _recharge(net, group, size, group_id, unvisited, cutoff)
        if size == FULL:
            break
        end = _serve_next(net, group[:size], group_id, visited, unvisited, rest, cutoff, out, made)
        if end == FULL:
            break
        steps += (count + len(net.vertex) - net.end) * (count + size * size)
        done, used, made = done + 1, used + size, end
    return done, used, made
