"""A schedule as CSV, for a spreadsheet."""

import csv
import io
from collections.abc import Mapping, Sequence
from typing import Any

from tspkit._stops import Stop
from tspkit.problems import CVRP, DARP, ETSPTW, TSPTW, PickupDelivery, Problem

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
            distance += float(problem.distance(before, stop.vertex)) * (before != stop.vertex)
            before, name = stop.vertex, _as_text(problem.name_of(stop.vertex))
            row: dict[str, Any] = {"vehicle": vehicle, "vertex": stop.vertex, "name": name}
            numbers = {"distance": _number(distance)} | _details(problem, stop, clock)
            rows.append(row | {key: text.replace(".", decimal) for key, text in numbers.items()})
            if loading:
                rows[-1]["stack"] = stop.vertex and loading[(stop.vertex - 1) % len(loading) + 1]
    text = io.StringIO()
    table = csv.DictWriter(text, list(rows[0]), delimiter="," if decimal == "." else ";")
    table.writeheader()
    table.writerows(rows)
    return text.getvalue()


def _details(problem: Problem, stop: Stop, clock: bool) -> dict[str, str]:
    times = ["arrival", "start", "departure"] * isinstance(problem, TSPTW | DARP)
    amounts = ["charge_in", "charge_out"] * isinstance(problem, ETSPTW)
    amounts += ["load"] * isinstance(problem, CVRP | PickupDelivery)
    details = {name: (_clock if clock else _number)(getattr(stop, name)) for name in times}
    return details | {name: _number(getattr(stop, name)) for name in amounts}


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
        others = ["'" * part.lstrip(' "').startswith(_STARTS_A_FORMULA) + part for part in others]
        name = separator.join([first, *others])
    return name
