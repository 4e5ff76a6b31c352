import matplotlib
import pytest

import tspkit as tk

matplotlib.use("agg")


def pytest_sessionstart():
    # Compile now, or the announcement would differ from a notebook's stored output.
    tk.solve(tk.generate.tsp(5))
    tk.solve(tk.generate.tsptw(5))


@pytest.fixture(autouse=True)
def close_figures():
    yield
    from matplotlib import pyplot

    pyplot.close("all")
