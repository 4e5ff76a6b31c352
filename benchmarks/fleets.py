"""Find routes for fleets with PyVRP: by "ils", and by the default method, which starts from it."""

import time

import tspkit as tk
from benchmarks._command import Parser
from tspkit._cli.warm_up import compile_kernels

SECONDS = 10


def measure(name, problem, limit, known=None):
    for method in "ils", "auto":
        started = time.perf_counter()
        result = tk.solve(problem, method, time_limit=limit, progress=False)
        gap = f", reference gap {100 * (result.cost / known - 1):.2f}%" if known else ""
        seconds = time.perf_counter() - started
        print(
            f"{name}, {method}: {result.cost:.7g}, {result.status}{gap}, {seconds:.2f} s",
            flush=True,
        )


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_published(str(SECONDS))
    options = parser.parse_args(words)
    limit = options.seconds or SECONDS
    compile_kernels()
    for instance in options.source.with_known("cvrp/X-n101-k25."):
        measure("X-n101-k25", instance.read(), limit, instance.known["distance"])
    measure("1,000 customers", tk.generate.cvrp(1001, capacity=100), limit)
    rides = tk.generate.darp(60, vehicles=12).replace(max_ride=None)
    measure("60 rides without limits", rides, limit)


if __name__ == "__main__":
    main()
