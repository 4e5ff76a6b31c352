"""The large electric instances: python -m tests.benchmarks.electric [FOLDER]

A route that beats both the published one and the one in records.json is saved there.
"""

import json
import statistics
from pathlib import Path

import tspkit as tk
from tests.benchmarks.published import folder_from_arguments, known

RECORDS = Path(__file__).with_name("records.json")
OPTIONS = {"time_limit": 60, "workers": 2, "seed": 0}


def save(result, published):
    records = json.loads(RECORDS.read_text("utf-8")) if RECORDS.exists() else {}
    name, options = result.problem.name, ", ".join(f"{k}={v}" for k, v in OPTIONS.items())
    if result.cost < records.get(name, {}).get("distance", published):
        records[name] = {
            "distance": result.cost,
            "published": published,
            "command": f"tk.solve(tk.fetch('{name}'), {options})",
            "route": " ".join(map(str, result.route)),
        }
        RECORDS.write_text(json.dumps(records, indent=1, sort_keys=True) + "\n", "utf-8")


def main(folder):
    to_known, to_bound = [], []
    for row in known(folder, "etsptw/large/"):
        problem, value = tk.read(folder / row["file"]), float(row["value"])
        result = tk.solve(problem, progress=False, **OPTIONS)
        to_known.append(100 * (result.cost - value) / value)
        to_bound.append(result.gap)
        save(result, value)
        print(f"| {problem.name} | {value:g} | {result.cost:g} | {result.bound:g} |", flush=True)
    print(f"mean reference gap to the published routes {statistics.mean(to_known):.3f}%")
    print(f"mean proof gap {statistics.mean(to_bound):.1f}%")


if __name__ == "__main__":
    main(folder_from_arguments())
