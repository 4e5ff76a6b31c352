"""The TSPTW format of López-Ibáñez: n, then n matrix rows, then n rows `ready due`.

Service times are already part of the matrix.
"""

from typing import Any

from tspkit.formats._rows import Rows
from tspkit.problems import TSPTW, Problem


def parse(rows: Rows) -> tuple[type[Problem], dict[str, Any]]:
    n = rows.take_count("the number of vertices", least=1)
    rows.require_matrix_size(n)
    dist = rows.take_matrix(n)
    windows = []
    for vertex in range(n):
        ready, due = rows.take(2, f"the window of vertex {vertex}")
        rows.require_window(ready, due)
        windows.append((ready, due))
    rows.require_end()
    return TSPTW, {"dist": dist, "windows": windows}
