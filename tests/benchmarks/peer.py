"""Time to the known value, against PyVRP: python -m tests.benchmarks.peer [FOLDER]

Install PyVRP first, with the extra `benchmark`. Both solvers have one thread and seed 0.
"""

from importlib.metadata import version
from statistics import geometric_mean
from time import perf_counter

import numpy as np

import tspkit as tk
from tests.benchmarks.published import folder_from_arguments, known

SECONDS = 10  # a run that misses the value counts as this long


def time_tspkit(problem, value):
    started = perf_counter()
    result = tk.solve(problem, "ils", time_limit=SECONDS, target=value, progress=False)
    return min(perf_counter() - started, SECONDS) if result.cost <= value else SECONDS


def time_pyvrp(problem, value):
    import pyvrp  # here, so that collecting the tests does not need it

    dist = problem.dist.astype(np.int64)
    np.fill_diagonal(dist, 0)
    depot, *customers = [
        {"tw_early": ready, "tw_late": due} for ready, due in problem.windows.astype(int).tolist()
    ]
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in range(problem.n)],
        clients=[pyvrp.Client(vertex, **window) for vertex, window in enumerate(customers, 1)],
        depots=[pyvrp.Depot(0, **depot)],
        vehicle_types=[pyvrp.VehicleType(1, **depot)],
        distance_matrices=[dist],
        duration_matrices=[dist],
    )
    started = perf_counter()
    result = pyvrp.solve(
        data, lambda cost: cost <= value or perf_counter() - started > SECONDS, collect_stats=False
    )
    return min(perf_counter() - started, SECONDS) if result.cost() <= value else SECONDS


def report(name, times):
    ours, theirs = zip(*times, strict=True)
    print(
        f"{name}: tspkit {geometric_mean(ours):.4f} s with {ours.count(SECONDS)} misses, "
        f"PyVRP {geometric_mean(theirs):.3f} s with {theirs.count(SECONDS)} misses; ratio "
        f"{geometric_mean(theirs) / geometric_mean(ours):.1f}; tspkit is faster on "
        f"{sum(a < b for a, b in times)} of {len(times)}",
        flush=True,
    )


def main(folder):
    print("PyVRP", version("pyvrp"))
    time_pyvrp(tk.TSPTW([[0, 1], [1, 0]], [(0, 9)] * 2), 2)
    both = []
    for name in ("gendreau", "ohlmann"):
        times = []
        for row in known(folder, f"tsptw/{name}/"):
            problem, value = tk.read(folder / row["file"]), float(row["value"])
            times.append((time_tspkit(problem, value), time_pyvrp(problem, value)))
            print("  {}: {:.3f} s against {:.3f} s".format(row["file"], *times[-1]), flush=True)
        report(name, times)
        both += times
    report("both", both)


if __name__ == "__main__":
    main(folder_from_arguments())
