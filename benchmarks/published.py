"""Prove the optima of the Dumas set and of the small electric set, by the method "balas" alone."""

import tspkit as tk
from benchmarks._command import Parser, median_and_slowest, sample
from tspkit._cli.warm_up import compile_kernels

SECONDS = 2


def measure(prefix, instances, limit):
    proved = {}
    for instance in instances:
        value = instance.known["distance"]
        result = tk.solve(instance.read(), "balas", time_limit=limit, progress=False)
        if result.status == "optimal" and result.cost == value and result.seconds <= limit:
            proved[instance.file] = result.seconds
        else:
            print(f"  {instance.file}: {result.status} {result.cost:g}, known {value:g}")
    line = f"{prefix} {len(proved)} of {len(instances)} proved within {limit:g} s"
    if proved:
        line += f"; {median_and_slowest(list(proved.values()))} ({max(proved, key=proved.get)})"
    print(line, flush=True)


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_published(str(SECONDS))
    options = parser.parse_args(words)
    compile_kernels()
    for prefix in ("tsptw/dumas/", "etsptw/small/"):
        instances = sample(options.source.with_known(prefix), options.sample)
        measure(prefix, instances, options.seconds or SECONDS)


if __name__ == "__main__":
    main()
