"""The experiment of lecture 15: four solvers on seeded instances, as rows of a table."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

import numpy as np

from tspkit import generate
from tspkit._search.budget import INTERRUPTED
from tspkit.solve import solve

SECONDS = 2
INSTANCES = list(product((20, 30, 40), (200, 400, 800), (0, 1)))  # vertices, window width, seed
SOLVERS: dict[str, dict[str, Any]] = {
    "plain labels": {"method": "balas", "bounds": False},
    "with bounds": {"method": "balas", "bounds": True},
    "tuned search": {"method": "ils", "iterations": 1000},
    "GILS-RVND": {"method": "gils-rvnd", "restarts": 1},
}


def name_of(instance: tuple[int, int, int]) -> str:
    return "n{}w{}.{}".format(*instance)


def measurements(instances: Iterable[tuple[int, int, int]]) -> Iterator[dict[str, Any]]:
    for n, width, seed in instances:
        problem = generate.tsptw(n, width=width, seed=seed)
        problem = problem.replace(dist=np.floor(problem.dist))  # down, so that a route remains
        for solver, options in SOLVERS.items():
            result = solve(problem, time_limit=SECONDS, progress=False, **options)
            if result.message == INTERRUPTED:
                raise KeyboardInterrupt
            yield {
                "instance": name_of((n, width, seed)),
                "solver": solver,
                "status": result.status,
                "cost": result.cost,
                "bound": result.bound,
                "seconds": round(result.seconds, 4),
            }
