"""Time and memory of the restricted TSP with k = 8: python -m tests.benchmarks.scaling"""

import statistics
import time
import tracemalloc

import tspkit as tk

SIZES = 10_000, 100_000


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


def main():
    problems = [tk.generate.tsp(n) for n in SIZES]
    seconds(problems[0])
    # The sizes take turns, so that a change in the machine's speed touches both.
    rounds = [list(map(seconds, problems)) for _ in range(9)]
    times = [statistics.median(column) for column in zip(*rounds, strict=True)]
    peaks = list(map(peak_megabytes, problems))
    for n, median, peak in zip(SIZES, times, peaks, strict=True):
        print(f"{n:7,} cities: {median:.3f} s, {peak:.1f} MB")
    print(f"ratios: time {times[1] / times[0]:.1f}, memory {peaks[1] / peaks[0]:.1f}")


if __name__ == "__main__":
    main()
