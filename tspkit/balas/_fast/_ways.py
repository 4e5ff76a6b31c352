"""The cheapest ways through a relaxation that may skip cities and repeat them, compiled.

A way keeps the windows and the battery, and earns a city's penalty at each visit. Each city has a
few neighbours. A way remembers a city for as long as it passes only cities that have it as a
neighbour, and never repeats one that it remembers. These are the ng-routes of Baldacci, Mingozzi
and Roberti. Without any neighbours, they are the t-tours of Christofides, Mingozzi and Toth.

The same code runs backwards from the return. Times are then negated, and `used` is the charge that
the rest of the route needs.
"""

import heapq
from typing import Any, NamedTuple

import numpy as np

from tspkit._base.arrays import Flags, Floats, Integers, Record, Records
from tspkit._base.kernels import inner_kernel, kernel
from tspkit.balas._fast._completions import Completions, Needs, bit_of, cheapest_way, rough_cost
from tspkit.balas._fast._fronts import NO_RIVAL, Fronts, enter, rival
from tspkit.balas._fast._legs import LegNetwork

WAY = np.dtype(
    [
        ("time", "f8"),  # these four are its `Needs`
        ("used", "f8"),
        ("full_at", "f8"),
        ("memory", "i8"),
        ("cost", "f8"),  # its distance, less the penalties of the cities before the last
        ("place", "i4"),
        ("leg", "i4"),  # the last one
        ("parent", "i8"),
    ]
)
TOO_MANY = -1
_DOMINATED = -1
_WIDEST_FRONT = 2056
_FORBIDS, _KEEPS, _ADDS = range(3)  # what a leg does to a memory


class Task(NamedTuple):
    roads: LegNetwork
    penalty: Floats
    neighbours: Integers
    known: Completions  # if it has ways, only those are sought that it completes within `room`,
    room: float
    useful: Flags  # and the legs on them are marked here
    # A way also dominates one that is better by no more than this. Only with 0 is it a bound.
    cost_blur: float = 0.0
    charge_blur: float = 0.0


@kernel
def find_ways(task: Task, ways: Records) -> int:
    """Write the undominated ways, the earliest first, and return their number."""
    roads, size = task.roads, len(task.penalty)
    # A place has two fronts: the finished ways, and those that wait for its window to open.
    shape = 2 * size, max(16, min(_WIDEST_FRONT, len(ways) // size))
    counts = np.zeros((2, 2 * size), np.int64)
    costs, uses, fulls = np.empty(shape), np.empty(shape), np.empty(shape)
    fronts = Fronts(costs, uses, fulls, np.empty(shape, np.int64), counts[0], counts[1])
    bits, longer = _bits(roads.legs, task.neighbours), np.empty(2 * size, WAY)
    start, count = roads.ready[roads.start], 0
    waiting: list[tuple[Any, ...]] = [(start, 0.0, 0.0, start, 0, -1, -1)]
    while waiting:
        if count == len(ways) or len(waiting) > len(ways):
            return TOO_MANY
        way = ways[count]
        way.time, way.cost, way.used, way.full_at, way.memory, way.leg, way.parent = heapq.heappop(
            waiting
        )
        way.place = roads.start if way.leg < 0 else roads.legs[way.leg].head
        made = _extend(task, fronts, bits, way, longer)
        for index in range(made):
            new = longer[index]
            entry = new.time, new.cost, new.used, new.full_at, new.memory, np.int64(new.leg), count
            heapq.heappush(waiting, entry)
        count += 0 if made == _DOMINATED else 1
    return count


@kernel
def _bits(legs: Records, neighbours: Integers) -> Integers:
    bits = np.zeros((len(legs), 3), np.int64)
    is_near = np.zeros((len(neighbours), len(neighbours) + 1), np.bool_)
    for place in range(len(neighbours)):
        for city in neighbours[place]:
            is_near[place, city] = city >= 0
    for index, leg in enumerate(legs):
        bits[index, _FORBIDS] = bit_of(leg.head) if is_near[leg.tail, leg.head] else 0
        bits[index, _ADDS] = bit_of(leg.tail) if is_near[leg.head, leg.tail] else 0
        for at in range(neighbours.shape[1]):
            city = neighbours[leg.tail, at]
            if city < 0:
                break
            bits[index, _KEEPS] |= bit_of(city) if is_near[leg.head, city] else 0
    return bits


@inner_kernel
def _still_open(task: Task, place: int, time: float) -> int:
    """Return the neighbours whose windows have not closed. No other is worth remembering."""
    bits = 0
    for city in task.neighbours[place]:
        if city < 0:
            break
        bits |= bit_of(city) if task.roads.due[city] >= time else 0
    return bits


@inner_kernel
def _extend(task: Task, fronts: Fronts, bits: Integers, way: Record, out: Records) -> int:
    """Finish `way`, write the ways that are one leg longer, and return their number."""
    roads, place, rate = task.roads, way.place, task.roads.recharge_time
    still_open = _still_open(task, place, way.time)
    way.memory &= still_open
    cost, full_at = way.cost + task.cost_blur, way.full_at + rate * task.charge_blur
    free = still_open & ~way.memory
    # A rival that fails to dominate only by its memory still does so on a leg that forgets that.
    extra = rival(fronts, place, cost, way.used + task.charge_blur, full_at, free)
    if extra == 0:
        return _DOMINATED
    first, last = roads.first[place], roads.first[place + 1]
    extra_to_station = 0
    if last > first and roads.legs[last - 1].recharges:  # there, any charge that reaches it will do
        reach = roads.battery - roads.legs[last - 1].before
        extra_to_station = rival(fronts, place, cost, reach, full_at, free)
    here = Needs(way.time, way.used, way.full_at, way.memory)
    enter(fronts, place, way.cost, here, still_open, rate)
    made = 0
    for index in range(first, last):
        leg = roads.legs[index]
        matters = bits[index, _FORBIDS] | bits[index, _KEEPS] | NO_RIVAL
        if not (extra_to_station if leg.recharges else extra) & matters:
            continue
        if way.memory & bits[index, _FORBIDS] or way.used + leg.before > roads.battery:
            continue
        memory = way.memory & bits[index, _KEEPS] | bits[index, _ADDS]
        there, cost = _arrive(roads, here, leg, memory), way.cost - task.penalty[place] + leg.dist
        if _is_worth_keeping(task, fronts, way.time, index, cost, there):
            new = out[made]
            new.time, new.used, new.full_at, new.memory = there
            new.cost, new.leg = cost, index
            made += 1
    return made


@inner_kernel
def _arrive(roads: LegNetwork, here: Needs, leg: Record, memory: int) -> Needs:
    """Recharging turns used charge into time, and so never changes `full_at`."""
    rate, due = roads.recharge_time, min(leg.due, roads.due[leg.head])
    time, used = here.time + leg.travel, leg.after if leg.recharges else here.used + leg.used
    full_at = here.full_at + leg.travel + rate * leg.used
    if leg.recharges and roads.fills and roads.start == 0:
        time = here.full_at + leg.travel + rate * leg.before
        full_at = time
    elif leg.recharges and roads.fills:  # backwards, the van reaches the station with a full one
        full_at = max(full_at, time + rate * (roads.battery * (1 - 1e-12) + used))
    time = max(time, leg.ready, roads.ready[leg.head], full_at - rate * roads.battery)
    full_at = max(full_at, time + rate * used)
    if rate > 0 and full_at - rate * used > due:  # the window leaves no time to recharge the rest
        used = (full_at - due) / rate
    return Needs(time if time <= due else np.inf, used, full_at, memory)


@inner_kernel
def _is_worth_keeping(
    task: Task, fronts: Fronts, now: float, leg: int, cost: float, new: Needs
) -> bool:
    roads, head = task.roads, task.roads.legs[leg].head
    if new.time == np.inf:
        return False
    is_guided, most = len(task.known.first) > 0, task.room - cost + task.penalty[head]
    if is_guided:
        if rough_cost(task.known, head, new) >= most:
            return False
        task.useful[leg] = True
    row = head + len(task.penalty) if now < roads.ready[head] else head
    used, full_at = (
        new.used + task.charge_blur,
        new.full_at + roads.recharge_time * task.charge_blur,
    )
    if rival(fronts, row, cost + task.cost_blur, used, full_at, ~new.memory) == 0:
        return False
    if is_guided and cheapest_way(task.known, head, new, most) >= most:
        return False
    if row != head and new.time == roads.ready[head]:
        enter(fronts, row, cost, new, -1, roads.recharge_time)
    return True


@kernel
def cheapest_tour(ways: Records, goal: int) -> Integers:
    """Return the indices of the cheapest way to `goal` and of its parents, the start first."""
    index = -1
    for at in range(len(ways)):
        if ways[at].place == goal and (index < 0 or ways[at].cost < ways[index].cost):
            index = at
    path = []
    while index >= 0:
        path.append(index)
        index = ways[index].parent
    return np.array(path[::-1])
