"""DataFrames, Series and graphs, which are matched by their labels."""

import io
import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import tspkit as tk
from tests.formats.everyday import DIST, MATRIX, NAMES

pytestmark = pytest.mark.filterwarnings("error::tspkit.InputWarning")


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame(DIST, NAMES, NAMES)[list("DBAC")],
        pd.read_csv(io.StringIO(MATRIX)),
        pd.read_csv(io.StringIO(MATRIX.replace("0", "-")), index_col=0),
        pd.DataFrame(DIST, columns=NAMES),
        pd.DataFrame(np.where(np.tri(4), np.nan, DIST), NAMES, NAMES),
        nx.relabel_nodes(nx.from_numpy_array(np.array(DIST)), dict(enumerate(NAMES))),
    ],
)
def test_labelled_objects(frame):
    for problem in tk.TSP(frame), tk.read(frame):
        assert (problem.dist.tolist(), problem.names) == (DIST, NAMES)


def test_series_are_matched_by_label():
    frame = pd.DataFrame(DIST, NAMES, NAMES)
    demands = pd.Series({"D": 4, "A": 0, "C": 3, "B": 2})
    problem = tk.CVRP(frame, demands, 9, times=2 * frame.iloc[::-1])
    assert problem.demands.tolist() == [0, 2, 3, 4] and np.array_equal(problem.times, 2 * frame)
    with pytest.raises(tk.InputError, match="no value for 'B'"):
        tk.CVRP(frame, demands.rename({"B": "E"}), 9)


def test_a_frame_of_stops_with_its_own_types():
    day = pd.to_datetime(["2026-03-04 17:00", None, "2026-03-05 01:00"])
    frame = pd.DataFrame(
        {
            "x": [0, 3, 6],
            "y": [0.0, 4, 0],
            "due": day,
            "service": pd.to_timedelta([0, 5, 9], "min"),
        },
        list("PQR"),
    )
    problem = tk.read(frame)
    assert problem.names == tuple("PQR") and problem.service.tolist() == [0, 5, 9]
    assert problem.windows[:, 1].tolist() == [1020, math.inf, 1500]
