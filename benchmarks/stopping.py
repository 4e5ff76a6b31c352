"""Measure how soon each method stops.

Each search is stopped at several moments, so that the stop falls into each of its phases: once by
its time limit, and once by Interrupt as Jupyter sends it on Windows, where it wakes no thread.
"""

import _thread
import math
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

import networkx as nx
import numpy as np

import tspkit as tk
from benchmarks._command import Parser, sample, seconds
from tspkit import generate
from tspkit._cli.warm_up import compile_kernels

MOMENTS = 0.05, 0.4, 1.5, 4
PROMISE = 0.5


def all_day(n):
    """Windows that rule out nothing leave the bounds with the most to do."""
    coords = np.random.RandomState(0).randint(0, 100, (n, 2))
    return tk.TSPTW(coords=coords, windows=[(0, 50 * n)] * n)


def solving(make, method, **options):
    """The problem is made anew each time, so that its matrix is built on the clock."""
    return lambda: partial(tk.solve, make(), method, progress=False, **options)


def comparing(time_limit):
    with ThreadPoolExecutor(2) as executor:
        tk.compare(generate.tsp(60), "balas", 2, executor, time_limit=time_limit, progress=False)


def packing(time_limit):
    """All 24 items are aboard at once, and leave next to no room. SCIP needs minutes for this."""
    sizes = np.random.RandomState(0).randint(250, 450, 24)
    truck = generate.pdtspms(24).replace(sizes=sizes, stacks=8, capacity=sizes.sum() // 8 + 3)
    with suppress(TimeoutError):
        tk.check(truck, [0, *range(1, 25), *range(48, 24, -1), 0], time_limit=time_limit)


def tsp(n):
    return partial(generate.tsp, n)


def tsptw(n, width=1000):
    return partial(generate.tsptw, n, width=width)


def van(n, stations=10, width=2000, recharge="full"):
    return lambda: generate.etsptw(n, stations=stations, width=width).replace(recharge=recharge)


def cvrp(n):
    return partial(generate.cvrp, n)


def darp(requests):
    return partial(generate.darp, requests, vehicles=8)


def truck(requests):
    return partial(generate.pdtspms, requests, kind="C2")


def lift(requests):
    return partial(generate.path_darp, requests, floors=1000)


CASES = {
    "balas, TSP 60, k = 40": solving(tsp(60), "balas", k=40),
    "balas, TSP 5,000": solving(tsp(5000), "balas"),
    "balas, TSP 200,000, k = 8": solving(tsp(200_000), "balas", k=8),
    "balas, TSPTW 60": solving(tsptw(60, 2500), "balas", bounds=False),
    "balas, TSPTW 5,000": solving(tsptw(5000), "balas"),
    "balas, E-TSPTW 40": solving(van(40, 3, 3000), "balas", bounds=False),
    "balas, E-TSPTW 200, partial": solving(van(200, recharge="partial"), "balas"),
    "bounds, open TSPTW 100": solving(partial(all_day, 100), "balas", bounds=True),
    "bounds, open TSPTW 400": solving(partial(all_day, 400), "balas", bounds=True),
    "bounds, TSPTW 1,000": solving(tsptw(1000), "balas", bounds=True),
    "bounds, E-TSPTW 200": solving(van(200), "balas", bounds=True),
    "deadlines, open TSPTW 400": solving(partial(all_day, 400), "balas", objective="makespan"),
    "deadlines, TSPTW 1,000": solving(tsptw(1000), "balas", objective="makespan"),
    "ils, TSP 6,900": solving(tsp(6900), "ils", iterations=10**9),
    "ils, TSP 1,000, k = 16": solving(tsp(1000), "ils", iterations=10**9, k=16),
    "ils, TSPTW 6,900": solving(tsptw(6900), "ils", iterations=10**9),
    "ils, E-TSPTW 1,000, 2 workers": solving(van(1000), "ils", iterations=10**9, workers=2),
    "gils-rvnd, TSP 5,000": solving(tsp(5000), "gils-rvnd"),
    "gils-rvnd, TSPTW 1,000": solving(tsptw(1000), "gils-rvnd", start="cheapest-insertion"),
    "auto, TSP 150": solving(tsp(150), "auto"),
    "auto, TSP 200,000": solving(tsp(200_000), "auto"),
    "auto, open TSPTW 100": solving(partial(all_day, 100), "auto"),
    "auto, TSPTW 3,000": solving(tsptw(3000), "auto"),
    "auto, TSPTW 10,000": solving(tsptw(10_000), "auto"),
    "auto, E-TSPTW 200": solving(van(200), "auto"),
    "auto, E-TSPTW 200, 2 workers": solving(van(200), "auto", workers=2),
    "auto, E-TSPTW 5,000": solving(van(5000), "auto"),
    "mip, TSP 300": solving(tsp(300), "mip"),
    "mip, TSP 850": solving(tsp(850), "mip", warm_start=False),
    "mip, TSP 200, MTZ": solving(tsp(200), "mip", formulation="mtz"),
    "mip, CVRP 101": solving(cvrp(101), "mip", warm_start=False),
    "mip, CVRP 400": solving(cvrp(400), "mip", warm_start=False),
    "mip, CVRP 5,000": solving(cvrp(5000), "mip"),
    "ils, CVRP 5,000": solving(cvrp(5000), "ils"),
    "mip, DARP 96": solving(darp(96), "mip", warm_start=False),
    "mip, DARP 1,000": solving(darp(1000), "mip"),
    "mip, stacks 35, node": solving(truck(35), "mip", warm_start=False),
    "mip, stacks 35, arc": solving(truck(35), "mip", warm_start=False, formulation="arc"),
    "mip, stacks 21, flow": solving(truck(21), "mip", warm_start=False, formulation="flow"),
    "lns, stacks 2,000": solving(truck(2000), "lns"),
    "dp, stacks 23": solving(lambda: generate.pdtspms(23).replace(stacks=2), "dp"),
    "dp, stacks 35": solving(truck(35), "dp"),
    "auto, stacks 500": solving(truck(500), "auto"),
    "double-tree, TSP 2,500": solving(tsp(2500), "double-tree"),
    "christofides, TSP 1,000": solving(tsp(1000), "christofides"),
    "chains, lift 2,000": solving(lift(2000), "chains"),
    "a-star, lift 30": solving(lift(30), "a-star"),
    "a-star, lift 500": solving(lift(500), "a-star"),
    "vertex_cover, 2,000": lambda: partial(
        tk.mip.vertex_cover, nx.gnm_random_graph(2000, 20_000, 0)
    ),
    "compare, on threads": lambda: comparing,
    "check, packing 24": lambda: packing,
}
# These fill the default memory budget in half a minute, and their steps grow with their tables.
LONG_CASES = "balas, TSP 60, k = 40", "balas, E-TSPTW 40", "dp, stacks 35", "a-star, lift 30"
LATE_MOMENTS = (21,)


def wait_for_quiet():
    """A step that the last search left behind would take a core from the next."""
    for thread in threading.enumerate():
        if thread is not threading.current_thread():
            thread.join()


def past_the_limit(search, moment):
    wait_for_quiet()
    started = time.perf_counter()
    search(time_limit=moment)
    return time.perf_counter() - started - moment


def past_interrupt(search, moment):
    wait_for_quiet()
    timer, started = threading.Timer(moment, _thread.interrupt_main), time.perf_counter()
    timer.start()
    with suppress(KeyboardInterrupt):
        search(time_limit=4 * moment + 10)
        timer.cancel()
    return time.perf_counter() - started - moment


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_argument(
        "words",
        metavar="WORD",
        nargs="*",
        help='run only the cases with one of these in their title, such as mip or "TSP 200"',
    )
    parser.add_sample("cases")
    parser.add_argument("--seconds", type=seconds, help="stop at this one moment only")
    options = parser.parse_args(words)
    for word in options.words:
        if not any(word in title for title in CASES):
            parser.error(f"no title has {word!r}. The cases are:\n  " + "\n  ".join(CASES))
    titles = list(CASES)
    if options.words:
        titles = [title for title in CASES if any(word in title for word in options.words)]
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores Interrupt
    compile_kernels()
    worst = -math.inf
    for title in sample(titles, options.sample):
        prepare = CASES[title]
        moments = MOMENTS + LATE_MOMENTS if title in LONG_CASES else MOMENTS
        if options.seconds:
            moments = [options.seconds]
        delays = [
            max(0, *(delay(prepare(), moment) for moment in moments))
            for delay in (past_the_limit, past_interrupt)
        ]
        worst = max(worst, *delays)
        print(f"| {title} | {delays[0]:.2f} s | {delays[1]:.2f} s |", flush=True)
    print(f"At worst {worst:.2f} s, against a promise of {PROMISE} s.")


if __name__ == "__main__":
    main()
