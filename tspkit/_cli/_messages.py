"""Make messages fit for a terminal."""

import ast
import re
import shlex

from tspkit._cli import _arguments


def in_one_line(message: str) -> str:
    """Also turn advice such as `speed='40 km/h'` into the flag that it means here."""
    keywords = "|".join(_arguments.READING | _arguments.CHECKING)
    message = re.sub(rf"\b({keywords})=(?=(\S?))", _as_flag, message)
    message = re.sub(r"columns=(\{.*?['e]\})", _as_column_flags, message)
    return harmless(" ".join(message.splitlines()))


def _as_flag(keyword: re.Match[str]) -> str:
    flag = _arguments.flag(keyword[1])
    return f"{flag} " if keyword[2] else flag


def _as_column_flags(wish: re.Match[str]) -> str:
    try:
        columns = ast.literal_eval(wish[1])
    except (ValueError, SyntaxError):
        return wish[0]
    return " ".join(
        f"--columns {shlex.quote(f'{title}={field}')}" for title, field in columns.items()
    )


def harmless(text: str) -> str:
    """A name from a file must not steer the terminal."""
    return re.sub(r"[\0-\x09\x0b-\x1f\x7f-\x9f]", " ", text)
