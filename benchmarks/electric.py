"""Solve the 25 large electric instances by the default method, on two workers.

A route that beats both the published one and the one in benchmarks/records.json is saved there.
"""

import json
import random
import statistics
from pathlib import Path

import numpy as np

import tspkit as tk
from benchmarks._command import Parser, count, median_and_slowest, sample
from tspkit._cli.warm_up import compile_kernels

RECORDS = Path(__file__).with_name("records.json")
SECONDS = 60


def save(result, published, choices):
    records = json.loads(RECORDS.read_text("utf-8")) if RECORDS.exists() else {}
    name, options = result.problem.name, ", ".join(f"{k}={v}" for k, v in choices.items())
    if result.cost < records.get(name, {}).get("distance", published):
        records[name] = {
            "distance": result.cost,
            "published": published,
            "command": f"tk.solve(tk.fetch('{name}'), {options})",
            "route": " ".join(map(str, result.route)),
        }
        RECORDS.write_text(json.dumps(records, indent=1, sort_keys=True) + "\n", "utf-8")


def subset(problem, customers=100):
    """Keep the depot, the stations, and so many customers. The instance's name is the seed."""
    drawn = random.Random(problem.name).sample(problem.customers, customers)
    kept = [0, *sorted(drawn), *(station for station in problem.stations if station)]
    return tk.ETSPTW(
        problem.dist[np.ix_(kept, kept)],
        problem.windows[kept],
        service=problem.service[kept],
        stations=[kept.index(station) for station in problem.stations],
        battery=problem.battery,
        consumption=problem.consumption,
        recharge_time=problem.recharge_time,
        name=problem.name,
    )


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_published(str(SECONDS), "instances")
    parser.add_argument("--customers", type=count, help="draw so many customers from each instance")
    parser.add_argument("--only", nargs="+", metavar="NAME", help="run only these instances")
    options = parser.parse_args(words)
    compile_kernels()
    choices = {"time_limit": options.seconds or SECONDS, "workers": 2, "seed": 0}
    results, to_known = [], []
    for instance in sample(options.source.with_known("etsptw/large/"), options.sample):
        problem, value = instance.read(), instance.known["distance"]
        if options.only and problem.name not in options.only:
            continue
        if options.customers:
            problem = subset(problem, min(options.customers, len(problem.customers)))
        results.append(result := tk.solve(problem, progress=False, **choices))
        if not options.customers:
            assert result.bound <= value, instance
            to_known.append(100 * (result.cost - value) / value)
            save(result, value, choices)
        published = "" if options.customers else f"{value:g} | "
        end = (
            f"proved in {result.seconds:.0f} s"
            if result.status == "optimal"
            else f"{result.bound:g}"
        )
        print(f"| {problem.name} | {published}{result.cost:g} | {end} |", flush=True)
    if to_known:
        print(f"mean reference gap to the published routes {statistics.mean(to_known):.3f}%")
    if results:
        proved = [result.seconds for result in results if result.status == "optimal"]
        print(f"{len(proved)} of {len(results)} proved; {median_and_slowest(proved)}")
        gaps = [100 if result.gap is None else result.gap for result in results]
        print(f"mean proof gap {statistics.mean(gaps):.2f}%")


if __name__ == "__main__":
    main()
