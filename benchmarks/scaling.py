"""Measure the time and the memory of the restricted TSP with k = 8, at two sizes."""

import statistics
import time
import tracemalloc

import tspkit as tk
from benchmarks._command import Parser, count


def seconds(problem):
    started = time.perf_counter()
    tk.solve(problem, "balas", k=8, progress=False)
    return time.perf_counter() - started


def peak_megabytes(problem):
    tracemalloc.start()
    seconds(problem)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_argument(
        "--cities",
        metavar="N",
        type=count,
        default=10_000,
        help="the smaller size; the larger is ten times that (default: %(default)s)",
    )
    cities = parser.parse_args(words).cities
    sizes = cities, 10 * cities
    try:
        problems = [tk.generate.tsp(n) for n in sizes]
    except tk.InputError as error:
        parser.error(f"argument --cities: {error}")
    seconds(problems[0])
    # The sizes take turns, so that a change in the machine's speed touches both.
    rounds = [list(map(seconds, problems)) for _ in range(9)]
    times = [statistics.median(column) for column in zip(*rounds, strict=True)]
    peaks = list(map(peak_megabytes, problems))
    for n, median, peak in zip(sizes, times, peaks, strict=True):
        print(f"{n:7,} cities: {median:.3f} s, {peak:.1f} MB")
    print(f"ratios: time {times[1] / times[0]:.1f}, memory {peaks[1] / peaks[0]:.1f}")


if __name__ == "__main__":
    main()
