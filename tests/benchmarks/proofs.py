"""Proofs with wide windows: python -m tests.benchmarks.proofs [FOLDER]"""

import statistics
import sys

import tspkit as tk
from tests.benchmarks.published import ROUNDING, folder_from_arguments, known

RUNS = [  # the instances, their objective in known.csv, the limit in seconds, and options
    ("tsptw/dumas/", "distance", 5, {}),
    ("tsptw/dumas/", "makespan", 10, {"objective": "makespan"}),
    ("tsptw/gendreau/", "makespan", 10, {"objective": "makespan"}),
    ("etsptw/small/", "distance, partial recharge", 10, {"recharge": "partial"}),
    ("tsptw/gendreau/", "distance", 30, {}),
]


def peak_megabytes():
    if sys.platform == "win32":
        import psutil  # comes with ipykernel, and knows the peak only here

        return psutil.Process().memory_info().peak_wset / 1e6
    else:
        import resource

        per_megabyte = 1e6 if sys.platform == "darwin" else 1e3
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / per_megabyte


def measure(folder, prefix, objective, limit, options):
    rows, proved = known(folder, prefix, objective), []
    for row in rows:
        problem, value = tk.read(folder / row["file"]), float(row["value"])
        result = tk.solve(problem, time_limit=limit, progress=False, **options)
        assert result.bound <= value + ROUNDING, row
        if result.status == "optimal" and result.seconds <= limit:
            proved.append(result.seconds)
        if result.status != "optimal" or abs(result.cost - value) > ROUNDING:
            print(f"  {problem.name}: {result.cost:g}, bound {result.bound:g}, known {value:g}")
    peak = peak_megabytes()
    print(
        f"{prefix} {objective}: {len(proved)} of {len(rows)} proved within {limit} s; median "
        f"{statistics.median(proved):.3f} s, slowest {max(proved):.2f} s; peak {peak:.0f} MB",
        flush=True,
    )


if __name__ == "__main__":
    folder = folder_from_arguments()
    for run in RUNS:
        measure(folder, *run)
