"""Open and save files, and choose a reader by what a file holds."""

import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import IO, Any

import numpy as np

from tspkit._base import validate
from tspkit._base.errors import InputError, InputWarning
from tspkit._base.saving import FileName, as_path, write_whole
from tspkit.formats import (
    _cordeau,
    _csv,
    _dumas,
    _dumitrescu,
    _json,
    _lopez_ibanez,
    _roberti_wen,
    _table,
    _text,
    _tsplib,
    _xlsx,
)
from tspkit.formats._columns import NO_HEADER
from tspkit.formats._earth import speed_in_field_units
from tspkit.formats._rounding import ROUNDINGS, euclidean, rounded
from tspkit.formats._rows import Rows
from tspkit.problems import Problem, require_problem

# A reader returns the type and its fields. Beside them it may give the format's own "rounding",
# "clock" for times of day, and a "notice" of what it left out.
Parsed = tuple[type[Problem], dict[str, Any]]

_ROW_READERS: dict[str, Callable[[Rows], Parsed]] = {
    "tsplib": _tsplib.parse,
    "lopez-ibanez": _lopez_ibanez.parse,
    "dumas": _dumas.parse,
    "roberti-wen": _roberti_wen.parse,
    "cordeau": _cordeau.parse,
    "dumitrescu": _dumitrescu.parse,
}
FORMATS = ["json", "csv", "tsv", "xlsx", *_ROW_READERS]
_OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"


def read(
    path: FileName | IO[Any],
    *,
    format: str | None = None,
    rounding: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    **fields: Any,
) -> Any:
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
    **fields
        They set or override the problem's fields. `speed` may be a text such as "40 km/h", which
        becomes kilometres per minute.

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
    for option, value, allowed in [
        ("format", format, FORMATS),
        ("rounding", rounding, list(ROUNDINGS)),
        ("decimal", decimal, [".", ","]),
    ]:
        if value is not None:
            validate.one_of(option, value, allowed)
    label = str(getattr(path, "name", "the data") if hasattr(path, "read") else as_path(path))
    try:
        content = _content(path)
        if isinstance(content, str):
            content, encoding = content.encode("utf-8", "replace"), "utf-8"
        content = _text.unpacked(content)
        if format == "xlsx" or (format is None and content.startswith(_xlsx.ZIP_MARK)):
            parsed = _table.parse(_xlsx.rows(content, sheet), None, decimal, fields)
        else:
            parsed = _parse_text(content, format, encoding, decimal, fields)
        kind, found = parsed
        notice = ""
        if not isinstance(found, _json.Fields):
            found.setdefault("name", _default_name(label))
            notice = found.pop("notice", "")
        problem = _build(kind, found, fields, rounding)
    except OSError as error:
        raise InputError(f"{label}: cannot be read: {error.strerror or error}") from None
    except UnicodeError:
        raise InputError(f"{label}: cannot be read as text: open it with mode 'rb'") from None
    except InputError as error:
        raise InputError(f"{label}: {error}") from None
    if notice:
        warnings.warn(f"{label}: {notice}", InputWarning, stacklevel=2)
    return problem


def read_with_notices(path: FileName | IO[Any], **options: Any) -> tuple[Problem, list[str]]:
    """Return the problem and the texts of its warnings, for a caller that shows them itself."""
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
        problem = read(path, **options)
    return problem, [str(each.message) for each in caught if each.category is InputWarning]


def write(problem: Problem, path: FileName) -> None:
    """Save a problem as JSON. If saving fails, a file already at `path` is left as it was."""
    require_problem(problem)
    write_whole(path, _json.dump(problem).encode("utf-8", "backslashreplace"))


def load(name: str) -> Any:
    """Return one of the course's own problems.

    Examples
    --------
    >>> load("santa-catarina").names[0]
    'Blumenau'
    """
    files = {file.stem: file for file in sorted(course_folder("data").glob("*.json"))}
    return read(files[validate.one_of("instance", name, files)])


def course_folder(name: str) -> Path:
    """A wheel carries the data and the notebooks inside the package, and a checkout alongside."""
    package = Path(__file__).parents[1]
    return package / name if (package / name).is_dir() else package.parent / name


def _content(path: Any) -> bytes | str:
    if hasattr(path, "read"):
        return _text.read_limited(path)
    _text.require_size(as_path(path).stat().st_size)
    with as_path(path).open("rb") as file:
        return _text.read_limited(file)


def _default_name(label: str) -> str:
    name = Path(label).name.removesuffix(".gz")
    return Path(name).stem if name.lower().endswith((".txt", ".csv", ".tsv", ".xlsx")) else name


def _parse_text(
    content: bytes,
    format: str | None,
    encoding: str | None,
    decimal: str | None,
    given: Mapping[str, Any],
) -> Parsed:
    if content.startswith(_OLD_EXCEL_MARK):
        raise InputError("this is an old or a locked Excel file: save it as xlsx or CSV")
    text, is_exact = _text.decoded(content, encoding)
    format = format or _recognise(text)
    if format in _ROW_READERS:
        kind, found = _ROW_READERS[format](Rows(text))
        if not is_exact and _text.UNREADABLE in found.get("name", ""):  # a comment does no harm
            raise _text.encoding_error(text)
        return kind, found
    if not is_exact:
        raise _text.encoding_error(text)
    if format == "json":
        return _json.parse(text)
    if (layout := _csv.find_layout(text)) is None:
        raise InputError(NO_HEADER)
    return _table.parse(_csv.rows(text, layout), layout.separator, decimal, given)


def _recognise(text: str) -> str:
    if text.lstrip().startswith("{"):
        return "json"
    if _dumas.recognises(text):
        return "dumas"
    rows = Rows(text)
    if _tsplib.recognises(rows) and "_SECTION" in text[:100_000].upper():
        return "tsplib"
    if _csv.find_layout(text):
        return "csv"
    if not (widths := rows.first_widths(4)):
        raise InputError("the file is empty")
    if _tsplib.recognises(rows) and ":" in rows.peek():
        return "tsplib"
    if rows.peek().lstrip()[0].isdigit():
        if widths[:3] == [1, 3, 5]:
            return "dumitrescu"
        if widths[0] == 1:
            return "roberti-wen" if widths == [1, 1, 1, 1] else "lopez-ibanez"
        if widths[:2] == [5, 7]:
            return "cordeau"
    raise rows.error_at_next(
        "the format is not recognised. A table needs a header with x and y, or lat and lon, "
        "separated by commas, semicolons or tabs"
    )


def _build(
    kind: type[Problem], found: dict[str, Any], given: Mapping[str, Any], rounding: str | None
) -> Problem:
    is_json = isinstance(found, _json.Fields)
    own, clock = (
        ("none", False) if is_json else (found.pop("rounding", "none"), found.pop("clock", False))
    )
    fields = {**found, **given}
    if "speed" in given:
        fields["speed"] = speed_in_field_units(given["speed"])
    try:
        problem = kind._from_fields(fields)
    except InputError as error:
        if isinstance(found, _json.Fields):
            raise found.located(error, skip=given) from None
        raise
    if rounding or ("dist" not in given and own != "none"):
        dist = euclidean(problem.coords) if problem._matrix is None else np.array(problem.dist)
        problem = problem.replace(dist=rounded(dist, rounding or own))
    problem._set(_has_clock=clock)
    return problem
