"""Proofs with wide windows: python -m tests.benchmarks.proofs [FOLDER]"""

import resource
import statistics

import tspkit as tk
from tests.benchmarks.published import ROUNDING, folder_from_arguments, known

RUNS = [  # the instances, their objective in known.csv, the limit in seconds, and options
    ("tsptw/dumas/", "distance", 5, {}),
    ("tsptw/dumas/", "makespan", 10, {"objective": "makespan"}),
    ("tsptw/gendreau/", "makespan", 10, {"objective": "makespan"}),
    ("etsptw/small/", "distance, partial recharge", 10, {"recharge": "partial"}),
    ("tsptw/gendreau/", "distance", 30, {}),
]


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
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    print(
        f"{prefix} {objective}: {len(proved)} of {len(rows)} proved within {limit} s; median "
        f"{statistics.median(proved):.3f} s, slowest {max(proved):.2f} s; peak {peak:.0f} MB",
        flush=True,
    )


if __name__ == "__main__":
    folder = folder_from_arguments()
    for run in RUNS:
        measure(folder, *run)
