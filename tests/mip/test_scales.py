"""SCIP's tolerances are absolute. No mixture of scales may turn them into a false claim."""

import numpy as np
import pytest

import tspkit as tk
from tests import fleet_oracles, stack_oracles
from tspkit._base import scip


def far_from_the_depot(dist, random):
    far = random.permutation(range(1, len(dist)))[:4]
    dist *= 1e-7
    dist[0, far] = dist[far, 0] = 1000
    return dist


def some_roads_closed(dist, random):
    tiny, huge = 10.0 ** random.randint(-14, 0), 10.0 ** random.randint(0, 14)
    return np.where(random.rand(*dist.shape) < 0.4, huge, tiny * dist)


def two_clusters(dist, random):
    side = random.randint(0, 2, len(dist))
    return 1e-4 * dist + (side[:, None] != side)


MIXTURES = {
    "far from the depot": far_from_the_depot,
    "some roads closed": some_roads_closed,
    "two clusters": two_clusters,
    "every magnitude": lambda dist, _: 10 ** (30 * dist - 20),
    "denormal": lambda dist, _: 1e-320 * dist,
}
KINDS = {
    "TSP": (8, tk.TSP, fleet_oracles.tsp_optimum),
    "CVRP": (7, lambda dist: tk.CVRP(dist, [0, 1, 2, 1, 2, 1, 2], 5), fleet_oracles.cvrp_optimum),
    "DARP": (7, lambda dist: tk.DARP(dist, [1, 1, 1], 2, 2), fleet_oracles.pickup_optimum),
    "stacks": (7, lambda dist: tk.PDTSPMS(dist, stacks=2), stack_oracles.optimum),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("mixture", MIXTURES)
def test_the_optimum_and_every_bound(mixture, kind):
    n, make, optimum = KINDS[kind]
    for seed in range(20 if kind == "TSP" or mixture == "some roads closed" else 4):
        random = np.random.RandomState(seed)
        problem = make(MIXTURES[mixture](random.rand(n, n), random) * (1 - np.eye(n)))
        best = optimum(problem)
        result = tk.solve(problem, "mip", warm_start=seed % 4 == 3, progress=False)
        assert result.status == ("optimal" if best <= 1e8 else "feasible"), seed
        bounds = [step.bound for step in result.trace.progress]
        assert max(result.cost, tk.mip.relaxation(problem).bound, *bounds) <= best * (1 + 1e-8), (
            seed
        )


def test_a_numerical_failure_is_no_traceback(monkeypatch):
    class Model(scip.Model):
        def optimizeNogil(self):
            raise Exception("SCIP: error in LP solver!")

    monkeypatch.setattr(scip, "Model", Model)
    result = tk.solve(tk.generate.tsp(8), "mip")
    assert result.status == "feasible" and "differ too much" in result.message
    with pytest.raises(tk.InputError, match="differ too much"):
        tk.mip.relaxation(tk.generate.tsp(8))
