"""Find and prove routes of trucks with stacks.

The parts:
  quick      generated trucks with 6 requests, by the default method and three formulations
  models     the formulations at 11 and 13 requests, with and without a first route
  published  Dumitrescu's instances, by "lns" and by the default method
  large      "lns" on 100 requests, with three seeds, against a run ten times as long
  search     "lns" against the values of FOLDER/stacks/values.csv, with the columns file and value
  proofs     the default method on the same files, which are named like C1-a280-11.json
  lifo       Carrabs' files in FOLDER/lifo, each NAME.tsp with its match_NAME.mtc
"""

import csv
import statistics
from collections import defaultdict
from itertools import product

import tspkit as tk
from benchmarks._command import Parser, median_and_slowest, sample
from tspkit._cli.warm_up import compile_kernels

WAYS = {"auto": {}} | {
    name: {"method": "mip", "formulation": name} for name in ("node", "arc", "flow")
}
COLD = {"node, cold": WAYS["node"] | {"warm_start": False}}


def generated(requests, seeds):
    recipes = product(("C1", "C2"), range(seeds))
    return [tk.generate.pdtspms(requests, kind=kind, seed=seed) for kind, seed in recipes]


def report(title, problems, ways, limit):
    best = None
    for way in ways:
        results = [
            tk.solve(p, time_limit=limit, progress=False, **(WAYS | COLD)[way]) for p in problems
        ]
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


def quick(options):
    report("6 requests", sample(generated(6, 10), options.sample), WAYS, options.seconds or 60)


def models(options):
    for requests, ways in (11, ["node"]), (13, ["node", "arc", "flow", "node, cold"]):
        problems = sample(generated(requests, 2), options.sample)
        report(f"{requests} requests", problems, ["auto", *ways], options.seconds or 15)


def reach(title, pairs, limit):
    """Run "lns" on each (problem, value) until it is as good."""
    times = []
    for problem, value in pairs:
        result = tk.solve(problem, "lns", time_limit=limit, target=value, progress=False)
        if result.cost <= value:
            times.append(result.seconds)
        else:
            print(f"  {problem.name}: {result.cost:g} against {value:g}")
    print(f"{title}: lns reaches {len(times)} of {len(pairs)}; {median_and_slowest(times)}")


def published(options):
    instances = sample(options.source.with_known("pdtsp/"), options.sample)
    pairs = [(instance.read(), instance.known["distance"]) for instance in instances]
    if pairs:
        reach("Dumitrescu", pairs, options.seconds or 2)
        results = report("Dumitrescu", [p for p, _ in pairs], ["auto"], options.seconds or 60)
        assert all(r.bound <= value for r, (_, value) in zip(results, pairs, strict=True))


def large(options):
    limit = options.seconds or 10
    for truck in sample(generated(100, 1), options.sample):
        long, *short = (
            tk.solve(truck, "lns", time_limit=seconds, seed=seed, progress=False).cost
            for seconds, seed in [(10 * limit, 0), (limit, 0), (limit, 1), (limit, 2)]
        )
        gaps = ", ".join(f"{cost / long - 1:+.2%}" for cost in short)
        print(f"{truck.stacks} stacks of {truck.capacity:g}: {long:.6g}, and {gaps}", flush=True)


def valued(options):
    table = options.source.folder and options.source.folder / "stacks" / "values.csv"
    if not table or not table.exists():
        print("  left out: this part needs --folder, with stacks/values.csv in it")
        return []
    rows = sample(list(csv.DictReader(table.read_text("utf-8").splitlines())), options.sample)
    return [
        (tk.read(table.with_name(row["file"])).replace(name=row["file"]), float(row["value"]))
        for row in rows
    ]


def search(options):
    reach("values.csv", valued(options), options.seconds or 2)


def proofs(options):
    times, shorter = defaultdict(list), 0
    for problem, value in valued(options):
        result = tk.solve(problem, time_limit=options.seconds or 60, progress=False)
        assert result.bound <= value, problem.name
        shorter += result.cost < value
        if result.status == "optimal":
            times[problem.name[:2], problem.pairs].append(result.seconds)
        else:
            print(f"  {problem.name}: {result.cost:g}, proof gap {result.gap:.1f}%", flush=True)
    for (kind, requests), proved in sorted(times.items()):
        print(f"{kind}, {requests} requests: {len(proved)} proved; {median_and_slowest(proved)}")
    for kind in sorted({kind for kind, _ in times}):
        proved = sorted(time for key in times if key[0] == kind for time in times[key])
        print(f"{kind}: {len(proved)} proved, in", " ".join(f"{time:.1f}" for time in proved))
    print(f"{shorter} routes are shorter than their values")


def lifo(options):
    files = sorted(options.source.folder.glob("lifo/*.tsp")) if options.source.folder else []
    if not files:
        print("  left out: this part needs --folder, with Carrabs' files in lifo/")
    for file in sample(files, options.sample):
        problem = tk.read(file, pairs=file.with_name(f"match_{file.stem}.mtc"))
        for method, limit in ("lns", 2), ("auto", 30):
            result = tk.solve(problem, method, time_limit=options.seconds or limit, progress=False)
            print(
                f"{file.stem}, {method}: {result.cost:g}, {result.status}, "
                f"bound {result.bound:g}, {result.seconds:.2f} s",
                flush=True,
            )


PARTS = {part.__name__: part for part in (quick, models, published, large, search, proofs, lifo)}


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_argument("parts", metavar="PART", nargs="*", help="by default, all of them")
    parser.add_published("2 to 60, by the part", "instances of each row")
    options = parser.parse_args(words)
    for part in options.parts:
        if part not in PARTS:
            parser.error(f"there is no part {part!r}. Choose from {', '.join(PARTS)}")
    compile_kernels()
    for part in options.parts or PARTS:
        PARTS[part](options)


if __name__ == "__main__":
    main()
