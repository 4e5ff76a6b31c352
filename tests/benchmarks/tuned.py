"""The tuned search against the known values: python -m tests.benchmarks.tuned [FOLDER]"""

import math
from statistics import fmean, median

import tspkit as tk
from tests.benchmarks.published import ROUNDING, folder_from_arguments, known
from tspkit.compare import gap

CLASSIC = ["dumas", "gendreau", "ohlmann", "ascheuer", "pesant", "potvin"]


def run(folder, prefix, seconds, sizes=range(10**6)):
    """Return the reference gap and the time of each instance, and print the ones that miss."""
    runs = []
    for row in known(folder, prefix):
        problem, value = tk.read(folder / row["file"]), float(row["value"])
        if problem.n in sizes:
            options = {"time_limit": seconds, "target": value + ROUNDING, "progress": False}
            result = tk.solve(problem, "ils", **options)
            reached = result.cost <= value + ROUNDING
            # A route that beats the known value must not hide the misses of others.
            runs.append((0 if reached else gap(result.cost, value), result.seconds))
            if abs(result.cost - value) > ROUNDING:
                print(f"  {row['file']}: {result.cost:.10g}, known {value:.10g}", flush=True)
    return runs


def report(name, seconds, runs):
    gaps, times = zip(*runs, strict=True)
    print(
        f"{name}, {seconds} s: a route on {sum(map(math.isfinite, gaps))} and the known value on "
        f"{gaps.count(0)} of {len(runs)}; mean reference gap {fmean(gaps):.4f}%, "
        f"worst {max(gaps):.3f}%; median {median(times):.3f} s, slowest {max(times):.2f} s",
        flush=True,
    )


def main(folder):
    classic = []
    for name in CLASSIC:
        runs = run(folder, f"tsptw/{name}/", 5)
        report(name, 5, runs)
        classic += runs
    report("these six", 5, classic)
    report("TSPLIB up to 100 cities", 5, run(folder, "tsplib/", 5, range(101)))
    report("TSPLIB above 100 cities", 5, run(folder, "tsplib/", 5, range(101, 10**6)))
    report("silva", 10, run(folder, "tsptw/silva/", 10))
    report("etsptw/large", 30, run(folder, "etsptw/large/", 30))


if __name__ == "__main__":
    main(folder_from_arguments())
