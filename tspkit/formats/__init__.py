"""Problems in files."""

from tspkit.formats._files import load, read, write
from tspkit.formats._published import fetch

# isort: split
# For the other folders of tspkit only.
from tspkit.formats._cells import Mark, number
from tspkit.formats._files import course_folder, read_with_notices
from tspkit.formats._text import read_limited

__all__ = ["fetch", "load", "read", "write"]
