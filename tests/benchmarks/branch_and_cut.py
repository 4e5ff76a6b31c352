"""Proofs by branch-and-cut: python -m tests.benchmarks.branch_and_cut [FOLDER]"""

import statistics

import tspkit as tk
from tests.benchmarks.published import ROUNDING, folder_from_arguments, known

SECONDS = 60
SEEDS = range(3)  # they change the first route, and with it the search
NAMES = [
    *("tsplib/berlin52", "tsplib/kroA100"),
    *("cvrp/E-n13-k4", "cvrp/P-n16-k8", "cvrp/E-n22-k4", "cvrp/B-n31-k5", "cvrp/A-n32-k5"),
    *("darp/a2-16", "darp/b2-16", "darp/a2-24", "darp/b2-24"),
]
ONCE = [  # these take long
    *((name, "mtz") for name in ("tsplib/berlin52", "cvrp/E-n13-k4", "cvrp/E-n22-k4")),
    *((name, None) for name in ("cvrp/F-n72-k4", "cvrp/X-n101-k25", "darp/a3-24", "darp/b3-24")),
]


def measure(folder, name, formulation, seeds):
    (row,) = known(folder, f"{name}.")
    problem, value = tk.read(folder / row["file"]), float(row["value"])
    options = {"formulation": formulation, "time_limit": SECONDS, "progress": False}
    results = [tk.solve(problem, "mip", seed=seed, **options) for seed in seeds]
    for result in results:
        assert result.bound - ROUNDING <= value <= result.cost + ROUNDING, result
    slowest = max(results, key=lambda result: result.seconds)
    print(
        f"{name:16} {slowest.trace.formulation:11} known {value:<7g} "
        f"proved {sum(result.status == 'optimal' for result in results)} of {len(results)}, "
        f"median {statistics.median(result.seconds for result in results):5.2f} s; slowest: "
        f"{slowest.seconds:5.2f} s, route {slowest.cost:.6g}, bound {slowest.bound:.6g}, "
        f"{slowest.trace.nodes} nodes, {len(slowest.trace.cuts)} cuts",
        flush=True,
    )


if __name__ == "__main__":
    folder = folder_from_arguments()
    for name in NAMES:
        measure(folder, name, None, SEEDS)
    for name, formulation in ONCE:
        measure(folder, name, formulation, SEEDS[:1])
