"""Problems in files."""

from tspkit.formats._files import load, read, write

__all__ = ["load", "read", "write"]
