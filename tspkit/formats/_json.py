"""The project's own format: a problem's fields, its "type", and the "format" version."""

import json
import math
from typing import Any

import numpy as np

from tspkit import _validate as validate
from tspkit._validate import InputError
from tspkit.problems import CVRP, DARP, ETSPTW, PDTSPMS, TSP, TSPTW, PathDARP, Problem

_VERSION = 1
_TYPES: dict[str, type[Problem]] = {
    kind.__name__: kind for kind in (ETSPTW, TSPTW, TSP, CVRP, DARP, PathDARP, PDTSPMS)
}


def parse(text: str) -> tuple[type[Problem], dict[str, Any]]:
    try:
        fields = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or a number in it is too long") from None
    version = validate.integer("format", _whole(fields.pop("format", _VERSION)), least=1)
    if version > _VERSION:
        raise InputError(f"format {version} needs a newer tspkit: this one reads format {_VERSION}")
    if isinstance(fields.get("stations"), list):
        fields["stations"] = list(map(_whole, fields["stations"]))
    counts = fields.keys() & {"vehicles", "capacity", "stacks"}
    fields |= {count: _whole(fields[count]) for count in counts}
    if "type" not in fields:
        raise InputError(f"type is required: one of {', '.join(_TYPES)}")
    kind = _TYPES[validate.one_of("type", fields.pop("type"), _TYPES)]
    if isinstance(fields.get("windows"), list):
        fields["windows"] = [_open_ended(window) for window in fields["windows"]]
    return kind, fields


def dump(problem: Problem) -> str:
    kind = next(name for name, cls in _TYPES.items() if isinstance(problem, cls))
    fields = {"type": kind, "format": _VERSION, "name": problem.name} | problem._fields()
    lines = [
        f" {json.dumps(field)}: {_layout(_plain(value))}"
        for field, value in fields.items()
        if value is not None
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = {}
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
