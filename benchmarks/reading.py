"""Time the reading of nine kinds of file at two sizes, and the refusal of three oversized ones."""

import gzip
import io
import json
import time

import numpy as np
import openpyxl

import tspkit as tk
from benchmarks._command import Parser, count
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


def csv_matrix(entries):
    n = round(entries**0.5)
    lengths = np.random.default_rng(0).random((n, n)).round(4) * 100
    rows = (f"p{v}," + ",".join(f"{each:.2f}" for each in row) for v, row in enumerate(lengths))
    return "\n".join(["," + ",".join(f"p{v}" for v in range(n)), *rows]).encode()


def road_list(entries):
    n = round(entries**0.5)
    rows = (f"p{a},p{b},{1 + (a * b) % 97}\n" for a in range(n) for b in range(a))
    return ("from,to,km\n" + "".join(rows)).encode()


def osrm(entries):
    n = round(entries**0.5)
    return json.dumps({"code": "Ok", "durations": [[12.5] * n] * n}).encode()


def geojson(stops):
    points = [{"type": "Point", "coordinates": [v / 1e4, 50 + v % 89 / 1e3]} for v in range(stops)]
    features = [{"type": "Feature", "geometry": point} for point in points]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def solomon(stops):
    rows = "".join(f"{v} {v % 97} {v % 89} {v % 9} 0 999 0\n" for v in range(stops))
    return f"VEHICLE\nNUMBER CAPACITY\n25 200\nCUST NO. XCOORD.\n{rows}".encode()


def seconds(content):
    started = time.perf_counter()
    try:
        tk.read(io.BytesIO(content))
    except tk.InputError as error:
        print(f"  refused in {time.perf_counter() - started:.3f} s: {error}")
    return time.perf_counter() - started


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_argument(
        "--stops",
        metavar="N",
        type=count,
        default=1000,
        help="the smaller size: N stops in a table, and 160 N entries in a matrix. The larger is "
        "ten times that (default: %(default)s)",
    )
    stops = parser.parse_args(words).stops
    entries = 160 * stops
    sizes = dict.fromkeys([table, workbook], stops) | dict.fromkeys(
        [geojson, solomon], max(1, stops // 5)
    )
    sizes |= dict.fromkeys([matrix, json_matrix, csv_matrix, osrm], entries) | {
        road_list: entries // 8
    }
    for make, usual in sizes.items():
        small, large = (min(map(seconds, [make(size)] * 3)) for size in (usual, 10 * usual))
        print(f"{make.__name__:12} {usual:,}: {small:.3f} s; ten times that: {large:.3f} s")
    seconds(gzip.compress(bytes(300 * 10**6), 1))
    seconds(b"DIMENSION: 999999999\nNODE_COORD_SECTION")
    seconds(b'{"dist": ' + b"[" * 10**6)


if __name__ == "__main__":
    main()
