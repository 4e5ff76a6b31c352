"""File names, and saving that leaves no half-written file."""

import os
import uuid
from pathlib import Path

from tspkit._base.errors import InputError

FileName = str | os.PathLike[str]


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be a file name, not a {type(path).__name__}")
    if "\0" in str(path):
        raise InputError("path must not hold a NUL character")
    return Path(os.path.expanduser(path))


def write_whole(path: FileName, content: bytes) -> None:
    """Write a draft and then move it into place, so that a failure spares the old file."""
    file = as_path(path)
    destination = file.resolve()
    if destination.exists() and not destination.is_file():  # a move would replace a device, too
        raise InputError(f"{file}: cannot be written: it is not an ordinary file")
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
