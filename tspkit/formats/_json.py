"""The project's own format: a problem's fields, its "type", and the "format" version."""

import json
import math
import re
from collections.abc import Collection
from itertools import accumulate
from typing import Any

import numpy as np

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit.formats._parsed import Parsed
from tspkit.problems import CVRP, DARP, ETSPTW, PDTSPMS, TSP, TSPTW, PathDARP, Problem

_VERSION = 2
# What format 1 lacks, with the value that says nothing. Without these, a file is saved in format 1.
_SINCE_2: dict[str, Any] = {"end": 0, "times": None, "max_vehicles": None}
_DEEPEST = 20
_ALL_BUT_BRACKETS = re.compile(r'"(?:[^"\\]|\\.)*+"?|[^\[\]{}"]+')
_BEFORE_AN_ITEM = re.compile(r"\s*[\[,]\s*")
_TYPES: dict[str, type[Problem]] = {
    kind.__name__: kind for kind in (ETSPTW, TSPTW, TSP, CVRP, DARP, PathDARP, PDTSPMS)
}


def located(error: InputError, text: str, skip: Collection[str] = ()) -> InputError:
    """Add the line of `text` that has the field at fault, unless that field is in `skip`."""
    # The messages begin with the field, as in "dist[2][0] must" or "unknown TSP field 'dst'".
    named = re.match(r"(?:unknown \w+ field '|unknown )?([^\s'\[]+)(?:\[(\d+)\])?", str(error))
    if not named or named[1] in skip:
        return error
    field, index = named.groups()
    key = re.search(rf'"{re.escape(field)}"\s*:\s*', text)
    at = key.end() if key else text.index("{")
    if key and index and text[at] == "[":
        at = _start_of_item(text, at, int(index))
    line = text.count("\n", 0, at) + 1
    return InputError(f"line {line}: {error}")


def _start_of_item(text: str, at: int, index: int) -> int:
    decoder = json.JSONDecoder()
    for passed in range(index + 1):
        gap = _BEFORE_AN_ITEM.match(text, at)
        if not gap:
            break
        at = gap.end()
        if passed < index:
            _, at = decoder.raw_decode(text, at)
    return at


def loaded(text: str) -> dict[str, Any]:
    brackets = _ALL_BUT_BRACKETS.sub("", text)
    if any(depth > _DEEPEST for depth in accumulate(1 if b in "[{" else -1 for b in brackets)):
        raise InputError(f"the JSON is nested too deeply: more than {_DEEPEST} levels")
    try:
        fields = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number in the JSON is too long") from None
    if not isinstance(fields, dict):
        raise InputError("line 1: the JSON must be an object, in curly brackets")
    return fields


def parse(fields: dict[str, Any], text: str) -> Parsed:
    try:
        return Parsed(_kind(fields), fields, json_text=text)
    except InputError as error:
        raise located(error, text) from None


def _kind(fields: dict[str, object]) -> type[Problem]:
    """Take the version and the type out of `fields`, and bring the rest into shape."""
    version = validate.integer("format", _whole(fields.pop("format", 1)), least=1)
    if version > _VERSION:
        raise InputError(
            f"format {version} needs a newer tspkit: this one reads up to format {_VERSION}"
        )
    for field, value in fields.items():
        if field in ("vehicles", "max_vehicles", "capacity", "stacks", "end"):
            fields[field] = _whole(value)
        elif field == "stations" and isinstance(value, list):
            fields[field] = [_whole(station) for station in value]
        elif field in ("dist", "times") and isinstance(value, list):
            fields[field] = without_gaps(value)
        elif field == "windows" and isinstance(value, list):
            fields[field] = [_open_ended(window) for window in value]
    if "type" not in fields:
        raise InputError(f"type is required: one of {', '.join(_TYPES)}")
    return _TYPES[validate.one_of("type", fields.pop("type"), _TYPES)]


def dump(problem: Problem) -> str:
    kind = next(name for name, cls in _TYPES.items() if isinstance(problem, cls))
    fields = {
        key: value
        for key, value in problem._fields().items()
        if key not in _SINCE_2 or not np.array_equal(value, _SINCE_2[key])
    }
    if isinstance(problem, CVRP) and problem.windows is None:
        del fields["speed"]
    is_new = (
        fields.keys() & _SINCE_2 or problem._lacks_roads or (kind == "CVRP" and "speed" in fields)
    )
    fields = {"type": kind, "format": 2 if is_new else 1, "name": problem.name} | fields
    lines = [
        f" {json.dumps(field)}: {_layout(_plain(value))}"
        for field, value in fields.items()
        if value is not None
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"the key {key!r} appears twice")
        fields[key] = value
    return fields


def _open_ended(window: object) -> object:
    """JSON has no infinity, so a window that never closes ends in null."""
    if isinstance(window, list) and window[1:] == [None]:
        return [window[0], math.inf]
    return window


def without_gaps(rows: list[Any]) -> list[Any]:
    """In JSON, null is a road that does not exist, and never half of a symmetric matrix."""
    return [
        [math.inf if each is None else each for each in row]
        if isinstance(row, list) and None in row
        else row
        for row in rows
    ]


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if value == math.inf:
        return None
    return _whole(value)


def _whole(value: object) -> object:
    """To JSON, 3.0 and 3 are the same number."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _layout(value: object) -> str:
    """Give each row of a table its own line."""
    if isinstance(value, list) and value and isinstance(value[0], list):
        return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
    return json.dumps(value, ensure_ascii=False)
