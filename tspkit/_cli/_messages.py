"""Make messages fit for a terminal."""

import re

from tspkit._cli import _arguments


def in_one_line(message: str) -> str:
    """Also turn advice such as `speed='40 km/h'` into the flag that it means here."""
    keywords = "|".join(_arguments.READING | _arguments.CHECKING)
    message = re.sub(rf"\b({keywords})=(?=(\S?))", _as_flag, message)
    return harmless(" ".join(message.splitlines()))


def _as_flag(keyword: re.Match[str]) -> str:
    flag = _arguments.flag(keyword[1])
    return f"{flag} " if keyword[2] else flag


def harmless(text: str) -> str:
    """A name from a file must not steer the terminal."""
    return re.sub(r"[\0-\x09\x0b-\x1f\x7f-\x9f]", " ", text)
