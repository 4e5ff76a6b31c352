import math
import pickle

import numpy as np
import pytest

import tspkit as tk

DIST = [[0, 1], [1, 0]]
VAN = {"dist": DIST, "windows": [(0, 9), (0, 9)], "stations": [0], "battery": 5}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"dist": None}, "dist or coords is required"),
        ({"dist": []}, "dist needs a row"),
        ({"dist": 3}, "dist needs a row"),
        ({"dist": [[0, 1], [1]]}, "dist has rows of different lengths"),
        ({"dist": [[0, 1, 2], [1, 0, 2]]}, "as many columns as rows"),
        ({"dist": [[0, -1], [1, 0]]}, r"dist\[0\]\[1\] must be at least 0"),
        ({"dist": [[0, 1], [-math.inf, 0]]}, r"dist\[1\]\[0\].*-inf"),
        ({"dist": [[0, 1e300], [1, 0]]}, r"dist\[0\]\[1\] must be at most"),
        ({"dist": [[0, "1"], [1, 0]]}, "only numbers"),
        ({"coords": [(0, 0)]}, "coords must have one"),
        ({"names": ["a"]}, "names must hold one text"),
        ({"names": "ab"}, "names must be a list"),
        ({"name": 3}, "name must be text"),
        ({"windows": None}, "windows is required"),
        ({"windows": [(0, 9)]}, "windows must have one"),
        ({"windows": [(0, 9), (5, 4)]}, r"windows\[1\] is reversed"),
        ({"windows": [(0, 9), (math.inf, math.inf)]}, "never opens"),
        ({"service": [1]}, "service must have one"),
        ({"speed": 0}, "speed must be at least"),
        ({"stations": [2]}, r"stations\[0\] must be from 0 to 1"),
        ({"stations": [1, 1]}, "twice"),
        ({"stations": [True]}, "whole number"),
        ({"battery": None}, "battery is required"),
        ({"battery": "60"}, "battery must be a number"),
        ({"battery": 10**400}, "battery must be at most"),
        ({"recharge_time": -1}, "recharge_time must be at least 0"),
        ({"batery": 3}, "did you mean 'battery'"),
    ],
)
def test_bad_fields_are_named(change, message):
    with pytest.raises(tk.InputError, match=message):
        tk.ETSPTW(**VAN).replace(**change)


def test_a_problem_cannot_change():
    matrix = np.array(DIST, dtype=float)
    problem = tk.TSP(matrix)
    matrix[0, 1] = 9
    assert problem.dist[0, 1] == 1
    with pytest.raises(AttributeError, match="replace"):
        problem.dist = matrix
    for copy in problem, pickle.loads(pickle.dumps(problem)), tk.TSP(coords=DIST):
        with pytest.raises(ValueError, match="read-only"):
            copy.dist[0, 1] = 9


def test_replace_and_equality():
    van = tk.ETSPTW(**VAN)
    assert van.replace(battery=6) != van
    assert {van.replace(battery=6).replace(battery=5), van} == {van}
    assert van != tk.TSP(DIST)


def test_new_coordinates_give_new_distances():
    problem = tk.TSP(coords=[(0, 0), (3, 4)])
    assert problem.dist[0, 1] == 5
    assert problem.replace(coords=[(0, 0), (0, 2)]).dist[0, 1] == 2
