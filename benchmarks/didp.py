"""Time the proofs of ten TSPTW instances beside those of DIDPPy, from the extra "benchmark"."""

import statistics
import time

import tspkit as tk
from benchmarks._command import Parser, sample
from tspkit._cli.warm_up import compile_kernels
from tspkit._search.shortest_paths import shortest_paths

SECONDS = 15
NAMES = [
    *(
        f"dumas/{size}.001"
        for size in ("n40w80", "n60w60", "n80w60", "n100w40", "n150w40", "n200w40")
    ),
    *(f"gendreau/{size}.001" for size in ("n20w200", "n40w120", "n60w160", "n100w100")),
]


def didp_model(problem):
    """The usual model: time is a resource, deadlines prune, and cheapest arcs bound the rest."""
    import didppy as dp  # here, so that --help works without it

    n, dist = problem.n, problem.dist.astype(int).tolist()
    ready, due = problem.windows.astype(int).T.tolist()
    model = dp.Model()
    city = model.add_object_type(number=n)
    left = model.add_set_var(object_type=city, target=list(range(1, n)))
    here = model.add_element_var(object_type=city, target=0)
    clock = model.add_int_resource_var(target=ready[0], less_is_better=True)
    leg = model.add_int_table(dist)
    soonest = model.add_int_table(shortest_paths(problem.dist).astype(int).tolist())
    for j in range(1, n):
        arrival = clock + leg[here, j]
        visit = dp.Transition(
            name=str(j),
            cost=leg[here, j] + dp.IntExpr.state_cost(),
            preconditions=[left.contains(j), arrival <= due[j]],
            effects=[(left, left.remove(j)), (here, j), (clock, dp.max(arrival, ready[j]))],
        )
        model.add_transition(visit)
        model.add_state_constr(~left.contains(j) | (clock + soonest[here, j] <= due[j]))
    model.add_base_case([left.is_empty(), clock + leg[here, 0] <= due[0]], cost=leg[here, 0])
    entering, leaving = (
        model.add_int_table([min(row[:v] + row[v + 1 :]) for v, row in enumerate(table)])
        for table in (list(zip(*dist, strict=True)), dist)
    )
    model.add_dual_bound(entering[left] + entering[0])
    model.add_dual_bound(leaving[left] + leaving[here])
    return model


def compare(name, problem, limit):
    """Return how many times as fast tspkit is, or None unless both finish."""
    import didppy as dp

    ours = tk.solve(problem, time_limit=limit, progress=False)
    model, started = didp_model(problem), time.perf_counter()
    theirs = dp.CABS(model, time_limit=limit, quiet=True).search()
    seconds = time.perf_counter() - started
    ending = "optimal" if theirs.is_optimal else "open"
    print(f"{name:22} tspkit {ours.status} {ours.seconds:.3f} s; DIDPPy {ending} {seconds:.3f} s")
    if not theirs.is_optimal or ours.status != "optimal":
        return None
    assert theirs.cost == ours.cost
    return seconds / ours.seconds


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_published(str(SECONDS), "instances")
    options = parser.parse_args(words)
    parser.require("didppy", "benchmark")
    compile_kernels()
    ratios = []
    for name in sample(NAMES, options.sample):
        for instance in options.source.with_known(f"tsptw/{name}."):
            if ratio := compare(name, instance.read(), options.seconds or SECONDS):
                ratios.append(ratio)
    if ratios:
        print(f"where both finish: {statistics.geometric_mean(ratios):.1f} times as fast", ratios)
    else:
        print("no instance was proved by both")


if __name__ == "__main__":
    main()
