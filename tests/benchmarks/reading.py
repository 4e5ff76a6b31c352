"""Reading at the usual size and at ten times it: python -m tests.benchmarks.reading"""

import gzip
import io
import time

import numpy as np
import openpyxl

import tspkit as tk
from tspkit.formats import _json


def table(stops):
    rows = (f"Stop {v};{v % 97},5;{v % 89};08:00;17:30\n" for v in range(stops))
    return ("name;x;y;ready;due\n" + "".join(rows)).encode()


def workbook(stops):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for line in table(stops).decode().splitlines():
        book.active.append(line.split(";"))
    book.save(content)
    return content.getvalue()


def matrix(entries):
    n = round(entries**0.5)
    return (f"{n}\n" + f"{'12 ' * n}\n" * n + "0 999\n" * n).encode()


def json_matrix(entries):
    return _json.dump(tk.TSP(np.full((round(entries**0.5),) * 2, 12))).encode()


def seconds(content):
    started = time.perf_counter()
    try:
        tk.read(io.BytesIO(content))
    except tk.InputError as error:
        print(f"  refused in {time.perf_counter() - started:.3f} s: {error}")
    return time.perf_counter() - started


if __name__ == "__main__":
    for make, usual in (table, 1000), (workbook, 1000), (matrix, 160_000), (json_matrix, 160_000):
        small, large = (min(map(seconds, [make(size)] * 3)) for size in (usual, 10 * usual))
        print(f"{make.__name__:12} {usual:,}: {small:.3f} s; ten times that: {large:.3f} s")
    seconds(gzip.compress(bytes(300 * 10**6), 1))
    seconds(b"DIMENSION: 999999999\nNODE_COORD_SECTION")
    seconds(b'{"dist": ' + b"[" * 10**6)
