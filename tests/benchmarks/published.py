"""Prove the published optima: python -m tests.benchmarks.published [FOLDER]"""

import csv
import os
import statistics
import sys
from pathlib import Path

import tspkit as tk
from tests.oracles import ROOT
from tspkit._cli.warm_up import compile_kernels

FOLDER = Path(os.environ.get("TSPKIT_DATA", ROOT.parent / "shared" / "benchmarks"))
SECONDS = 2
ROUNDING = 0.01  # of the known values that have decimals


def known(folder, prefix, objective="distance"):
    with (folder / "known.csv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    return [row for row in rows if row["file"].startswith(prefix) and row["objective"] == objective]


def folder_from_arguments():
    """Also compile the solvers, so that no measurement includes it."""
    folder = Path(sys.argv[1]) if sys.argv[1:] else FOLDER
    if not (folder / "known.csv").exists():
        sys.exit(f"{folder} holds no known.csv: see docs/benchmarks.md")
    compile_kernels()
    return folder


def main(folder):
    for prefix in ("tsptw/dumas/", "etsptw/small/"):
        rows, proved = known(folder, prefix), {}
        for row in rows:
            result = tk.solve(
                tk.read(folder / row["file"]), "balas", time_limit=SECONDS, progress=False
            )
            if (
                result.status == "optimal"
                and result.cost == float(row["value"])
                and result.seconds <= SECONDS
            ):
                proved[row["file"]] = result.seconds
            else:
                print(f"  {row['file']}: {result.status} {result.cost:g}, known {row['value']}")
        slowest = max(proved, key=proved.get)
        print(
            f"{prefix} {len(proved)} of {len(rows)} proved within {SECONDS} s; median "
            f"{statistics.median(proved.values()):.3f} s, "
            f"slowest {proved[slowest]:.2f} s ({slowest})"
        )


if __name__ == "__main__":
    main(folder_from_arguments())
