"""Stops and roads as a problem. Its type follows from the columns."""

import math
from collections.abc import Mapping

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

_UNIT_NAMES = {
    "km": "kilometres",
    "m": "metres",
    "mi": "miles",
    "s": "seconds",
    "min": "minutes",
    "h": "hours",
}


def parse(contents: Contents, wishes: Wishes) -> Parsed:
    """The fields that the caller sets can decide the type too."""
    table, reading, given = contents.stops, contents.reading, wishes.given
    lengths, times = (
        _only([each for each in contents.roads if each.is_time == kind]) for kind in (False, True)
    )
    has_times, speed = times is not None or "times" in given, given.get("speed")
    if has_times and speed is not None:
        raise InputError("the roads have their own travel times, so a speed has nothing to act on")
    reader = table and PlaceReader(
        table.columns, table.body, table.mark, has_times or isinstance(speed, str)
    )
    listed = (
        [reader.place(row) for row in table.body]
        if table and reader
        else _stops_of(contents.roads[0])
    )
    is_marked = wishes.depot is not None or bool(
        table and table.columns.index.keys() & {"kind", "depot"}
    )
    order = _depot_first(listed, wishes.depot, is_marked)
    stops = [listed[at] for at in order]
    kind, fields = _type_and_rules(stops, given)
    if any(stop.name for stop in stops):
        fields["names"] = [stop.name or str(vertex) for vertex, stop in enumerate(stops)]

    unit, source = "", "as given"
    if table and table.columns.has_points:
        points = np.array([stop.point for stop in stops])
        fields["coords"], unit, source = points, table.columns.units.get("x", ""), "straight lines"
        if table.columns.is_geographic:
            fields["coords"], unit, source = kilometres_from_first(points), "km", "great circles"
            if not lengths and "dist" not in given:
                fields["dist"] = matrix_of(points, kilometres_to)
    if costs := lengths or (None if fields.get("coords") is not None or "dist" in given else times):
        fields["dist"], unit, source = (
            _aligned(costs, listed, order),
            costs.unit,
            f"from {costs.source}",
        )
        if costs.degrees is not None:
            fields.setdefault("coords", kilometres_from_first(costs.degrees[order]))
    is_timed = "windows" in fields
    if times and is_timed:
        if times.unit not in MINUTES_IN:
            raise InputError(f"the travel times must be in s, min or h, and not in {times.unit!r}")
        fields["times"] = _aligned(times, listed, order) * MINUTES_IN[times.unit]
    elif times and times is not costs:  # then the time is the only cost that the roads have
        if not lengths:
            fields["dist"], unit, source = (
                _aligned(times, listed, order),
                times.unit,
                f"the times of {times.source}",
            )
        else:
            reading.lines.append("The travel times were left out, as nothing has a window.")
    reading._doubts += [doubt for each in contents.roads for doubt in each.doubts]

    if table and reader:
        reading._doubts += _slips.of_places(table.columns, stops, is_marked, speed)
    if reader and is_timed:
        is_on_earth = source == "great circles" or (
            unit in ("km", "m", "mi") and (reader.clock_lines or (costs and unit != "m"))
        )
        _slips.require_clear_timing(
            reader,
            stops,
            speed,
            needs_a_speed=bool(is_on_earth) and not has_times and (unit == "km" or bool(costs)),
        )
        reading._doubts += _slips.of_times(
            reader,
            stops,
            speed,
            unit,
            has_times or isinstance(speed, str) or source == "great circles",
        )
    if kind is CVRP and "demands" not in given and not any(stop.demand for stop in stops):
        reading._doubts.append(
            Doubt(
                "capacity has nothing to act on, as no stop has a demand",
                "Name their column, as in columns={'weight': 'demand'}",
            )
        )
    depot = repr(stops[0].name) if stops[0].name else "the first"
    reading.lines.insert(
        0,
        f"{counted(len(stops), 'place')}, as a {kind.__name__}. The depot is {depot}.".replace(
            "a E", "an E"
        ),
    )
    measure = f"Distances: {source}" + (f", in {_UNIT_NAMES.get(unit, unit)}" if unit else "")
    if is_timed:
        way = "from the roads" if has_times else f"at the speed {speed or 1}"
        measure += f". Times: {way}" + (
            f", in {_UNIT_NAMES[reader.time_unit]}"
            if reader
            and (
                has_times
                or reader.clock_lines
                or isinstance(speed, str)
                or reader.time_unit != "min"
            )
            else ""
        )
    reading.lines.append(f"{measure}.")
    return Parsed(kind, fields, has_clock=bool(reader and reader.clock_lines), length_unit=unit)


def _only(roads: list[Roads]) -> Roads | None:
    if len(roads) > 1:
        raise InputError(
            "there are two tables of roads: call the one with travel times so, or choose one with sheet="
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
            f"there are {len(listed):,} stops, and {roads.source} of {len(roads.values):,} places without their names"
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
                "demands together with stations or a battery make an E-VRPTW, which tspkit does not solve"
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
