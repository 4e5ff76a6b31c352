"""Tables that are valid, and very likely not what was meant. Each finding is only a warning."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from tspkit._base.errors import InputError
from tspkit._base.wording import quoted
from tspkit.formats import _cells
from tspkit.formats._cells import as_text
from tspkit.formats._columns import Columns
from tspkit.formats._headers import TIMES, words_of
from tspkit.formats._places import Place, PlaceReader
from tspkit.formats._sheet import TableRow
from tspkit.formats._speed import KILOMETRES_IN, speed_in_field_units
from tspkit.problems import Doubt, look_like_degrees, outliers

_SUMS = {
    "total",
    "totals",
    "totais",
    "totale",
    "totaal",
    "subtotal",
    "soma",
    "sum",
    "suma",
    "summe",
    "gesamt",
    "somme",
}
_DEPOTS = {
    "depot",
    "deposito",
    "warehouse",
    "armazem",
    "almacen",
    "lager",
    "entrepot",
    "garage",
    "garagem",
    "hub",
    "base",
    "hq",
}
_FASTEST_LIKELY = 3  # kilometres per minute
_MINUTES_A_DAY = 24 * 60


def without_sums(
    columns: Columns, body: list[TableRow], mark: _cells.DecimalMark
) -> tuple[list[TableRow], list[Doubt]]:
    """Leave out a row that is called a total, and adds up the others or has no place."""
    fields = [columns.index[each] for each in ("x", "y", "lat", "lon") if each in columns.index]
    fields = fields or list(columns.places.values())[:4]
    name_at = columns.index.get("name", 0)

    def adds_up(row: TableRow, others: Sequence[TableRow]) -> bool:
        try:
            values = np.array(
                [
                    [_cells.number(each.at(at) or 0.0, mark) for at in fields]
                    for each in [row, *others]
                ]
            )
        except InputError:
            return False
        return bool(
            fields and values[0].any() and np.allclose(values[0], values[1:].sum(axis=0), rtol=1e-4)
        )

    doubts, kept = [], []
    called_so = [row for row in body if _SUMS & set(words_of(row.at(name_at)))]
    sums = {
        row.line
        for row in called_so
        if all(row.at(at) == "" for at in fields)
        or (row in (body[0], body[-1]) and adds_up(row, [each for each in body if each is not row]))
    }
    for row in body:
        name = as_text(row.at(name_at))
        if row.line in sums and len(sums) < len(body):
            doubts.append(
                Doubt(f"line {row.line}, {name!r}, is a row of sums, and was left out", "Delete it")
            )
            continue
        kept.append(row)
        is_last = row is body[-1] and len(body) > 4
        if (name.lower().strip(":") in _SUMS) or (is_last and adds_up(row, body[:-1])):
            doubts.append(
                Doubt(
                    f"line {row.line}, {name!r}, looks like a row of sums, "
                    "and was taken for a stop",
                    "If it is one, delete it",
                )
            )
    return kept, doubts[:5]


def of_places(
    columns: Columns, stops: list[Place], is_depot_marked: bool, speed: object
) -> Iterator[Doubt]:
    points, names = (
        np.array([stop.point for stop in stops]),
        [stop.name or f"line {stop.line}" for stop in stops],
    )
    if columns.is_geographic:
        yield from outliers(points, names)
    elif (
        {"x", "y"} <= columns.index.keys()
        and not columns.units["x"]
        and columns.index["x"] not in columns.settled
    ):
        x, y = (columns.titles[columns.index[axis]] for axis in "xy")
        if look_like_degrees(points, is_on_earth=isinstance(speed, str)):
            advice = (
                f"If they are, give columns={ {x: 'lon', y: 'lat'} }, or the other way round. "
                f"If not, columns={ {x: 'x'} }"
            )
            yield Doubt(
                f"{x!r} and {y!r} look like degrees of longitude and latitude, "
                "and were taken as a plane",
                advice,
            )
        elif isinstance(speed, str) and np.ptp(points, axis=0).max() > 3000:
            yield Doubt(
                f"{x!r} and {y!r} were taken as kilometres, and look like metres",
                f"Give columns={ {x: 'x (m)'} }, or 'x (km)'",
            )
    rivals = [stop.name for stop in stops if _DEPOTS & set(words_of(stop.name))]
    if not is_depot_marked and rivals and rivals[0] != stops[0].name:
        advice = f"Give depot={rivals[0]!r}, or depot={names[0]!r}"
        yield Doubt(
            f"the first row, {names[0]!r}, was taken for the depot, and not {quoted(rivals)}",
            advice,
        )


def of_times(
    reader: PlaceReader, stops: list[Place], speed: object, length_unit: str, is_in_minutes: bool
) -> Iterator[Doubt]:
    """With `is_in_minutes`, the speed or the roads have settled the unit of time."""
    columns = reader.columns
    timed = [
        field for field in (*TIMES, "window") if field in columns.index and not columns.units[field]
    ]
    windowed = [field for field in timed if field != "service"]
    ends = [end for stop in stops for end in (stop.ready, stop.due) if end and end < math.inf]

    def in_unit(fields: list[str], unit: str) -> str:
        wish = {columns.titles[columns.index[field]]: f"{field} ({unit})" for field in fields}
        return f"If so, give columns={wish}. If not, write (min) there"

    if reader.number_lines and windowed and ends:
        could_be_hhmm = all(end % 100 < 60 and end % 5 == 0 and 100 <= end <= 2400 for end in ends)
        is_odd_as_minutes = len(set(ends)) > 2 and any(end % 15 for end in ends)
        if reader.has_leading_zeros or (is_in_minutes and could_be_hhmm and is_odd_as_minutes):
            yield Doubt(
                f"times such as {min(ends):04.0f} were taken as minutes, and look like hhmm",
                in_unit(windowed, "hhmm"),
            )
        elif is_in_minutes and np.median(ends) > 2 * _MINUTES_A_DAY:
            yield Doubt(
                f"times up to {max(ends):g} were taken as minutes, and look like seconds",
                in_unit(timed, "s"),
            )
            return
    stays = [stop.service for stop in stops if stop.service]
    if (
        "service" in timed
        and stays
        and np.median(stays) >= 240
        and (is_in_minutes or reader.clock_lines)
    ):
        is_clock = any(":" in as_text(cell) for cell in columns.filled(columns.index["service"]))
        name, unit = ("mm:ss", "mm:ss") if is_clock else ("seconds", "s")
        yield Doubt(
            f"a usual stop takes {np.median(stays) / 60:.3g} hours, so service may be in {name}",
            in_unit(["service"], unit),
        )
    dawn = stops[0].ready or 0
    if reader.clock_lines and (
        early := [s.name or f"line {s.line}" for s in stops if s.due is not None and s.due < dawn]
    ):
        advice = "For a shift past midnight, write 25:00 for 1:00 on the next day"
        yield Doubt(f"the window of {quoted(early)} closes before the depot opens", advice)
    per_minute = speed_in_field_units(speed, length_unit) if length_unit in KILOMETRES_IN else None
    is_on_earth = (length_unit or isinstance(speed, str)) and reader.time_unit == "min"
    if (
        is_on_earth
        and isinstance(per_minute, int | float)
        and per_minute * KILOMETRES_IN[length_unit] > _FASTEST_LIKELY
    ):
        advice = (
            ""
            if isinstance(speed, str)
            else f"A bare speed counts per minute: write speed='{speed} km/h' if that is meant"
        )
        yield Doubt(
            f"the vehicle drives {60 * per_minute * KILOMETRES_IN[length_unit]:,.0f} km/h", advice
        )


def require_clear_timing(
    reader: PlaceReader, stops: list[Place], speed: object, needs_a_speed: bool
) -> None:
    """Refuse what has two meanings, neither of them much likelier."""
    if (
        reader.clock_lines
        and reader.number_lines
        and not {"s", "h"} & {reader.columns.units.get(end) for end in ("ready", "due")}
    ):
        raise InputError(
            f"line {reader.number_lines[0]}: this window has a plain number, but line "
            f"{reader.clock_lines[0]} has a clock time: write both in the same way"
        )
    if needs_a_speed and speed is None:
        raise InputError("kilometres and times need a speed: give it, as in speed='40 km/h'")
    has_no_unit = not any(reader.columns.units.get(end) for end in ("ready", "due", "window"))
    if (
        isinstance(speed, str)
        and reader.number_lines
        and has_no_unit
        and all(max(s.ready or 0, s.due or 0) <= 24 for s in stops)
    ):
        raise InputError(
            f"line {reader.number_lines[0]}: are the windows in hours, or in minutes? "
            "Write them as clock times, such as 8:00, or put (h) or (min) in their header"
        )
