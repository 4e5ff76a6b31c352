"""The tuned search's current route, and the price of a change to it.

Each stop holds the state of the drive up to it, and the `Segment` from it to the end. So a change
is priced by driving the changed stretch alone and joining the rest in one step. An electric
vehicle drives on to the next station, because only there is its charge the same as before.
"""

from typing import Any, NamedTuple

import numpy as np

from tspkit._compile import inner_kernel
from tspkit._validate import Integers
from tspkit.ils._roads import Roads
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


STOP = np.dtype(
    [(name, "f8") for name in (*Drive._fields, "duration", "earliest", "latest", "rest_warp")]
)


class Tour(NamedTuple):
    places: Integers
    stops: Any
    position: Integers  # of each customer; that of `end` is the last position of the route


def empty_tour(roads: Roads, capacity: int) -> Tour:
    return Tour(np.zeros(capacity, np.int64), np.zeros(capacity, STOP), np.zeros_like(roads.vertex))


@inner_kernel
def drive_at(tour: Tour, position: int) -> Drive:
    stop = tour.stops[position]
    return Drive(stop.distance, stop.time, stop.charge, stop.warp, stop.shortfall)


@inner_kernel
def finish(roads: Roads, tour: Tour) -> Drive:
    return drive_at(tour, tour.position[roads.end])


@inner_kernel
def excess(drive: Drive) -> float:
    """Return how far a route is from feasible."""
    return drive.warp + drive.shortfall


@inner_kernel
def cost(roads: Roads, drive: Drive) -> float:
    return drive.time if roads.makespan else drive.distance


@inner_kernel
def value(roads: Roads, drive: Drive, penalty: float) -> float:
    """Return what the search minimises, as a distance."""
    penalised = penalty * excess(drive) / roads.pace
    if roads.makespan:
        return penalised + drive.distance + drive.time / (_DISTANCE_AS_TIE_BREAK * roads.pace)
    return penalised + drive.distance


@inner_kernel
def _visit(roads: Roads, drive: Drive, origin: int, place: int) -> Drive:
    distance, time, charge, warp, shortfall = drive
    leg = roads.dist[origin, place]
    time = max(time + leg * roads.pace, roads.ready[place])
    warp += max(time - roads.due[place], 0.0)
    time = min(time, roads.due[place]) + roads.service[place]
    if roads.consumption > 0:
        charge -= roads.consumption * leg
        if charge < 0:
            charge, shortfall = 0.0, shortfall - charge * roads.pace / roads.consumption
        if place > roads.end:
            time, charge = time + roads.recharge_time * (roads.battery - charge), roads.battery
    return Drive(distance + leg, time, charge, warp, shortfall)


@inner_kernel
def price(
    roads: Roads, tour: Tour, start: int, stop: int, patch: Integers, most_excess: float
) -> Drive:
    """Return the finish of the route with `patch` in place of positions start to stop - 1.

    Give up, with an infinite warp, once the excess is above `most_excess`.
    """
    drive, here = drive_at(tour, start - 1), tour.places[start - 1]
    for place in patch:
        drive, here = _visit(roads, drive, here, place), place
        if excess(drive) > most_excess:
            return Drive(0.0, 0.0, 0.0, np.inf, 0.0)
    for position in range(stop, tour.position[roads.end]):
        drive, here = _visit(roads, drive, here, tour.places[position]), tour.places[position]
        if excess(drive) > most_excess:
            return Drive(0.0, 0.0, 0.0, np.inf, 0.0)
        if drive.charge == tour.stops[position].charge:
            return _join_rest(roads, tour, drive, position + 1)
    return _visit(roads, drive, here, roads.end)


@inner_kernel
def _join_rest(roads: Roads, tour: Tour, drive: Drive, position: int) -> Drive:
    before, rest, last = tour.stops[position - 1], tour.stops[position], finish(roads, tour)
    arrival = drive.time + roads.dist[tour.places[position - 1], tour.places[position]] * roads.pace
    return Drive(
        drive.distance + last.distance - before.distance,
        min(max(arrival, rest.earliest), rest.latest) + rest.duration - rest.rest_warp,
        last.charge,
        drive.warp + rest.rest_warp + max(arrival - rest.latest, 0.0),
        drive.shortfall + last.shortfall - before.shortfall,
    )


@inner_kernel
def replace(roads: Roads, tour: Tour, start: int, stop: int, patch: Integers) -> None:
    """Put `patch` in place of positions start to stop - 1."""
    places, last, growth = tour.places, tour.position[roads.end], len(patch) - (stop - start)
    if growth > 0:
        for position in range(last, stop - 1, -1):
            places[position + growth] = places[position]
    elif growth < 0:
        for position in range(stop, last + 1):
            places[position + growth] = places[position]
    for index in range(len(patch)):
        places[start + index] = patch[index]
    _drive_from(roads, tour, start, last + growth)
    _summarise_from(roads, tour, last + growth if growth or roads.consumption > 0 else stop)


@inner_kernel
def load(roads: Roads, tour: Tour, places: Integers) -> None:
    for position in range(len(places)):
        tour.places[position] = places[position]
    first = tour.stops[0]
    first.time, first.charge = roads.ready[0] + roads.service[0], roads.battery
    _drive_from(roads, tour, 1, len(places) - 1)
    _summarise_from(roads, tour, len(places) - 1)


@inner_kernel
def copy(roads: Roads, source: Tour, destination: Tour) -> None:
    for position in range(source.position[roads.end] + 1):
        destination.places[position] = source.places[position]
        destination.stops[position] = source.stops[position]
        destination.position[source.places[position]] = position


@inner_kernel
def _drive_from(roads: Roads, tour: Tour, start: int, last: int) -> None:
    drive = drive_at(tour, start - 1)
    for position in range(start, last + 1):
        drive = _visit(roads, drive, tour.places[position - 1], tour.places[position])
        stop = tour.stops[position]
        stop.distance, stop.time, stop.charge, stop.warp, stop.shortfall = drive
        tour.position[tour.places[position]] = position


@inner_kernel
def _summarise_from(roads: Roads, tour: Tour, start: int) -> None:
    """Renew the segments that run to the end, from position `start` backwards."""
    places, stop = tour.places, tour.stops[start]
    if places[start] == roads.end:
        stop.duration = stop.rest_warp = 0.0
        stop.earliest, stop.latest = roads.ready[roads.end], roads.due[roads.end]
    rest = Segment(0.0, stop.duration, stop.earliest, stop.latest, stop.rest_warp)
    for position in range(start - 1, 0, -1):
        place, stop = places[position], tour.stops[position]
        stay = roads.service[place]
        if place > roads.end:
            used = roads.consumption * roads.dist[places[position - 1], place]
            left = max(tour.stops[position - 1].charge - used, 0.0)
            stay += roads.recharge_time * (roads.battery - left)
        visit = Segment(0.0, stay, roads.ready[place], roads.due[place], 0.0)
        rest = concatenate(visit, rest, 0.0, roads.dist[place, places[position + 1]] * roads.pace)
        _, stop.duration, stop.earliest, stop.latest, stop.rest_warp = rest
