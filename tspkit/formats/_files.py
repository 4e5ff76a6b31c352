"""Read a problem from a file, with the caller's own fields on top, and write one."""

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import ArrayLike

from tspkit._base import text, validate
from tspkit._base.errors import InputError, InputWarning
from tspkit._base.saving import FileName, as_path, write_whole
from tspkit.formats import _dispatch, _json, _table
from tspkit.formats._matrix import euclidean, matrix_of
from tspkit.formats._parsed import Parsed
from tspkit.formats._roads import Roads
from tspkit.formats._rounding import ROUNDINGS, rounded
from tspkit.formats._sheet import Wishes
from tspkit.formats._sheets import Contents
from tspkit.formats._speed import speed_in_field_units
from tspkit.problems import (
    CVRP,
    Problem,
    Reading,
    is_frame,
    is_graph,
    label_text,
    labelled_matrix,
    require_problem,
)
from tspkit.problems import roads as checked_roads

Source = FileName | IO[bytes] | IO[str] | Any  # or a DataFrame, or a graph

_AS_IN_FILE: Any = ...  # None cannot stand for this: vehicles=None sets the fleet free


def read(
    path: Source,
    *,
    format: str | None = None,
    rounding: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    depot: str | None = None,
    pairs: Source | None = None,
    end: int | str = _AS_IN_FILE,
    speed: float | str = _AS_IN_FILE,
    battery: float = _AS_IN_FILE,
    consumption: float = _AS_IN_FILE,
    recharge_time: float = _AS_IN_FILE,
    recharge: str = _AS_IN_FILE,
    capacity: float | None = _AS_IN_FILE,
    vehicles: int | None = _AS_IN_FILE,
    max_vehicles: int | None = _AS_IN_FILE,
    stacks: int | None = _AS_IN_FILE,
    max_ride: ArrayLike | None = _AS_IN_FILE,
    max_duration: float | None = _AS_IN_FILE,
    name: str | None = _AS_IN_FILE,
    names: Iterable[str] | None = _AS_IN_FILE,
    dist: ArrayLike | Source | None = _AS_IN_FILE,
    times: ArrayLike | Source | None = _AS_IN_FILE,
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
    """Return the problem in a table, a JSON file or a published instance's file.

    A table holds stops, a matrix or a list of roads. `problem.reading` says how it was understood.

    Parameters
    ----------
    path
        A file name or an open file. It may be gzipped, and its extension does not matter.
        Or a DataFrame, or a networkx graph.
    format
        "csv", "tsv", "xlsx", "json" (also for GeoJSON and OSRM), "tsplib" (also for CVRPLIB and
        LKH-3), "lopez-ibanez", "dumas", "solomon", "roberti-wen", "cordeau", "li-lim" or
        "dumitrescu". By default the content decides.
    rounding
        Of the distances: "none", "nearest", "down", "up", "geo" or "dumas". By default, the
        format's own.
    encoding, decimal, sheet
        For a file that is ambiguous: such as "cp1252"; "." or ","; the name of a worksheet.
    columns
        What a table's columns are, such as {"due by": "due", "stay": "service (s)", "phone": None}.
    depot
        The name of a table's depot, if it is not the first row.
    pairs
        The file that pairs the points of one of Carrabs' instances.

    Other Parameters
    ----------------
    speed, battery, capacity, ...
        They set or override the problem's fields: see `TSPTW`, `ETSPTW` and the other classes.
        `speed` may be a text such as "40 km/h", which becomes kilometres per minute.
        `vehicles` is exactly so many for a CVRP, and `max_vehicles` at most.
    dist, times
        Also files of roads, or DataFrames, which are matched to the stops by name.

    Warns
    -----
    InputWarning
        If something was left out that could be a rule, or is very likely a slip.

    Examples
    --------
    >>> import io
    >>> read(io.StringIO("Nome;X;Y\\nCasa;0;0\\nEscola;1,5;2")).dist[0].tolist()
    [0.0, 2.5]
    """
    arguments = locals()  # first, while the arguments are the only names
    options = {name: arguments[name] for name in _OPTIONS if arguments[name] is not _AS_IN_FILE}
    options.update(misspelt)
    problem = read_quietly(path, Reading(), **options)
    for warning in problem.reading.warnings:
        warnings.warn(f"{_label(path)}: {warning}", InputWarning, stacklevel=2)
    return problem


_OPTIONS = list(read.__kwdefaults__ or {})


def read_quietly(
    path: Source,
    reading: Reading,
    /,
    *,
    format: str | None = None,
    rounding: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    depot: str | None = None,
    pairs: Source | None = None,
    **given: Any,
) -> Problem:
    """Like `read`, but the warnings only go into `reading`, which is filled on a refusal too."""
    for option, value, allowed in [
        ("format", format, _dispatch.FORMATS),
        ("rounding", rounding, list(ROUNDINGS)),
        ("decimal", decimal, [".", ","]),
    ]:
        if value is not None:
            validate.one_of(option, value, allowed)
    wishes = Wishes(_checked_columns(columns), decimal, depot, given)
    # Roads with labels are matched to the stops by name. A plain array just sets its field.
    labelled = {
        field: given.pop(field) for field in ("dist", "times") if _is_a_source(given.get(field))
    }
    roads = [
        each
        for field, source in labelled.items()
        for each in _roads_in(source, field, decimal, set(labelled))
    ]
    matching = None
    if pairs is not None:
        with _about(pairs):
            content = _content(pairs)
            matching = content if isinstance(content, str) else text.decoded(content, None)[0]
    with _about(path):
        options = _dispatch.Options(
            format, encoding, sheet, matching, bool(roads) or "dist" in given
        )
        found = (
            Contents(None, _roads_in(path, "dist", None, set()), reading)
            if is_graph(path)
            else _dispatch.parse(_content(path), options, wishes, reading)
        )
        if isinstance(found, Contents):
            found.roads = [
                each for each in found.roads if each.is_time not in {own.is_time for own in roads}
            ] + roads
            parsed = _table.parse(found, wishes)
        else:
            parsed = found
            given |= {"times" if each.is_time else "dist": each.values for each in roads}
        if not parsed.json_text:  # a problem that was saved without a name comes back so
            parsed.fields.setdefault("name", _default_name(_label(path)))
        problem = _build(parsed, given, rounding)
    problem._set(reading=reading)
    return problem


def _label(path: Source) -> str:
    if is_frame(path) or is_graph(path):
        return "the data"
    return str(getattr(path, "name", "the data") if hasattr(path, "read") else as_path(path))


@contextmanager
def _about(path: Source) -> Iterator[None]:
    """Put the file's name before an error."""
    label = _label(path)
    try:
        yield
    except OSError as error:
        raise InputError(f"{label}: cannot be read: {error.strerror or error}") from None
    except UnicodeError:
        raise InputError(f"{label}: cannot be read as text: open it with mode 'rb'") from None
    except InputError as error:
        raise InputError(f"{label}: {error}") from None


def _checked_columns(columns: object) -> dict[str, str | None]:
    if columns is None:
        return {}
    if not isinstance(columns, Mapping) or not all(
        isinstance(each, str | None) for each in columns.values()
    ):
        raise InputError("columns must be a dictionary from a header to a field, or to None")
    return {label_text(title): field for title, field in columns.items()}


def _is_a_source(value: object) -> bool:
    return (
        isinstance(value, str | os.PathLike)
        or is_frame(value)
        or is_graph(value)
        or hasattr(value, "read")
    )


def _roads_in(source: Any, field: str, decimal: str | None, fields: set[str]) -> list[Roads]:
    """Return the roads for `field`, and those of the other kind unless `fields` has that too."""
    if is_graph(source):
        graph = labelled_matrix(field, source)
        values = checked_roads(field, graph.values)
        return [Roads(values, graph.names, "a graph", "", field == "times", graph.doubts)]
    reading = Reading()
    with _about(source):
        found = _dispatch.parse(
            _content(source), _dispatch.Options(), Wishes(decimal=decimal), reading
        )
        if not isinstance(found, Contents) or not found.roads:
            raise InputError(f"{field} needs a matrix, a list of roads or an OSRM table")
    first, *others = sorted(found.roads, key=lambda each: each.is_time != (field == "times"))
    first = first._replace(doubts=[*reading._doubts, *first.doubts])
    if field == "times":
        return [first._replace(is_time=True)]
    return [first._replace(is_time=False)] if len(fields) > 1 else [first, *others]


def write(problem: Problem, path: FileName) -> None:
    """Save a problem as JSON. If saving fails, a file already at `path` is left as it was."""
    require_problem(problem)
    write_whole(path, _json.dump(problem).encode("utf-8", "backslashreplace"))


def _content(path: Source) -> Any:
    if is_frame(path):
        return path
    if not isinstance(path, str | os.PathLike) and hasattr(path, "read"):
        return text.read_limited(path)
    text.require_size(as_path(path).stat().st_size)
    with as_path(path).open("rb") as file:
        return text.read_limited(file)


def _default_name(label: str) -> str:
    name = Path(label).name.removesuffix(".gz")
    return Path(name).stem if name.lower().endswith((".txt", ".csv", ".tsv", ".xlsx")) else name


def _build(parsed: Parsed, given: Mapping[str, object], rounding: str | None) -> Problem:
    fields = {**parsed.fields, **given}
    if "speed" in given:
        fields["speed"] = speed_in_field_units(given["speed"], parsed.length_unit)
    for mine, theirs in ("vehicles", "max_vehicles"), ("max_vehicles", "vehicles"):
        if mine in given and theirs not in given and parsed.kind is CVRP:
            fields.pop(theirs, None)  # the caller's fleet replaces the file's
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
