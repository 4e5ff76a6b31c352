"""Prove optima with time windows by the default method, for the distance and the makespan."""

import sys

import tspkit as tk
from benchmarks._command import Parser, median_and_slowest, sample
from benchmarks._instances import ROUNDING
from tspkit._cli.warm_up import compile_kernels

RUNS = [  # the instances, the objective of their known value, the limit in seconds, and options
    ("tsptw/dumas/", "distance", 5, {}),
    ("tsptw/dumas/", "makespan", 10, {"objective": "makespan"}),
    ("tsptw/gendreau/", "makespan", 10, {"objective": "makespan"}),
    ("etsptw/small/", "distance, partial recharge", 10, {"recharge": "partial"}),
    ("tsptw/gendreau/", "distance", 30, {}),
    ("tsptw/ohlmann/", "distance", 60, {}),
]


def peak_megabytes():
    if sys.platform == "win32":
        import psutil  # comes with ipykernel, and knows the peak only here

        return psutil.Process().memory_info().peak_wset / 1e6
    else:
        import resource

        per_megabyte = 1e6 if sys.platform == "darwin" else 1e3
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / per_megabyte


def measure(title, instances, objective, limit, choices):
    proved = []
    for instance in instances:
        problem, value = instance.read(), instance.known[objective]
        result = tk.solve(problem, time_limit=limit, progress=False, **choices)
        assert result.bound <= value + ROUNDING, instance
        if result.status == "optimal" and result.seconds <= limit:
            proved.append(result.seconds)
        if result.status != "optimal" or abs(result.cost - value) > ROUNDING:
            print(f"  {problem.name}: {result.cost:g}, bound {result.bound:g}, known {value:g}")
    print(
        f"{title}: {len(proved)} of {len(instances)} proved within {limit:g} s; "
        f"{median_and_slowest(proved)}; peak {peak_megabytes():.0f} MB",
        flush=True,
    )


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_published("5 to 60, by the set")
    parser.add_argument(
        "--only", metavar="TEXT", default="", help="run the sets with it in the name"
    )
    options = parser.parse_args(words)
    compile_kernels()
    for prefix, objective, limit, choices in RUNS:
        if options.only in (title := f"{prefix} {objective}"):
            instances = sample(options.source.with_known(prefix, objective), options.sample)
            measure(title, instances, objective, options.seconds or limit, choices)


if __name__ == "__main__":
    main()
