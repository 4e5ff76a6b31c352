"""A leg must not seem to visit a vertex that it only passes."""

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.collections import LineCollection

import tspkit as tk
from tspkit import ils, plot

MARKER_RADIUS = 10.3  # in points


@pytest.mark.parametrize("seed", range(6))
def test_no_leg_passes_under_a_vertex(seed):
    day = tk.load("busy-day")
    searched = tk.solve(day, "gils-rvnd", seed=seed, restarts=1, patience=1, record=99)
    built = ils.construct(day, ["nearest-neighbour", "cheapest-insertion"][seed % 2])
    for ax in plot.routes(day, {"built": built, "random": searched.trace.steps[0].route}):
        points = 72 / ax.figure.dpi * ax.transData.transform(day.coords)
        (lines,) = [each for each in ax.collections if isinstance(each, LineCollection)]
        for path in lines.get_segments():
            fine = np.linspace(path[:-1], path[1:], 40).reshape(-1, 2)
            drawn = 72 / ax.figure.dpi * ax.transData.transform(fine)
            gaps = np.sort(np.linalg.norm(drawn[:, None] - points, axis=2).min(axis=0))
            assert gaps[2] > MARKER_RADIUS  # the nearest two are its ends
    pyplot.close("all")
