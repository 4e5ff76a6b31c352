"""Solve the TSPLIB files of 120 to 1,002 cities beside LKH, from the extra "benchmark".

It also measures what the Balas neighbourhood adds to a tour that is not yet optimal.
"""

from statistics import fmean
from time import perf_counter

import tspkit as tk
from benchmarks._command import Parser, sample
from tspkit._cli.warm_up import compile_kernels
from tspkit.compare import gap

SECONDS = 10
EARLY, K = 100, 12  # the iterations after which a tour is polished, and the k for that


def lkh(problem, value):
    """One whole run, since elkai passes on neither a time limit nor a target."""
    import elkai  # here, so that --help works without it

    matrix, began = elkai.DistanceMatrix(problem.dist.astype(int).tolist()), perf_counter()
    cost = tk.check(problem, matrix.solve_tsp(runs=1)).distance
    return gap(cost, value), perf_counter() - began


def polished(problem, value):
    early = tk.solve(problem, "ils", iterations=EARLY, progress=False)
    after = tk.solve(problem, "balas", order=early.route[:-1], k=K, progress=False)
    return gap(early.cost, value), gap(after.cost, value), after.seconds


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_published(str(SECONDS))
    options = parser.parse_args(words)
    parser.require("elkai", "benchmark")
    compile_kernels()
    limit, rows = options.seconds or SECONDS, []
    instances = [each for each in options.source.with_known("tsplib/") if each.read().n >= 120]
    print("Ours: gap, seconds, bound's gap. LKH: gap, seconds. Polish: before, after, seconds.")
    for instance in sample(instances, options.sample):
        problem, value = instance.read(), instance.known["distance"]
        result = tk.solve(problem, "ils", time_limit=limit, target=value, progress=False)
        assert result.bound <= value <= result.cost, result
        ours = gap(result.cost, value), result.seconds, -gap(result.bound, value)
        rows.append([*ours, *lkh(problem, value), *polished(problem, value)])
        print(f"{instance.file:20}", *(f"{figure:7.3f}" for figure in rows[-1]), flush=True)
    print(f"{'mean':20}", *(f"{fmean(column):7.3f}" for column in zip(*rows, strict=True)))


if __name__ == "__main__":
    main()
