"""A schedule as CSV, for a spreadsheet."""

import csv
import io
from collections.abc import Mapping, Sequence

from tspkit.problems import CVRP, ETSPTW, PickupDelivery, Problem
from tspkit.routes._report import Stop

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r", "\n")


def schedule_csv(
    problem: Problem,
    trips: Sequence[Sequence[Stop]],
    loading: Mapping[int, int] | None,
    clock: bool,
    decimal: str,
) -> str:
    """Return a row for each stop of each trip, with the columns that suit the problem."""
    rows = []
    for vehicle, stops in enumerate(trips, 1):
        distance, before = 0.0, 0
        for stop in stops:
            if stop.vertex != before:
                distance += float(problem.distance(before, stop.vertex))
            before, name = stop.vertex, _as_text(problem.name_of(stop.vertex))
            row: dict[str, str | int] = {"vehicle": vehicle, "vertex": stop.vertex, "name": name}
            numbers = {"distance": _number(distance)} | _details(problem, stop, clock)
            row.update({key: text.replace(".", decimal) for key, text in numbers.items()})
            if loading:
                item = (stop.vertex - 1) % len(loading) + 1
                row["stack"] = loading[item] if stop.vertex else 0
            rows.append(row)
    text = io.StringIO()
    table = csv.DictWriter(text, list(rows[0]), delimiter="," if decimal == "." else ";")
    table.writeheader()
    table.writerows(rows)
    return text.getvalue()


def _details(problem: Problem, stop: Stop, clock: bool) -> dict[str, str]:
    details = {}
    if getattr(problem, "windows", None) is not None:
        as_time = _clock if clock else _number
        for name in ("arrival", "start", "departure"):
            details[name] = as_time(getattr(stop, name))
    if isinstance(problem, ETSPTW):
        for name in ("charge_in", "charge_out"):
            details[name] = _number(getattr(stop, name))
    if isinstance(problem, CVRP | PickupDelivery):
        details["load"] = _number(stop.load or 0.0)
    return details


def _number(value: float) -> str:
    return f"{round(value, 6):z.15g}"


def _clock(minutes: float) -> str:
    whole_minutes, seconds = divmod(round(60 * minutes), 60)
    return "{:02}:{:02}:{:02}".format(*divmod(whole_minutes, 60), seconds)


def _as_text(name: str) -> str:
    """An apostrophe tells a spreadsheet that what follows is no formula."""
    if name.startswith(_STARTS_A_FORMULA) or name.lstrip().startswith(_STARTS_A_FORMULA):
        name = f"'{name}"
    # A program that expects another separator would begin a new cell in the middle of a name.
    for separator in ",;\t\n\r":
        first, *others = name.split(separator)
        for index, part in enumerate(others):
            if part.lstrip(' "').startswith(_STARTS_A_FORMULA):
                others[index] = f"'{part}"
        name = separator.join([first, *others])
    return name
