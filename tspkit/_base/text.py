"""From a file's bytes to its text: unpacking, the encoding, and line ends."""

import codecs
import gzip
import io
import os
import re
import zlib
from typing import TYPE_CHECKING, TypeVar

from tspkit._base.errors import InputError

if TYPE_CHECKING:
    from _typeshed import SupportsRead

_Content = TypeVar("_Content", bound=bytes | str)

MOST_BYTES = 250 * 10**6
UNREADABLE = "\N{REPLACEMENT CHARACTER}"

_GZIP_MARK = b"\x1f\x8b"
_SAMPLE = 10**6  # of bytes, by which a code page is judged
_SMALL, _CAPITAL = "a-zß-öø-ÿ", "A-ZÀ-ÖØ-Þ"
_LETTER = _SMALL + _CAPITAL
# What text rarely has, unless it was decoded with the wrong code page.
_ODD = re.compile(
    rf"[^\0-\x7f{_LETTER}\xa0°ºª£²³½×§€–—’‘“”´]"
    rf"|(?<=[{_SMALL}])[À-Þ]|(?<=[{_CAPITAL}]{{2}})[à-ÿ](?![{_SMALL}])|[À-Þ][A-Z][a-z]"
    rf"|(?<![{_LETTER}])[ßæ-èê-ÿÂ-ÇÊ-Þ](?![{_LETTER}])|[À-ÿ](?=[À-ÿ]{{2}})|[ÐÝÞðýþ]"
    rf"|(?<=[{_LETTER}])[–—‘“€]|[–—”€](?=[{_LETTER}])|(?<![dDlLoO])’(?!s\b)(?=[{_LETTER}])"
)


def text_of(path: "str | os.PathLike[str]") -> str:
    """Return the text of a plain file, in whichever encoding it was saved."""
    with open(path, "rb") as file:
        text, _ = decoded(unpacked(read_limited(file)), None)
    return text


def read_limited(stream: "SupportsRead[_Content]") -> _Content:
    content = stream.read(MOST_BYTES + 1)
    require_size(len(content))
    return content


def require_size(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(f"the file holds more than {MOST_BYTES // 10**6} MB, when unpacked")


def unpacked(content: bytes) -> bytes:
    if not content.startswith(_GZIP_MARK):
        return content
    try:
        return read_limited(gzip.GzipFile(fileobj=io.BytesIO(content)))
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip data is damaged or cut short") from None


def decoded(content: bytes, encoding: str | None) -> tuple[str, bool]:
    """Return the text with plain line ends, and whether every byte was understood."""
    chosen = encoding or _unicode_encoding(content)
    try:
        text = content.decode(chosen)
        is_exact = True
    except (LookupError, TypeError):
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError:
        page = _code_page(content) if encoding is None and chosen == "utf-8" else None
        text = content.decode(page or chosen, "replace")
        is_exact = page is not None
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n"), is_exact


def encoding_error(text: str) -> InputError:
    line = text.count("\n", 0, text.find(UNREADABLE)) + 1
    return InputError(
        f"line {line}: the encoding is unclear, or a character is damaged: save the file as "
        "UTF-8, or name its encoding, such as encoding='cp1252' or encoding='mac_roman'"
    )


def _unicode_encoding(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in content[:2]:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    return "utf-8"


def _code_page(content: bytes) -> str | None:
    """Choose between the Western code pages of Windows and the Mac, or give up."""
    sample = b"\n".join(re.findall(rb".{0,3}[\x80-\xff].{0,40}", content[: 50 * _SAMPLE]))[:_SAMPLE]
    if content.startswith(codecs.BOM_UTF8) or re.search(rb"\xc3[\x80-\xbf]", sample):
        return None  # damaged UTF-8
    oddities = {}
    for page in "cp1252", "mac_roman":
        if UNREADABLE not in content.decode(page, "replace"):
            oddities[page] = len(_ODD.findall(sample.decode(page)))
    best = [page for page in oddities if oddities[page] == min(oddities.values())]
    if 4 * oddities[best[0]] > len(re.findall(rb"[\x80-\xff]", sample)):
        return None  # probably some third code page
    if len(best) == 1 or b"\r\n" in content:
        return best[0]
    return "mac_roman" if b"\r" in content else None
