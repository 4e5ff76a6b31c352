"""A list of stops as a problem. Its type follows from the columns."""

import math
from collections.abc import Iterable, Mapping
from itertools import islice

import numpy as np

from tspkit._base.errors import InputError
from tspkit.formats import _unused
from tspkit.formats._cells import TableRow
from tspkit.formats._columns import MOST_COLUMNS, NO_HEADER
from tspkit.formats._earth import great_circles, kilometres_from_first
from tspkit.formats._parsed import Parsed
from tspkit.formats._places import Place, PlaceReader, at_line
from tspkit.problems import CVRP, ETSPTW, TSP, TSPTW, Problem

MOST_STOPS = 200_000


def parse(
    rows: Iterable[TableRow],
    separator: str | None,
    decimal: str | None,
    given: Mapping[str, object],
) -> Parsed:
    """`given` has the fields that the caller sets, which can decide the type too.

    A workbook has no `separator`.
    """
    filled = list(islice((row for row in rows if set(row.cells) - {""}), MOST_STOPS + 2))
    if not filled:
        raise InputError(NO_HEADER)
    header, *body = filled
    with at_line(header.line):
        if not 0 < len(body) <= MOST_STOPS or len(header.cells) > MOST_COLUMNS:
            most = f"{MOST_STOPS:,} stops, in at most {MOST_COLUMNS:,} columns"
            raise InputError(f"the table under this header must have 1 to {most}")
        reader = PlaceReader(header, body, separator, decimal)
    columns = reader.columns
    stops = _depot_first([reader.place(row) for row in body], "kind" in columns.index)
    points = np.array([stop.point for stop in stops])
    fields: dict[str, object] = {"coords": points}
    if columns.is_geographic:
        fields = {"dist": great_circles(points), "coords": kilometres_from_first(points)}
    if any(stop.name for stop in stops):
        fields["names"] = [stop.name or str(vertex) for vertex, stop in enumerate(stops)]
    kind, rules = _type_and_rules(stops, given)
    if issubclass(kind, TSPTW):
        reader.require_clear_timing(stops, given.get("speed"))
    notice = _unused.notice(header, body, used=set(columns.index.values()))
    return Parsed(kind, fields | rules, has_clock=bool(reader.clock_lines), notice=notice)


def _depot_first(stops: list[Place], has_kinds: bool) -> list[Place]:
    depots = [stop for stop in stops if stop.kind == "depot"] if has_kinds else stops[:1]
    if not depots:
        raise InputError(f"line {stops[0].line}: no row has the kind depot")
    if len(depots) > 1:
        raise InputError(f"line {depots[1].line}: a second depot, after line {depots[0].line}")
    return [depots[0], *(stop for stop in stops if stop is not depots[0])]


def _type_and_rules(
    stops: list[Place], given: Mapping[str, object]
) -> tuple[type[Problem], dict[str, object]]:
    stations = [vertex for vertex, stop in enumerate(stops) if stop.kind == "station"]
    timed = [
        stop for stop in stops if stop.ready is not None or stop.due is not None or stop.service
    ]
    loaded = [stop for stop in stops if stop.demand]
    if loaded or "capacity" in given:
        other = timed + [stops[vertex] for vertex in stations]
        if other:
            cause = "demands together with times or stations are not supported"
            raise InputError(f"line {other[0].line}: {cause}")
        if unusable := sorted(given.keys() & {"speed", "battery", "recharge_time"}):
            raise InputError(f"a table with demands takes no {unusable[0]}")
        if stops[0].demand:
            raise InputError(f"line {stops[0].line}: the depot cannot have a demand")
        if "capacity" not in given:
            raise InputError(f"line {loaded[0].line}: with demands, give the vehicle's capacity=")
        return CVRP, {"demands": [stop.demand for stop in stops]}
    if not (timed or stations or given.keys() & {"battery", "speed", "windows"}):
        return TSP, {}
    windows = [(stop.ready or 0, math.inf if stop.due is None else stop.due) for stop in stops]
    rules: dict[str, object] = {"windows": windows, "service": [stop.service for stop in stops]}
    if not stations and "battery" not in given:
        return TSPTW, rules
    depot_ready, depot_due = windows[0]
    for vertex in stations:
        ready, due = windows[vertex]
        if ready > depot_ready or due < depot_due:
            raise InputError(f"line {stops[vertex].line}: a station's own hours are not supported")
    if "battery" not in given:
        raise InputError(f"line {stops[stations[0]].line}: with stations, give the battery=")
    return ETSPTW, rules | {"stations": [0, *stations]}
