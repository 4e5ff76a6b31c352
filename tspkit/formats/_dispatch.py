"""Recognise a file's format by what it holds, and hand it to that format's reader."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from tspkit._base import text as _text
from tspkit._base.errors import InputError
from tspkit._base.wording import quoted
from tspkit.formats import (
    _carrabs,
    _cordeau,
    _csv,
    _dumas,
    _dumitrescu,
    _json,
    _li_lim,
    _lopez_ibanez,
    _records,
    _roads,
    _roberti_wen,
    _sheets,
    _tsplib,
    _xlsx,
)
from tspkit.formats._parsed import Parsed
from tspkit.formats._rows import Rows
from tspkit.formats._sheet import Wishes
from tspkit.formats._sheets import Contents
from tspkit.problems import Doubt, Reading, is_frame

_ROW_READERS: dict[str, Callable[[Rows], Parsed]] = {
    "tsplib": _tsplib.parse,
    "lopez-ibanez": _lopez_ibanez.parse,
    "dumas": _dumas.parse,
    "solomon": _dumas.parse,
    "roberti-wen": _roberti_wen.parse,
    "cordeau": _cordeau.parse,
    "li-lim": _li_lim.parse,
    "dumitrescu": _dumitrescu.parse,
}
FORMATS = ["json", "csv", "tsv", "xlsx", *_ROW_READERS]
_OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_SCHNEIDER = re.compile(r"\s*StringID\s+Type\s", re.IGNORECASE)


class Options(NamedTuple):
    """Those of `read` that say how to open a file."""

    format: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    pairs: str | None = None  # the text of Carrabs' second file
    has_roads: bool = False  # the caller gives the distances


def parse(content: Any, options: Options, wishes: Wishes, reading: Reading) -> Parsed | Contents:
    """Return a published format's fields, or what a table holds."""

    def unused(**wanted: object) -> None:
        for option in [name for name, value in wanted.items() if value]:
            reading._doubts.append(
                Doubt(f"{option} has nothing to act on in this format", "Leave it out")
            )

    def table(sheets: list[Any]) -> Contents:
        unused(pairs=options.pairs)
        return _sheets.sort(sheets, wishes, reading, options.has_roads)

    format, encoding = options.format, options.encoding
    if is_frame(content):
        unused(sheet=options.sheet, encoding=encoding, format=format)
        return table([_records.frame_sheet(content)])
    if isinstance(content, str):
        content, encoding = content.encode("utf-8", "replace"), "utf-8"
    content = _text.unpacked(content)
    if format == "xlsx" or (format is None and content.startswith(_xlsx.ZIP_MARK)):
        unused(encoding=options.encoding)
        sheets, others = _xlsx.sheets(content, options.sheet)
        contents = table(sheets)
        if others:
            reading.lines.append(
                f"Sheets that are hidden or were not chosen: {quoted(others, 40)}."
            )
        return contents
    if content.startswith(_OLD_EXCEL_MARK):
        raise InputError("this is an old or a locked Excel file: save it as xlsx or CSV")
    unused(sheet=options.sheet)
    text, is_exact = _text.decoded(content, encoding)
    format = format or _recognise(text, wishes)
    if not is_exact and format not in _ROW_READERS:
        raise _text.encoding_error(text)
    if format in ("csv", "tsv"):
        return table([_csv.sheet(text, _csv.find_layout(text, wishes))])
    document = _json.loaded(text) if format == "json" else {}
    if document.get("type") in _records.GEOJSON_TYPES:
        return table([_records.geojson_sheet(document)])
    unused(columns=wishes.columns, decimal=wishes.decimal, depot=wishes.depot)
    if format == "tsplib" and options.pairs is not None:
        return _carrabs.parse(Rows(text), Rows(options.pairs))
    unused(pairs=options.pairs)
    if format == "json":
        return (
            Contents(None, _roads.from_osrm(document), reading)
            if _roads.is_osrm(document)
            else _json.parse(document, text)
        )
    parsed = _ROW_READERS[format](Rows(text))
    if not is_exact and _text.UNREADABLE in str(
        parsed.fields.get("name")
    ):  # in a comment it does no harm
        raise _text.encoding_error(text)
    return parsed


def _recognise(text: str, wishes: Wishes) -> str:
    if text.lstrip().startswith("{"):
        return "json"
    if _SCHNEIDER.match(text[:200]):
        raise InputError(
            "this is an E-VRPTW in Schneider's format, an electric fleet. "
            "tspkit solves one electric van, or a fleet without batteries"
        )
    if _dumas.recognises(text):
        return "dumas"
    rows = Rows(text)
    if _tsplib.recognises(rows) and "_SECTION" in text[:100_000].upper():
        return "tsplib"
    widths = rows.first_widths(4)
    if not widths:
        if not text.strip():
            raise InputError("the file is empty")
        return "csv"
    top = rows.first_lines(3)
    is_numbers = all(re.fullmatch(r"[\d\s.eE+-]+(#.*)?", line[:1000]) for line in top)
    if not is_numbers and _csv.find_layout(text, wishes).has_header:
        return "csv"
    if _tsplib.recognises(rows) and ":" in rows.peek():
        return "tsplib"
    is_a_count = re.fullmatch(r"\s*\d+(\.0*)?\s*(#.*)?", top[0][:1000]) and not re.search(
        "[,;]", "".join(line.partition("#")[0] for line in top)
    )
    if is_a_count and widths[:3] != [1, 2, 3]:  # which is the lower triangle of a matrix
        if widths[:3] == [1, 3, 5]:
            return "dumitrescu"
        return "roberti-wen" if widths == [1, 1, 1, 1] else "lopez-ibanez"
    if top[0].lstrip()[0].isdigit() and widths[:2] in ([5, 7], [3, 9]):
        return "cordeau" if widths[0] == 5 else "li-lim"
    return "csv"
