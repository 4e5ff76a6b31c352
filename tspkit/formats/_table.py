"""Stops and roads as a problem. Its type follows from the columns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from tspkit._base import validate
from tspkit._base.arrays import Floats
from tspkit._base.earth import kilometres_from_first, kilometres_to
from tspkit._base.errors import InputError
from tspkit._base.wording import counted
from tspkit.formats import _slips
from tspkit.formats._matrix import matrix_of
from tspkit.formats._parsed import Parsed
from tspkit.formats._places import Place, PlaceReader
from tspkit.formats._roads import MINUTES_IN, Roads
from tspkit.formats._sheet import Wishes
from tspkit.formats._sheets import Contents
from tspkit.problems import CVRP, ETSPTW, TSP, TSPTW, Doubt, Problem, column_order

_GREAT_CIRCLES = "great circles"
_UNIT_NAMES = {
    "km": "kilometres",
    "m": "metres",
    "mi": "miles",
    "s": "seconds",
    "min": "minutes",
    "h": "hours",
}


@dataclass
class _Legs:
    """The fields that give distances and travel times, and what the distances are."""

    fields: dict[str, object] = field(default_factory=dict)
    unit: str = ""
    source: str = "as given"
    is_by_road: bool = False


def parse(contents: Contents, wishes: Wishes) -> Parsed:
    """The fields that the caller sets can decide the type too."""
    table, reading, given = contents.stops, contents.reading, wishes.given
    has_times = "times" in given or any(each.is_time for each in contents.roads)
    speed = given.get("speed")
    if has_times and speed is not None:
        raise InputError("the roads have their own travel times, so a speed has nothing to act on")
    in_minutes = has_times or isinstance(speed, str)
    if table:
        reader = PlaceReader(table.columns, table.body, table.mark, in_minutes)
        listed = [reader.place(row) for row in table.body]
    else:
        reader, listed = None, _stops_of(contents.roads[0])

    has_kinds = bool(table and table.columns.index.keys() & {"kind", "depot"})
    is_marked = has_kinds or wishes.depot is not None
    order = _depot_first(listed, wishes.depot, is_marked)
    stops = [listed[at] for at in order]
    kind, fields = _type_and_rules(stops, given)
    if any(stop.name for stop in stops):
        fields["names"] = [stop.name or str(vertex) for vertex, stop in enumerate(stops)]
    is_timed = "windows" in fields
    legs = _legs(contents, listed, order, is_timed, has_dist="dist" in given)

    reading._doubts += [doubt for each in contents.roads for doubt in each.doubts]
    if table:
        reading._doubts += _slips.of_places(table.columns, stops, is_marked, speed)
    if reader and is_timed:
        needs_a_speed = not has_times and _is_in_real_units(legs, bool(reader.clock_lines))
        _slips.require_clear_timing(reader, stops, speed, needs_a_speed)
        is_real = in_minutes or legs.source == _GREAT_CIRCLES
        reading._doubts += _slips.of_times(reader, stops, speed, legs.unit, is_real)
    if kind is CVRP and "demands" not in given and not any(stop.demand for stop in stops):
        advice = "Name their column, as in columns={'weight': 'demand'}"
        reading._doubts.append(
            Doubt("capacity has nothing to act on, as no stop has a demand", advice)
        )

    has_clock = bool(reader and reader.clock_lines)
    measure = f"Distances: {legs.source}{_in_unit(legs.unit)}."
    if is_timed:
        way = "from the roads" if has_times else f"at the speed {speed or 1}"
        unit = reader.time_unit if reader else ""
        is_known = in_minutes or has_clock or unit != "min"
        measure += f" Times: {way}{_in_unit(unit) if is_known else ''}."
    reading.lines[:] = [_headline(kind, stops), *reading.lines, measure]
    return Parsed(kind, fields | legs.fields, has_clock=has_clock, length_unit=legs.unit)


def _legs(
    contents: Contents, listed: list[Place], order: list[int], is_timed: bool, has_dist: bool
) -> _Legs:
    """A route's cost is the roads' lengths, or else their times, or else the straight lines."""
    lengths = _only([each for each in contents.roads if not each.is_time])
    times = _only([each for each in contents.roads if each.is_time])
    legs, table = _Legs(), contents.stops
    if table and table.columns.has_points:
        points = np.array([listed[at].point for at in order])
        legs = _Legs({"coords": points}, table.columns.units.get("x", ""), "straight lines")
        if table.columns.is_geographic:
            legs = _Legs({"coords": kilometres_from_first(points)}, "km", _GREAT_CIRCLES)
            if not lengths and not has_dist:
                legs.fields["dist"] = matrix_of(points, kilometres_to)

    needs_a_cost = not legs.fields and not has_dist
    if costs := lengths or (times if needs_a_cost or not is_timed else None):
        legs.fields["dist"] = _aligned(costs, listed, order)
        legs.unit, legs.source, legs.is_by_road = costs.unit, f"from {costs.source}", True
        if costs.degrees is not None:
            legs.fields.setdefault("coords", kilometres_from_first(costs.degrees[order]))
    if times and is_timed:
        if times.unit not in MINUTES_IN:
            raise InputError(f"the travel times must be in s, min or h, and not in {times.unit!r}")
        legs.fields["times"] = _aligned(times, listed, order) * MINUTES_IN[times.unit]
    elif times and lengths:
        contents.reading.lines.append("The travel times were left out, as nothing has a window.")
    return legs


def _is_in_real_units(legs: _Legs, has_clock: bool) -> bool:
    """Say whether the usual speed of one unit of length a minute would be a mere guess."""
    if legs.is_by_road:
        return legs.unit in ("km", "mi") or (legs.unit == "m" and has_clock)
    return legs.source == _GREAT_CIRCLES or (legs.unit == "km" and has_clock)


def _headline(kind: type[Problem], stops: list[Place]) -> str:
    article = "an" if kind is ETSPTW else "a"
    depot = repr(stops[0].name) if stops[0].name else "the first"
    return f"{counted(len(stops), 'place')}, as {article} {kind.__name__}. The depot is {depot}."


def _in_unit(unit: str) -> str:
    return f", in {_UNIT_NAMES.get(unit, unit)}" if unit else ""


def _only(roads: list[Roads]) -> Roads | None:
    if len(roads) > 1:
        raise InputError(
            "there are two tables of roads: call the one with travel times so, "
            "or choose one with sheet="
        )
    return roads[0] if roads else None


def _stops_of(roads: Roads) -> list[Place]:
    names = roads.names or [""] * len(roads.values)
    return [Place(0, name, "customer", (), None, None, 0, 0) for name in names]


def _aligned(roads: Roads, listed: list[Place], order: list[int]) -> Floats:
    """Match by name where both have names, and else by the order of the rows."""
    names = [stop.name for stop in listed]
    if roads.names and any(names):
        wanted = set(names)
        among = [at for at, name in enumerate(roads.names) if name in wanted]  # it may have more
        rows = [among[at] for at in column_order(names, [roads.names[at] for at in among], "road")]
    elif len(roads.values) != len(listed):
        raise InputError(
            f"there are {len(listed):,} stops, "
            f"and {roads.source} of {len(roads.values):,} places without their names"
        )
    else:
        rows = list(range(len(listed)))
    chosen = [rows[at] for at in order]
    return roads.values[np.ix_(chosen, chosen)]


def _depot_first(stops: list[Place], name: str | None, is_marked: bool) -> list[int]:
    depots = [at for at, stop in enumerate(stops) if stop.kind == "depot"] if is_marked else [0]
    if name is not None:
        validate.one_of("depot", name, dict.fromkeys(stop.name for stop in stops))
        depots = sorted({*depots, *(at for at, stop in enumerate(stops) if stop.name == name)})
    if not depots:
        raise InputError(f"line {stops[0].line}: no row has the kind depot")
    if len(depots) > 1:
        raise InputError(
            f"line {stops[depots[1]].line}: a second depot, after line {stops[depots[0]].line}"
        )
    return [depots[0], *(at for at in range(len(stops)) if at != depots[0])]


def _type_and_rules(
    stops: list[Place], given: Mapping[str, object]
) -> tuple[type[Problem], dict[str, object]]:
    stations = [vertex for vertex, stop in enumerate(stops) if stop.kind == "station" and vertex]
    windows = [(stop.ready or 0, math.inf if stop.due is None else stop.due) for stop in stops]
    timing: dict[str, object] = {"windows": windows, "service": [stop.service for stop in stops]}
    is_timed = any(stop.ready is not None or stop.due is not None or stop.service for stop in stops)
    is_timed |= bool(given.keys() & {"speed", "windows", "service", "times"})
    loaded = [stop for stop in stops if stop.demand]
    if loaded or "capacity" in given:
        if stations or "battery" in given:
            raise InputError(
                "demands together with stations or a battery make an E-VRPTW, "
                "which tspkit does not solve"
            )
        if stops[0].demand:
            raise InputError(f"line {stops[0].line}: the depot cannot have a demand")
        if "capacity" not in given:
            raise InputError(f"line {loaded[0].line}: with demands, give the vehicle's capacity=")
        return CVRP, {"demands": [stop.demand for stop in stops]} | (timing if is_timed else {})
    if not stations and "battery" not in given:
        return (TSPTW, timing) if is_timed else (TSP, {})
    depot_ready, depot_due = windows[0]
    for vertex in stations:
        ready, due = windows[vertex]
        if ready > depot_ready or due < depot_due:
            raise InputError(f"line {stops[vertex].line}: a station's own hours are not supported")
    if "battery" not in given:
        raise InputError(f"line {stops[stations[0]].line}: with stations, give the battery=")
    return ETSPTW, timing | {"stations": [0, *stations]}
