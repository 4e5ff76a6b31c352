"""Problems in files."""

from tspkit.formats._files import load, read, write
from tspkit.formats._published import fetch

__all__ = ["fetch", "load", "read", "write"]
