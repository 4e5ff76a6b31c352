"""Open and save files, and choose a reader by what a file holds."""

import codecs
import gzip
import io
import os
import uuid
import zlib
from pathlib import Path
from typing import Any

from tspkit import _validate as validate
from tspkit._validate import InputError
from tspkit.formats import _cordeau, _dumitrescu, _json, _lopez_ibanez, _roberti_wen, _tsplib
from tspkit.formats._rows import Rows
from tspkit.problems import Problem, require_problem

_GZIP_MARK = b"\x1f\x8b"
_MOST_UNPACKED_MB = 250
_FORMATS = "JSON, TSPLIB, CVRPLIB, LKH-3, López-Ibáñez, Roberti–Wen, Cordeau or Dumitrescu"


def read(path: str | os.PathLike[str], **fields: Any) -> Any:
    """Return the problem in a JSON file, or in one of the formats of the published instances.

    Those are TSPLIB, CVRPLIB, LKH-3, López-Ibáñez, Roberti–Wen, Cordeau and Dumitrescu. The file
    may be gzipped, and its extension does not matter. Keywords set or override its fields, as in
    ``read("van.json", battery=120)``.
    """
    file = _as_path(path)
    try:
        name = file.name.removesuffix(".gz").removesuffix(".txt")
        kind, found = _parse(_unpacked(file.read_bytes()), default_name=name)
        return kind._from_fields(found | fields)
    except OSError as error:
        raise InputError(f"{file}: cannot be read: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def write(problem: Problem, path: str | os.PathLike[str]) -> None:
    """Save a problem as JSON. If saving fails, a file already at `path` is left as it was."""
    require_problem(problem)
    write_whole(path, _json.dump(problem).encode("utf-8", "backslashreplace"))


def write_whole(path: str | os.PathLike[str], content: bytes) -> None:
    """Write a draft and then move it into place, so that a failure leaves no half-written file."""
    file = _as_path(path)
    destination = file.resolve()
    draft = destination.parent / f".{uuid.uuid4().hex}.tmp"
    try:
        draft.write_bytes(content)
        if destination.is_file():
            draft.chmod(destination.stat().st_mode)
        draft.replace(destination)
    except OSError as error:
        raise InputError(f"{file}: cannot be written: {error.strerror}") from None
    finally:
        if draft.exists():
            draft.unlink()


def load(name: str) -> Any:
    """Return one of the course's own problems.

    Examples
    --------
    >>> load("santa-catarina").names[0]
    'Blumenau'
    """
    package = Path(__file__).parents[1]
    # A wheel carries the data inside the package, and a checkout keeps it alongside.
    folder = package / "data" if (package / "data").is_dir() else package.parent / "data"
    files = {file.stem: file for file in sorted(folder.glob("*.json"))}
    return read(files[validate.one_of("instance", name, files)])


def _as_path(path: Any) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be a file name, not a {type(path).__name__}")
    return Path(path).expanduser()


def _parse(content: bytes, default_name: str) -> tuple[type[Problem], dict[str, Any]]:
    text, is_exact = _decode(content)
    if text.lstrip().startswith("{"):
        if not is_exact:
            line = text.count("\n", 0, text.index("\N{REPLACEMENT CHARACTER}")) + 1
            raise InputError(f"line {line}: the text is not UTF-8: save the file as UTF-8")
        return _json.parse(text)
    rows = Rows(text)
    widths = rows.first_widths(4)
    if not widths:
        raise InputError("the file is empty")
    if _tsplib.recognises(rows):
        reader = _tsplib.parse
    elif widths[:3] == [1, 3, 5]:
        reader = _dumitrescu.parse
    elif widths[0] == 1:
        reader = _roberti_wen.parse if widths == [1, 1, 1, 1] else _lopez_ibanez.parse
    elif widths[:2] == [5, 7]:
        reader = _cordeau.parse
    else:
        raise rows.error_at_next(f"this is not a {_FORMATS} file")
    kind, fields = reader(rows)
    if "\N{REPLACEMENT CHARACTER}" in fields.get("name", ""):
        raise InputError("the NAME is not UTF-8: save the file as UTF-8")
    return kind, {"name": default_name} | fields


def _unpacked(content: bytes) -> bytes:
    if not content.startswith(_GZIP_MARK):
        return content
    most = _MOST_UNPACKED_MB * 10**6
    try:
        unpacked = gzip.GzipFile(fileobj=io.BytesIO(content)).read(most + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip data is damaged or cut short") from None
    if len(unpacked) > most:
        raise InputError(f"the file unpacks to more than {_MOST_UNPACKED_MB} MB")
    return unpacked


def _decode(content: bytes) -> tuple[str, bool]:
    """Return the text with plain line ends, and whether every byte was understood."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in content[:2]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    try:
        text, is_exact = content.decode(encoding), True
    except UnicodeDecodeError:
        text, is_exact = content.decode(encoding, "replace"), False
    return text.replace("\r\n", "\n").replace("\r", "\n"), is_exact
