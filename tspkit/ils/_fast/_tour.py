"""The tuned search's current route, and the price of a change to it.

Each stop holds the state of the drive up to it, and the `Segment` from it to the end. So a change
is priced by driving the changed stretch alone and joining the rest in one step. An electric
vehicle drives on to the next station, because only there is its charge the same as before. With
partial recharging, it drives on until its time is the same too.
"""

from typing import NamedTuple

import numpy as np

from tspkit._base.arrays import Integers, Records
from tspkit._base.kernels import inner_kernel
from tspkit._search.network import Network
from tspkit.ils._segments import Segment, concatenate

# With a makespan objective, distance decides between the many routes that end at the same time.
_DISTANCE_AS_TIE_BREAK = 0.02


class Drive(NamedTuple):
    """The vehicle as it leaves a stop."""

    distance: float
    time: float
    charge: float
    warp: float
    shortfall: float  # the charge that was missing, as the time it takes to use that much
    empty_at: float  # with partial recharging, as in a label; `charge` is then the most possible


STOP = np.dtype(
    [(name, "f8") for name in (*Drive._fields, "duration", "earliest", "latest", "rest_warp")]
)


class Tour(NamedTuple):
    places: Integers
    stops: Records
    position: Integers  # of each customer; that of `end` is the last position of the route


def empty_tour(net: Network, capacity: int) -> Tour:
    return Tour(np.zeros(capacity, np.int64), np.zeros(capacity, STOP), np.zeros_like(net.vertex))


@inner_kernel
def drive_at(tour: Tour, position: int) -> Drive:
    stop = tour.stops[position]
    return Drive(stop.distance, stop.time, stop.charge, stop.warp, stop.shortfall, stop.empty_at)


@inner_kernel
def finish(net: Network, tour: Tour) -> Drive:
    return drive_at(tour, tour.position[net.end])


@inner_kernel
def excess(drive: Drive) -> float:
    """Return how far a route is from feasible."""
    return drive.warp + drive.shortfall


@inner_kernel
def cost(net: Network, drive: Drive) -> float:
    return drive.time if net.makespan else drive.distance


@inner_kernel
def value(net: Network, drive: Drive, penalty: float) -> float:
    """Return what the search minimises, as a distance."""
    penalised = penalty * excess(drive) / net.pace
    if net.makespan:
        return penalised + drive.distance + drive.time / (_DISTANCE_AS_TIE_BREAK * net.pace)
    return penalised + drive.distance


@inner_kernel
def _visit(net: Network, drive: Drive, origin: int, place: int) -> Drive:
    if net.partial:
        return _visit_with_open_charging(net, drive, origin, place)
    distance, time, charge, warp, shortfall, _ = drive
    leg = net.dist[origin, place]
    time = max(time + net.drive[origin, place], net.ready[place])
    warp += max(time - net.due[place], 0.0)
    time = min(time, net.due[place]) + net.service[place]
    if net.consumption > 0:
        charge -= net.consumption * leg
        if charge < 0:
            charge, shortfall = 0.0, shortfall - charge * net.pace / net.consumption
        if place > net.end:
            time, charge = time + net.recharge_time * (net.battery - charge), net.battery
    return Drive(distance + leg, time, charge, warp, shortfall, 0.0)


@inner_kernel
def _visit_with_open_charging(net: Network, drive: Drive, origin: int, place: int) -> Drive:
    """The last charging stop is as long as later legs require. Lecture 4b derives this."""
    distance, time, charge, warp, shortfall, empty_at = drive
    leg, travel, rate = net.dist[origin, place], net.drive[origin, place], net.recharge_time
    used = min(net.consumption * leg, charge)
    shortfall += (net.consumption * leg - used) * net.pace / net.consumption
    charge, empty_at = charge - used, empty_at + travel + rate * used
    time = max(time + travel, net.ready[place], empty_at)
    empty_at = max(empty_at, time - rate * charge)  # waiting here was charging there
    late = max(time - net.due[place], 0.0)
    time, empty_at = time - late, empty_at - late
    charge = max(0.0, min(charge, (net.due[place] - empty_at) / rate))  # it made nobody late
    if place > net.end:
        charge = net.battery
    stay = net.service[place]
    return Drive(distance + leg, time + stay, charge, warp + late, shortfall, empty_at + stay)


@inner_kernel
def price(
    net: Network, tour: Tour, start: int, stop: int, patch: Integers, most_excess: float
) -> Drive:
    """Return the finish of the route with `patch` in place of positions start to stop - 1.

    Give up, with an infinite warp, once the excess is above `most_excess`.
    """
    drive, here = drive_at(tour, start - 1), tour.places[start - 1]
    for place in patch:
        drive, here = _visit(net, drive, here, place), place
        if excess(drive) > most_excess:
            return Drive(0.0, 0.0, 0.0, np.inf, 0.0, 0.0)
    for position in range(stop, tour.position[net.end]):
        drive, here = _visit(net, drive, here, tour.places[position]), tour.places[position]
        if excess(drive) > most_excess:
            return Drive(0.0, 0.0, 0.0, np.inf, 0.0, 0.0)
        old = tour.stops[position]
        if drive.charge == old.charge:
            if not net.partial:
                return _join_rest(net, tour, drive, position + 1)
            if drive.time == old.time and drive.empty_at == old.empty_at:
                return _repeat_rest(net, tour, drive, position)
    return _visit(net, drive, here, net.end)


@inner_kernel
def _join_rest(net: Network, tour: Tour, drive: Drive, position: int) -> Drive:
    before, rest, last = tour.stops[position - 1], tour.stops[position], finish(net, tour)
    arrival = drive.time + net.drive[tour.places[position - 1], tour.places[position]]
    return Drive(
        drive.distance + last.distance - before.distance,
        min(max(arrival, rest.earliest), rest.latest) + rest.duration - rest.rest_warp,
        last.charge,
        drive.warp + rest.rest_warp + max(arrival - rest.latest, 0.0),
        drive.shortfall + last.shortfall - before.shortfall,
        0.0,
    )


@inner_kernel
def _repeat_rest(net: Network, tour: Tour, drive: Drive, position: int) -> Drive:
    """The vehicle leaves `position` just as it did, so the rest goes just as it did."""
    old, last = tour.stops[position], finish(net, tour)
    return Drive(
        drive.distance + last.distance - old.distance,
        last.time,
        last.charge,
        drive.warp + last.warp - old.warp,
        drive.shortfall + last.shortfall - old.shortfall,
        last.empty_at,
    )


@inner_kernel
def replace(net: Network, tour: Tour, start: int, stop: int, patch: Integers) -> None:
    """Put `patch` in place of positions start to stop - 1."""
    places, last, growth = tour.places, tour.position[net.end], len(patch) - (stop - start)
    if growth > 0:
        for position in range(last, stop - 1, -1):
            places[position + growth] = places[position]
    elif growth < 0:
        for position in range(stop, last + 1):
            places[position + growth] = places[position]
    for index in range(len(patch)):
        places[start + index] = patch[index]
    _drive_from(net, tour, start, last + growth)
    if growth or net.consumption > 0:  # the later stops have moved, or take another time to charge
        _summarise_from(net, tour, last + growth)
    else:
        _summarise_from(net, tour, stop)


@inner_kernel
def load(net: Network, tour: Tour, places: Integers) -> None:
    for position in range(len(places)):
        tour.places[position] = places[position]
    first = tour.stops[0]
    first.time, first.charge = net.ready[0] + net.service[0], net.battery
    first.empty_at = first.time - net.recharge_time * net.battery
    _drive_from(net, tour, 1, len(places) - 1)
    _summarise_from(net, tour, len(places) - 1)


@inner_kernel
def copy(net: Network, source: Tour, destination: Tour) -> None:
    for position in range(source.position[net.end] + 1):
        destination.places[position] = source.places[position]
        destination.stops[position] = source.stops[position]
        destination.position[source.places[position]] = position


@inner_kernel
def _drive_from(net: Network, tour: Tour, start: int, last: int) -> None:
    drive = drive_at(tour, start - 1)
    for position in range(start, last + 1):
        drive = _visit(net, drive, tour.places[position - 1], tour.places[position])
        stop = tour.stops[position]
        stop.distance, stop.time, stop.charge, stop.warp, stop.shortfall, stop.empty_at = drive
        tour.position[tour.places[position]] = position


@inner_kernel
def _summarise_from(net: Network, tour: Tour, start: int) -> None:
    """Renew the segments that run to the end, from position `start` backwards."""
    places, stop = tour.places, tour.stops[start]
    if places[start] == net.end:
        stop.duration = stop.rest_warp = 0.0
        stop.earliest, stop.latest = net.ready[net.end], net.due[net.end]
    rest = Segment(0.0, stop.duration, stop.earliest, stop.latest, stop.rest_warp)
    for position in range(start - 1, 0, -1):
        place, stop = places[position], tour.stops[position]
        stay = net.service[place]
        if place > net.end:
            used = net.consumption * net.dist[places[position - 1], place]
            left = max(tour.stops[position - 1].charge - used, 0.0)
            stay += net.recharge_time * (net.battery - left)
        visit = Segment(0.0, stay, net.ready[place], net.due[place], 0.0)
        rest = concatenate(visit, rest, 0.0, net.drive[place, places[position + 1]])
        _, stop.duration, stop.earliest, stop.latest, stop.rest_warp = rest
