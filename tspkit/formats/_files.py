"""Read a problem from a file, with the caller's own fields on top, and write one."""

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import ArrayLike

from tspkit._base import validate
from tspkit._base.errors import InputError, InputWarning
from tspkit._base.saving import FileName, as_path, write_whole
from tspkit.formats import _dispatch, _json, _text
from tspkit.formats._earth import speed_in_field_units
from tspkit.formats._matrix import euclidean, matrix_of
from tspkit.formats._parsed import Parsed
from tspkit.formats._rounding import ROUNDINGS, rounded
from tspkit.problems import Problem, require_problem

Source = FileName | IO[bytes] | IO[str]

_AS_IN_FILE: Any = ...  # None cannot stand for this: vehicles=None sets the fleet free


def read(
    path: Source,
    *,
    format: str | None = None,
    rounding: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    speed: float | str = _AS_IN_FILE,
    battery: float = _AS_IN_FILE,
    consumption: float = _AS_IN_FILE,
    recharge_time: float = _AS_IN_FILE,
    recharge: str = _AS_IN_FILE,
    capacity: float | None = _AS_IN_FILE,
    vehicles: int | None = _AS_IN_FILE,
    stacks: int | None = _AS_IN_FILE,
    max_ride: ArrayLike | None = _AS_IN_FILE,
    max_duration: float | None = _AS_IN_FILE,
    name: str | None = _AS_IN_FILE,
    names: Iterable[str] | None = _AS_IN_FILE,
    dist: ArrayLike | None = _AS_IN_FILE,
    coords: ArrayLike | None = _AS_IN_FILE,
    windows: ArrayLike | None = _AS_IN_FILE,
    service: ArrayLike | None = _AS_IN_FILE,
    stations: Iterable[int] = _AS_IN_FILE,
    demands: ArrayLike = _AS_IN_FILE,
    loads: ArrayLike | None = _AS_IN_FILE,
    sizes: ArrayLike | None = _AS_IN_FILE,
    requests: ArrayLike = _AS_IN_FILE,
    **misspelt: object,
) -> Problem:
    """Return the problem in a table of stops, a JSON file or a published instance's file.

    Parameters
    ----------
    path
        A file name or an open file. It may be gzipped, and its extension does not matter.
    format
        "csv", "tsv", "xlsx", "json", "tsplib" (also for CVRPLIB and LKH-3), "lopez-ibanez",
        "dumas", "roberti-wen", "cordeau" or "dumitrescu". By default the content decides.
    rounding
        Of the distances: "none", "nearest", "down", "up", "geo" or "dumas". By default, the
        format's own.
    encoding, decimal, sheet
        For a file that is ambiguous: such as "cp1252"; "." or ","; the name of a worksheet.

    Other Parameters
    ----------------
    speed, battery, capacity, ...
        They set or override the problem's fields: see `TSPTW`, `ETSPTW` and the other classes.
        `speed` may be a text such as "40 km/h", which becomes kilometres per minute.

    Warns
    -----
    InputWarning
        If a table has a column of numbers, times or flags that was not used.

    Examples
    --------
    >>> import io
    >>> read(io.StringIO("Nome;X;Y\\nCasa;0;0\\nEscola;1,5;2")).dist[0].tolist()
    [0.0, 2.5]
    """
    arguments = locals()  # first, while the arguments are the only names
    given = {field: arguments[field] for field in _FIELDS if arguments[field] is not _AS_IN_FILE}
    given |= misspelt  # refused later, by the class that the file turns out to hold
    for option, value, allowed in [
        ("format", format, _dispatch.FORMATS),
        ("rounding", rounding, list(ROUNDINGS)),
        ("decimal", decimal, [".", ","]),
    ]:
        if value is not None:
            validate.one_of(option, value, allowed)
    label = str(getattr(path, "name", "the data") if hasattr(path, "read") else as_path(path))
    try:
        parsed = _dispatch.parse(_content(path), format, encoding, decimal, sheet, given)
        if not parsed.json_text:  # a problem that was saved without a name comes back so
            parsed.fields.setdefault("name", _default_name(label))
        problem = _build(parsed, given, rounding)
    except OSError as error:
        raise InputError(f"{label}: cannot be read: {error.strerror or error}") from None
    except UnicodeError:
        raise InputError(f"{label}: cannot be read as text: open it with mode 'rb'") from None
    except InputError as error:
        raise InputError(f"{label}: {error}") from None
    if parsed.notice:
        warnings.warn(f"{label}: {parsed.notice}", InputWarning, stacklevel=2)
    return problem


_FIELDS = [
    field for field, default in (read.__kwdefaults__ or {}).items() if default is _AS_IN_FILE
]


def read_with_notices(path: Source, **options: Any) -> tuple[Problem, list[str]]:
    """Return the problem and the texts of its warnings, for a caller that shows them itself."""
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
        problem = read(path, **options)
    return problem, [str(each.message) for each in caught if each.category is InputWarning]


def write(problem: Problem, path: FileName) -> None:
    """Save a problem as JSON. If saving fails, a file already at `path` is left as it was."""
    require_problem(problem)
    write_whole(path, _json.dump(problem).encode("utf-8", "backslashreplace"))


def _content(path: Source) -> bytes | str:
    if not isinstance(path, str | os.PathLike) and hasattr(path, "read"):
        return _text.read_limited(path)
    _text.require_size(as_path(path).stat().st_size)
    with as_path(path).open("rb") as file:
        return _text.read_limited(file)


def _default_name(label: str) -> str:
    name = Path(label).name.removesuffix(".gz")
    return Path(name).stem if name.lower().endswith((".txt", ".csv", ".tsv", ".xlsx")) else name


def _build(parsed: Parsed, given: Mapping[str, object], rounding: str | None) -> Problem:
    fields = {**parsed.fields, **given}
    if "speed" in given:
        fields["speed"] = speed_in_field_units(given["speed"])
    try:
        problem = parsed.kind._from_fields(fields)
    except InputError as error:
        if parsed.json_text:
            raise _json.located(error, parsed.json_text, skip=given) from None
        raise
    if rounding or ("dist" not in given and parsed.rounding != "none"):
        if problem._matrix is None:
            assert problem.coords is not None
            dist = matrix_of(problem.coords, euclidean)
        else:
            dist = np.array(problem.dist)
        problem = problem.replace(dist=rounded(dist, rounding or parsed.rounding))
    problem._set(_has_clock=parsed.has_clock)
    return problem
