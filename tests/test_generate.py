import pytest

import tspkit as tk


@pytest.mark.parametrize(
    "make", [tk.generate.tsp, tk.generate.tsptw, tk.generate.etsptw, tk.generate.cvrp]
)
def test_seeds(make):
    assert make(8, seed=1) == make(8, seed=1) != make(8, seed=2)
    assert make(1).customers == []
    with pytest.raises(tk.InputError, match="n must be"):
        make(0)


@pytest.mark.parametrize("width", [0, 30, 300])
def test_generated_problems_are_feasible_as_promised(width):
    for seed in range(20):
        assert tk.solve(tk.generate.tsptw(9, width=width, seed=seed)).status == "optimal"
        van = tk.generate.etsptw(7, battery=283, width=width, seed=seed)
        assert tk.solve(van).status == "optimal"


def test_a_greater_width_only_widens():
    narrow, wide = (tk.generate.tsptw(20, width=width).windows for width in (40, 90))
    assert (wide[:, 0] <= narrow[:, 0]).all()
    assert (wide[:, 1] >= narrow[:, 1]).all()


@pytest.mark.parametrize("make", [tk.generate.darp, tk.generate.path_darp])
def test_requests(make):
    assert make(8, seed=1) == make(8, seed=1) != make(8, seed=2)
    assert [make(requests).pairs for requests in (0, 5)] == [0, 5]
    with pytest.raises(tk.InputError, match="requests must be"):
        make(-1)
