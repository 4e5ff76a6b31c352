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
from tspkit.problems import CVRP, DARP, ETSPTW, PDTSPMS, TSP, TSPTW, PathDARP, Problem

_VERSION = 1
_DEEPEST = 20
_ALL_BUT_BRACKETS = re.compile(r'"(?:[^"\\]|\\.)*+"?|[^\[\]{}"]+')
_TYPES: dict[str, type[Problem]] = {
    kind.__name__: kind for kind in (ETSPTW, TSPTW, TSP, CVRP, DARP, PathDARP, PDTSPMS)
}


class Fields(dict[str, Any]):
    """The fields of a JSON text, which can tell on which line an error in them lies."""

    text: str

    def located(self, error: InputError, skip: Collection[str] = ()) -> InputError:
        # The messages begin with the field, as in "dist[2][0] must" or "unknown TSP field 'dst'".
        named = re.match(r"(?:unknown \w+ field '|unknown )?([^\s'\[]+)(?:\[(\d+)\])?", str(error))
        if not named or named[1] in skip:
            return error
        key = re.search(rf'"{re.escape(named[1])}"\s*:\s*', self.text)
        at = key.end() if key else self.text.index("{")
        if key and named[2] and self.text[at] == "[":
            at = _start_of_item(self.text, at, int(named[2]))
        return InputError(f"line {self.text.count(chr(10), 0, at) + 1}: {error}")


def _start_of_item(text: str, at: int, index: int) -> int:
    decoder, gap = json.JSONDecoder(), re.compile(r"\s*[\[,]\s*")
    for passed in range(index + 1):
        if before := gap.match(text, at):
            at = before.end() if passed == index else decoder.raw_decode(text, before.end())[1]
    return at


def parse(text: str) -> tuple[type[Problem], dict[str, Any]]:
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
    if not isinstance(fields, Fields):
        raise InputError("line 1: the JSON must be an object, in curly brackets")
    fields.text = text
    try:
        return _kind(fields), fields
    except InputError as error:
        raise fields.located(error) from None


def _kind(fields: Fields) -> type[Problem]:
    """Take the version and the type out of `fields`, and bring the rest into shape."""
    version = validate.integer("format", _whole(fields.pop("format", _VERSION)), least=1)
    if version > _VERSION:
        raise InputError(f"format {version} needs a newer tspkit: this one reads format {_VERSION}")
    if isinstance(fields.get("stations"), list):
        fields["stations"] = list(map(_whole, fields["stations"]))
    counts = fields.keys() & {"vehicles", "capacity", "stacks"}
    fields |= {count: _whole(fields[count]) for count in counts}
    if isinstance(fields.get("windows"), list):
        fields["windows"] = [_open_ended(window) for window in fields["windows"]]
    if "type" not in fields:
        raise InputError(f"type is required: one of {', '.join(_TYPES)}")
    return _TYPES[validate.one_of("type", fields.pop("type"), _TYPES)]


def dump(problem: Problem) -> str:
    kind = next(name for name, cls in _TYPES.items() if isinstance(problem, cls))
    fields = {"type": kind, "format": _VERSION, "name": problem.name} | problem._fields()
    lines = [
        f" {json.dumps(field)}: {_layout(_plain(value))}"
        for field, value in fields.items()
        if value is not None
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _without_repeats(pairs: list[tuple[str, Any]]) -> Fields:
    fields = Fields()
    for key, value in pairs:
        if key in fields:
            raise InputError(f"the key {key!r} appears twice")
        fields[key] = value
    return fields


def _open_ended(window: Any) -> Any:
    """JSON has no infinity, so a window that never closes ends in null."""
    if isinstance(window, list) and window[1:] == [None]:
        return [window[0], math.inf]
    return window


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if value == math.inf:
        return None
    return _whole(value)


def _whole(value: Any) -> Any:
    """To JSON, 3.0 and 3 are the same number."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _layout(value: Any) -> str:
    """Give each row of a table its own line."""
    if isinstance(value, list) and value and isinstance(value[0], list):
        return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
    return json.dumps(value, ensure_ascii=False)
