"""Problems in files.

`read` is in `_files`, and `_dispatch` hands a file to the reader of its format. Every table takes
one path:

1. `_csv`, `_xlsx` and `_records` (a DataFrame, GeoJSON) give sheets of cells.
2. `_layout` finds a sheet's header, or gives it one.
3. `_columns` says what each column is, with the words of `_headers`.
4. `_places` reads the stops, and `_roads` a matrix or a list of roads.
5. `_table` joins them into a problem, with the doubts of `_unused` and `_slips`.
"""

from tspkit.formats._course import load
from tspkit.formats._files import read, write
from tspkit.formats._published import fetch

# isort: split
# For the other folders of tspkit only.
from tspkit.formats._cells import DecimalMark, number
from tspkit.formats._course import course_folder
from tspkit.formats._files import read_quietly
from tspkit.formats._headers import FIELDS

__all__ = ["fetch", "load", "read", "write"]
