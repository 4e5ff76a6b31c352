"""Routes as people write them: names, trips, TSPLIB tours and CVRPLIB solutions."""

import csv
import json
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit.problems import ANYWHERE, Problem
from tspkit.routes._report import Loading

_NUMBER = re.compile(r"[+-]?[0-9]{1,12}")
_TRIP = re.compile(
    r"^[^\S\n]*Route[^\S\n]*#?[^\S\n]*\d+[^\S\n]*:(.*)", re.IGNORECASE | re.MULTILINE
)


def vertices_of(problem: Problem, route: object) -> list[int]:
    """Return one list of vertex numbers, for a route or for a list of trips."""
    stops = validate.items("route", route)
    if not stops or not all(
        isinstance(stop, Iterable) and not isinstance(stop, str) for stop in stops
    ):
        return _numbered(problem, stops)
    end = [] if problem.end == ANYWHERE else [int(problem.end)]
    joined: list[int] = []
    for given in stops:
        trip = _numbered(problem, validate.items("a trip", given))
        trip = trip if trip[:1] == [0] else [0, *trip]
        trip = trip if trip[-1:] == end else [*trip, *end]
        if set(trip) - {0, *end} or len(stops) == 1:  # or else this vehicle stays at home
            joined += trip[1:] if joined[-1:] == [0] else trip
    return joined


def _numbered(problem: Problem, stops: list[Any]) -> list[int]:
    if any(isinstance(stop, str) for stop in stops):
        names = list(map(problem.name_of, range(problem.n)))
        vertex, counts = {name: at for at, name in enumerate(names)}, Counter(names)
        for at, stop in enumerate(stops):
            if isinstance(stop, str):
                stops[at] = vertex[validate.one_of("place", stop, vertex)]
                if counts[stop] > 1:
                    raise InputError(f"{counts[stop]} places are called {stop!r}: give numbers")
    return validate.integers("route", stops, most=problem.n - 1)


def parse_route(problem: Problem, text: str) -> tuple[list[int], Loading | None]:
    """Return the route in a text, and the loading if it is an answer of `tspkit solve --json`."""
    if trips := _TRIP.findall(text):
        return vertices_of(problem, [_integers(trip) for trip in trips]), None
    if "TOUR_SECTION" in text.upper():
        section = text.upper().partition("TOUR_SECTION")[2]
        return _from_tour(problem, section.replace("EOF", "")), None
    if text.lstrip().startswith(("{", "[[", '["')):
        try:
            answer = json.loads(text)
            answer = answer if isinstance(answer, dict) else {"route": answer}
            loading = {int(item): stack for item, stack in (answer.get("loading") or {}).items()}
            route = answer["route"]
        except (ValueError, KeyError, AttributeError, RecursionError):
            raise InputError("the route is no answer of solve --json, and no JSON list") from None
        return vertices_of(problem, route), loading or None
    words = re.findall(r"[^\s,;\[\]→]+", text.replace("->", " "))
    # Numbers are vertices, unless they are names and begin with the depot's.
    are_vertices = all(map(_NUMBER.fullmatch, words)) and words[:1] != [problem.name_of(0)]
    if are_vertices or words[:1] == ["0"]:
        return vertices_of(problem, _integers(" ".join(words))), None
    return vertices_of(problem, _names_in(text, set(map(problem.name_of, range(problem.n))))), None


def _integers(text: str) -> list[int]:
    if wrong := [word for word in text.split() if not _NUMBER.fullmatch(word)]:
        raise InputError(
            f"the route must be vertex numbers such as 0,2,1,0, and has {wrong[0][:60]!r}"
        )
    return list(map(int, text.split()))


def _names_in(text: str, names: set[str]) -> list[str]:
    """Split at whichever separator leaves the fewest pieces that are no names."""
    lines = re.split(r"\n|→|->", text)
    ways = [lines, text.split()]
    for separator in ",;\t":
        try:
            rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
            ways.append([cell for row in rows for cell in row])
        except csv.Error:
            continue
    pieces = [[piece.strip() for piece in way if piece.strip()] for way in ways]
    return max(pieces, key=lambda way: sum(1 if piece in names else -1e-6 for piece in way))


def _from_tour(problem: Problem, section: str) -> list[int]:
    """A tour counts from 1, and may begin anywhere. Numbers above n are copies of the depot."""
    numbers = _integers(section.lstrip(" :"))
    if -1 in numbers:
        numbers, rest = numbers[: numbers.index(-1)], numbers[numbers.index(-1) :]
        if set(rest) != {-1}:
            raise InputError("the file holds several tours: keep one")
    first = 0 if 0 in numbers else 1
    has_copies = hasattr(problem, "demands")
    tour = [0 if has_copies and each - first >= problem.n else each - first for each in numbers]
    tour = tour[:-1] if tour[1:] and tour[0] == tour[-1] else tour
    at = tour.index(0) if 0 in tour else 0
    return vertices_of(problem, [*tour[at:], *tour[:at], *([0] if problem.end == 0 else [])])


def tour_text(name: str, route: list[int], cost: float) -> str:
    stops = route[:-1] if route[-1] == 0 else route
    head = [f"NAME : {' '.join(name.split())}", f"COMMENT : Length = {cost:.15g}", "TYPE : TOUR"]
    body = [f"DIMENSION : {len(stops)}", "TOUR_SECTION", *(str(stop + 1) for stop in stops)]
    return "\n".join([*head, *body, "-1", "EOF", ""])


def solution_text(trips: list[list[int]], cost: float) -> str:
    inner = (trip[1:-1] if trip[-1] == 0 else trip[1:] for trip in trips)
    lines = [f"Route #{at}: {' '.join(map(str, trip))}" for at, trip in enumerate(inner, 1)]
    return "\n".join([*lines, f"Cost {cost:.15g}", ""])
