"""Trucks with stacks: python -m tests.benchmarks.stacks [FOLDER] [PART ...]

The parts are "quick", "published", "11", "13" and "15". Together they take a quarter of an hour.
"""

import statistics
import sys
from itertools import product

import tspkit as tk
from tests.benchmarks.published import folder_from_arguments, known

WAYS = {"auto": {}} | {
    name: {"method": "mip", "formulation": name} for name in ("node", "arc", "flow")
}


def generated(requests, seeds):
    recipes = product(("C1", "C2"), range(seeds))
    return [tk.generate.pdtspms(requests, kind=kind, seed=seed) for kind, seed in recipes]


def report(title, problems, ways, limit):
    best = None
    for way in ways:
        results = [tk.solve(p, time_limit=limit, progress=False, **WAYS[way]) for p in problems]
        best = best or [result.cost for result in results]
        assert all(r.bound <= cost + 1e-6 for r, cost in zip(results, best, strict=True))
        seconds = [result.seconds for result in results]
        line = (
            f"{title:14} {way:5} proved {sum(r.status == 'optimal' for r in results)} of "
            f"{len(results)}, median {statistics.median(seconds):.2f} s, max {max(seconds):.2f} s"
        )
        if way != "auto":
            traces = [result.trace for result in results]
            gaps = [100 * (1 - t.root_bound / cost) for t, cost in zip(traces, best, strict=True)]
            line += (
                f"; means: root proof gap {statistics.mean(gaps):.1f}%, "
                f"{statistics.mean(trace.nodes for trace in traces):.0f} nodes, "
                f"{statistics.mean(len(trace.cuts) for trace in traces):.0f} cuts"
            )
        print(line, flush=True)
    return results


def published(folder):
    for requests, way in product((5, 10, 15), ("auto", "node")):
        rows = known(folder, f"pdtsp/prob{requests}")
        problems = [tk.read(folder / row["file"]) for row in rows]
        results = report(f"Dumitrescu {requests}", problems, [way], limit=25)
        for row, result in zip(rows, results, strict=True):
            assert result.status != "optimal" or result.cost == float(row["value"]), row


if __name__ == "__main__":
    folder = folder_from_arguments()
    for part in sys.argv[2:] or ["quick", "published", "11", "13", "15"]:
        if part == "quick":
            report("6 requests", generated(6, 10), WAYS, limit=60)
        elif part == "published":
            published(folder)
        elif part == "11":
            report("11 requests", generated(11, 10), ["auto", "node"], limit=60)
        else:
            report(f"{part} requests", generated(int(part), 10), ["auto"], limit=15)
            report(f"{part} requests", generated(int(part), 2), WAYS, limit=15)
