"""How soon a hopeless search stops, and its peak memory: python -m tests.benchmarks.stopping

Needs Linux, for the signal and the memory reading.
"""

import multiprocessing
import os
import resource
import signal
import threading
import time

import tspkit as tk
from tspkit._search import Budget

PROBLEMS = {
    "TSP, 60 cities, k = 40": (tk.generate.tsp(60), 40),
    "TSPTW, 60 cities": (tk.generate.tsptw(60, width=2500), None),
    "E-TSPTW, 40 cities": (tk.generate.etsptw(40, width=3000), None),
}


def resident_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000


def measure(name):
    problem, k = PROBLEMS[name]
    tk.solve(problem, k=2, beam=2)
    tk.solve(problem, k=2)

    def seconds(**options):
        started = time.perf_counter()
        result = tk.solve(problem, "balas", k=k, progress=False, **options)
        return time.perf_counter() - started, result

    late = seconds(time_limit=5)[0] - 5
    threading.Timer(5, os.kill, [os.getpid(), signal.SIGINT]).start()
    after_interrupt = seconds()[0] - 5

    # The longest stretch between two looks at the clock bounds the delay at any moment.
    looks, require_time = [], Budget.require_time
    Budget.require_time = lambda budget: looks.append(budget.seconds) or require_time(budget)
    total, result = seconds()
    longest = max(b - a for a, b in zip(looks, [*looks[1:], total], strict=True))
    print(
        f"{name}: {late:.2f} s past the time limit, {after_interrupt:.2f} s past Interrupt; "
        f"unlimited, {result.status} after {total:.0f} s because {result.message}, "
        f"longest stretch {longest:.2f} s, peak process memory {resident_megabytes():.0f} MB"
    )


if __name__ == "__main__":
    for name in PROBLEMS:
        process = multiprocessing.Process(target=measure, args=[name])
        process.start()
        process.join()
