"""Keep compiled kernels on disk. Whatever is wrong with a file there, the cure is to compile."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

import numba
from numba.core.caching import FunctionCache


class FolderCache(FunctionCache):
    """numba's cache, valid for as long as the text of the kernel's whole folder stays the same.

    numba watches only a kernel's own file, and would miss an edit to a function that it calls.
    """

    def __init__(self, function: Callable[..., object]) -> None:
        try:  # beside the source or, in a read-only install, in the user's cache folder
            super().__init__(function)
        except RuntimeError:  # neither can be written to
            numba.config.CACHE_DIR = _private_temporary_folder()  # type: ignore[attr-defined]
            super().__init__(function)
        folder = Path(function.__code__.co_filename).parent
        self._cache_file._source_stamp = _digest(folder)
        if folder.name == "_fast":  # its kernels may call the plain functions above them
            self._cache_file._source_stamp += _digest(folder.parent)

    def load_overload(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise nearly anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that cannot be replaced
            super().save_overload(signature, compiled)


@cache
def _digest(folder: Path) -> str:
    """Dates would not do: a copied or unpacked file can be dated in the past, or in the future."""
    sources = sorted(folder.glob("[!.]*.py"))  # editors leave hidden ones
    return hashlib.sha256(b"".join(file.read_bytes() for file in sources)).hexdigest()


def _private_temporary_folder() -> str:
    """The cache holds code, so nobody else may be able to write to it."""
    user = os.getuid() if hasattr(os, "getuid") else 0  # on Windows, each has a temporary folder
    folder = Path(tempfile.gettempdir()) / f"tspkit-{user}"
    with suppress(OSError):
        folder.mkdir(mode=0o700, exist_ok=True)
        found = folder.lstat()
        if os.name == "nt" or (found.st_uid == user and not found.st_mode & 0o022):
            return str(folder)
    return tempfile.mkdtemp(prefix="tspkit-")
