"""Prove published TSP, CVRP and dial-a-ride instances by branch-and-cut."""

import statistics

import tspkit as tk
from benchmarks._command import Parser, sample
from benchmarks._instances import ROUNDING
from tspkit._cli.warm_up import compile_kernels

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


def measure(name, instance, formulation, seeds, limit):
    problem, value = instance.read(), instance.known["distance"]
    options = {"formulation": formulation, "time_limit": limit, "progress": False}
    results = [tk.solve(problem, "mip", seed=seed, **options) for seed in seeds]
    for result in results:
        assert result.bound - ROUNDING <= value <= result.cost + ROUNDING, result
    slowest = max(results, key=lambda result: result.seconds)
    if slowest.trace is None:
        print(f"{name:16} a run ended before branch-and-cut began: {slowest.message}", flush=True)
        return
    print(
        f"{name:16} {slowest.trace.formulation:11} known {value:<7g} "
        f"proved {sum(result.status == 'optimal' for result in results)} of {len(results)}, "
        f"median {statistics.median(result.seconds for result in results):5.2f} s; slowest: "
        f"{slowest.seconds:5.2f} s, route {slowest.cost:.6g}, bound {slowest.bound:.6g}, "
        f"{slowest.trace.nodes} nodes, {len(slowest.trace.cuts)} cuts",
        flush=True,
    )


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_published(str(SECONDS), "of the quick instances and N of the slow ones")
    options = parser.parse_args(words)
    compile_kernels()
    runs = [(name, None, SEEDS) for name in sample(NAMES, options.sample)]
    runs += [(name, formulation, SEEDS[:1]) for name, formulation in sample(ONCE, options.sample)]
    for name, formulation, seeds in runs:
        for instance in options.source.with_known(f"{name}."):
            measure(name, instance, formulation, seeds, options.seconds or SECONDS)


if __name__ == "__main__":
    main()
