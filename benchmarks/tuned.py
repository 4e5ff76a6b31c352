"""Time the tuned search, the method "ils", to the known distance of each published instance."""

import math
from statistics import fmean

import tspkit as tk
from benchmarks._command import Parser, median_and_slowest, sample
from benchmarks._instances import ROUNDING
from tspkit._cli.warm_up import compile_kernels
from tspkit.compare import gap

CLASSIC = ["dumas", "gendreau", "ohlmann", "ascheuer", "pesant", "potvin"]


def run(instances, seconds):
    """Return the reference gap and the time of each instance, and print the ones that miss."""
    runs = []
    for instance in instances:
        problem, value = instance.read(), instance.known["distance"]
        options = {"time_limit": seconds, "target": value + ROUNDING, "progress": False}
        result = tk.solve(problem, "ils", **options)
        reached = result.cost <= value + ROUNDING
        # A route that beats the known value must not hide the misses of others.
        runs.append((0 if reached else gap(result.cost, value), result.seconds))
        if abs(result.cost - value) > ROUNDING:
            print(f"  {instance.file}: {result.cost:.10g}, known {value:.10g}", flush=True)
    return runs


def report(name, seconds, runs):
    if not runs:
        print(f"{name}: no instances")
        return
    gaps, times = zip(*runs, strict=True)
    print(
        f"{name}, {seconds:g} s: a route on {sum(map(math.isfinite, gaps))} and the known value on "
        f"{gaps.count(0)} of {len(runs)}; mean reference gap {fmean(gaps):.4f}%, "
        f"worst {max(gaps):.3f}%; {median_and_slowest(times)}",
        flush=True,
    )


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_published("5 to 30, by the set")
    options = parser.parse_args(words)
    compile_kernels()

    def measure(name, instances, usual_seconds):
        seconds = options.seconds or usual_seconds
        runs = run(sample(instances, options.sample), seconds)
        report(name, seconds, runs)
        return runs

    with_known, classic = options.source.with_known, []
    for name in CLASSIC:
        classic += measure(name, with_known(f"tsptw/{name}/"), 5)
    report("these six", options.seconds or 5, classic)
    tsplib = with_known("tsplib/")
    small = [instance for instance in tsplib if instance.read().n <= 100]
    measure("TSPLIB up to 100 cities", small, 5)
    measure("silva", with_known("tsptw/silva/"), 10)
    measure("etsptw/large", with_known("etsptw/large/"), 30)


if __name__ == "__main__":
    main()
