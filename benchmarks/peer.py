"""Time the tuned search to the known value beside PyVRP.

The sets are Gendreau's and Ohlmann's. Both solvers have one thread and seed 0. A run that misses
the value counts as the whole time limit.
"""

from importlib.metadata import version
from statistics import geometric_mean
from time import perf_counter

import numpy as np

import tspkit as tk
from benchmarks._command import Parser, sample
from tspkit._cli.warm_up import compile_kernels

SECONDS = 10


def time_tspkit(problem, value, limit):
    started = perf_counter()
    result = tk.solve(problem, "ils", time_limit=limit, target=value, progress=False)
    return min(perf_counter() - started, limit) if result.cost <= value else limit


def time_pyvrp(problem, value, limit):
    import pyvrp  # here, so that --help works without it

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
        data, lambda cost: cost <= value or perf_counter() - started > limit, collect_stats=False
    )
    return min(perf_counter() - started, limit) if result.cost() <= value else limit


def report(name, times, limit):
    if not times:
        print(f"{name}: no instances")
        return
    ours, theirs = zip(*times, strict=True)
    print(
        f"{name}: tspkit {geometric_mean(ours):.4f} s with {ours.count(limit)} misses, "
        f"PyVRP {geometric_mean(theirs):.3f} s with {theirs.count(limit)} misses; ratio "
        f"{geometric_mean(theirs) / geometric_mean(ours):.1f}; tspkit is faster on "
        f"{sum(a < b for a, b in times)} of {len(times)}",
        flush=True,
    )


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_published(str(SECONDS))
    options = parser.parse_args(words)
    parser.require("pyvrp", "benchmark")  # some platforms install tspkit without it
    compile_kernels()
    limit = options.seconds or SECONDS
    print("PyVRP", version("pyvrp"))
    time_pyvrp(tk.TSPTW([[0, 1], [1, 0]], [(0, 9)] * 2), 2, limit)  # its first call is slow
    both = []
    for name in ("gendreau", "ohlmann"):
        times = []
        for instance in sample(options.source.with_known(f"tsptw/{name}/"), options.sample):
            problem, value = instance.read(), instance.known["distance"]
            ours = time_tspkit(problem, value, limit)
            theirs = time_pyvrp(problem, value, limit)
            times.append((ours, theirs))
            print(f"  {instance.file}: {ours:.3f} s against {theirs:.3f} s", flush=True)
        report(name, times, limit)
        both += times
    report("both", both, limit)


if __name__ == "__main__":
    main()
