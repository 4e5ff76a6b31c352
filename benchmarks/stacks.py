"""Prove routes of trucks with stacks, by the default method and by three formulations.

The parts take a quarter of an hour together:
  quick       generated trucks with 6 requests
  published   Dumitrescu's instances with 5, 10 and 15 requests
  11, 13, 15  generated trucks with that many requests
"""

import statistics
from itertools import product

import tspkit as tk
from benchmarks._command import Parser, sample
from tspkit._cli.warm_up import compile_kernels

PARTS = ["quick", "published", "11", "13", "15"]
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
        traces = [result.trace for result in results]
        if way != "auto" and None not in traces:  # a short limit can end a run before its model
            gaps = [100 * (1 - t.root_bound / cost) for t, cost in zip(traces, best, strict=True)]
            line += (
                f"; means: root proof gap {statistics.mean(gaps):.1f}%, "
                f"{statistics.mean(trace.nodes for trace in traces):.0f} nodes, "
                f"{statistics.mean(len(trace.cuts) for trace in traces):.0f} cuts"
            )
        print(line, flush=True)
    return results


def published(options):
    for requests in (5, 10, 15):
        instances = sample(options.source.with_known(f"pdtsp/prob{requests}"), options.sample)
        if not instances:
            continue
        for way in ("auto", "node"):
            problems = [instance.read() for instance in instances]
            results = report(f"Dumitrescu {requests}", problems, [way], options.seconds or 25)
            for instance, result in zip(instances, results, strict=True):
                if result.status == "optimal":
                    assert result.cost == instance.known["distance"], instance


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_argument("parts", metavar="PART", nargs="*", help="by default, all of them")
    parser.add_published("15 to 60, by the part", "instances of each row")
    options = parser.parse_args(words)
    for part in options.parts:
        if part not in PARTS:
            parser.error(f"there is no part {part!r}. Choose from {', '.join(PARTS)}")
    compile_kernels()

    def measure(requests, seeds, ways, limit):
        problems = sample(generated(requests, seeds), options.sample)
        report(f"{requests} requests", problems, ways, options.seconds or limit)

    for part in options.parts or PARTS:
        if part == "quick":
            measure(6, seeds=10, ways=WAYS, limit=60)
        elif part == "published":
            published(options)
        elif part == "11":
            measure(11, seeds=10, ways=["auto", "node"], limit=60)
        else:
            measure(int(part), seeds=10, ways=["auto"], limit=15)
            measure(int(part), seeds=2, ways=WAYS, limit=15)


if __name__ == "__main__":
    main()
