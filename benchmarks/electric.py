"""Solve the 25 large electric instances by the default method, on two workers.

A route that beats both the published one and the one in benchmarks/records.json is saved there.
"""

import json
import statistics
from pathlib import Path

import tspkit as tk
from benchmarks._command import Parser, sample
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


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_published(str(SECONDS), "instances")
    options = parser.parse_args(words)
    compile_kernels()
    choices = {"time_limit": options.seconds or SECONDS, "workers": 2, "seed": 0}
    to_known, to_bound = [], []
    for instance in sample(options.source.with_known("etsptw/large/"), options.sample):
        problem, value = instance.read(), instance.known["distance"]
        result = tk.solve(problem, progress=False, **choices)
        to_known.append(100 * (result.cost - value) / value)
        to_bound.append(result.gap)
        save(result, value, choices)
        print(f"| {problem.name} | {value:g} | {result.cost:g} | {result.bound:g} |", flush=True)
    if to_known:
        print(f"mean reference gap to the published routes {statistics.mean(to_known):.3f}%")
        print(f"mean proof gap {statistics.mean(to_bound):.1f}%")


if __name__ == "__main__":
    main()
