"""Recognise a file's format by what it holds, and hand it to that format's reader."""

from collections.abc import Callable, Mapping

from tspkit._base.errors import InputError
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
from tspkit.formats._parsed import Parsed
from tspkit.formats._rows import Rows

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


def parse(
    content: bytes | str,
    format: str | None,
    encoding: str | None,
    decimal: str | None,
    sheet: str | None,
    given: Mapping[str, object],
) -> Parsed:
    """The options are those of `read`, and `given` has the fields that its caller sets."""
    if isinstance(content, str):
        content = content.encode("utf-8", "replace")
        encoding = "utf-8"
    content = _text.unpacked(content)
    if format == "xlsx" or (format is None and content.startswith(_xlsx.ZIP_MARK)):
        return _table.parse(_xlsx.rows(content, sheet), None, decimal, given)
    if content.startswith(_OLD_EXCEL_MARK):
        raise InputError("this is an old or a locked Excel file: save it as xlsx or CSV")
    text, is_exact = _text.decoded(content, encoding)
    format = format or _recognise(text)
    if format in _ROW_READERS:
        parsed = _ROW_READERS[format](Rows(text))
        name = str(parsed.fields.get("name"))
        if not is_exact and _text.UNREADABLE in name:  # in a comment it does no harm
            raise _text.encoding_error(text)
        return parsed
    if not is_exact:
        raise _text.encoding_error(text)
    if format == "json":
        return _json.parse(text)
    layout = _csv.find_layout(text)
    if layout is None:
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
    widths = rows.first_widths(4)
    if not widths:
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
