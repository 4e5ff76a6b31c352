"""Problems in files.

`read` is in `_files`, and `_dispatch` hands a file to the reader of its format. A table goes from
`_csv` or `_xlsx` through `_columns` and `_places` to `_table`.
"""

from tspkit.formats._course import load
from tspkit.formats._files import read, write
from tspkit.formats._published import fetch

# isort: split
# For the other folders of tspkit only.
from tspkit.formats._cells import DecimalMark, number
from tspkit.formats._course import course_folder
from tspkit.formats._files import read_with_notices
from tspkit.formats._text import read_limited, text_of

__all__ = ["fetch", "load", "read", "write"]
