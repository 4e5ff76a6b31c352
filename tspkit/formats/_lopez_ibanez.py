"""The TSPTW format of López-Ibáñez: n, then n matrix rows, then n rows `ready due`.

Service times are already part of the matrix.
"""

from tspkit.formats._parsed import Parsed
from tspkit.formats._rows import Rows
from tspkit.problems import TSPTW


def parse(rows: Rows) -> Parsed:
    n = rows.take_count("the number of vertices", least=1)
    rows.require_matrix_size(n)
    dist = rows.take_matrix(n)
    windows = []
    for vertex in range(n):
        ready, due = rows.take(2, f"the window of vertex {vertex}")
        rows.require_window(ready, due)
        windows.append((ready, due))
    rows.require_end()
    return Parsed(TSPTW, {"dist": dist, "windows": windows})
