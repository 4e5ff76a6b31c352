import pytest

import tspkit as tk
from tests import fleet_oracles as oracles
from tests.formats.samples import CORDEAU, CVRPLIB, DUMITRESCU, read_text
from tests.stack_oracles import random_truck


def test_cvrplib(tmp_path):
    problem = read_text(tmp_path, CVRPLIB)
    assert problem.dist.tolist() == [[0, 5, 2], [5, 0, 7], [2, 7, 0]]
    assert (problem.demands.tolist(), problem.capacity, problem.vehicles) == ([0, 4, 7], 10, 2)


@pytest.mark.parametrize(
    ("first_line", "vehicles"),
    [("NAME : X-n3-k2", None), ("NAME : mine", None), ("NAME : P-n3-k2\nVEHICLES : 1", 1)],
)
def test_the_fleet_size(tmp_path, first_line, vehicles):
    assert read_text(tmp_path, CVRPLIB.replace("NAME : P-n3-k2", first_line)).vehicles == vehicles
    assert read_text(tmp_path, CVRPLIB, vehicles=None).vehicles is None


@pytest.mark.parametrize("count", ["2", "4"])
def test_cordeau_with_either_count(tmp_path, count):
    problem = read_text(tmp_path, CORDEAU.replace("3 2 200", f"3 {count} 200"))
    assert problem == tk.DARP(
        coords=[(0, 0), (1.5, -2), (3, 4), (-1, 0.5), (6, 8)],
        loads=[1, 3],
        capacity=4,
        vehicles=3,
        windows=[(0, 300), (0, 900), (20, 35), (60, 75), (0, 900)],
        service=[0, 2, 5, 2, 5],
        max_ride=25,
        max_duration=200,
        name="problem",
    )


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (CVRPLIB, "CAPACITY : 10\n", "", "CAPACITY is missing"),
        (CVRPLIB, "CAPACITY : 10", "CAPACITY : 10\nDISTANCE : 50", "line 6: DISTANCE is not supp"),
        (CVRPLIB, "CAPACITY : 10", "CAPACITY : 10\nSERVICE_TIME : 5", "needs TYPE TSPTW"),
        (CVRPLIB, "TYPE : CVRP", "TYPE : TSP", "needs TYPE CVRP"),
        (CVRPLIB, "3 7", "3 -7", "line 12: -7 is negative"),
        (CVRPLIB, "1 0\n3", "1 5\n3", "belongs to the depot"),
        (CVRPLIB, "SECTION\n1\n", "SECTION\n2\n", "vertex 1 alone"),
        (CORDEAU, "3 2 200", "3 3 200", "3 requests are announced, but 2"),
        (CORDEAU, "3 2 200", "0 2 200", "line 1"),
        (CORDEAU, "5 -3", "5 -2", "line 6: the load should be -3"),
        (CORDEAU, "20 35", "35 20", "line 4: the window"),
        (CORDEAU, "4.0 5 3", "4.0 -5 3", "line 4: the service"),
        (CORDEAU, "\n3 -1.0", "\n4 -1.0", "expected vertex 3"),
        (CORDEAU, "5 0.0 0.0", "5 1.0 0.0", "repeat the depot"),
        (CORDEAU, "0 0 0 300", "0 0 9 300", "return window"),
        (CORDEAU, "5 0.0 0.0 0 0 0 300\n", "", "ends here, before vertex 5"),
        (CORDEAU, "0 300\n", "0 300\n6 0 0 0 0 0 1\n", "more data"),
        (DUMITRESCU, "5\n1 0 0", "4\n1 0 0", "line 1: the number of vertices must be odd"),
        (DUMITRESCU, "8 0 4", "8 2 4", "line 4: the type"),
        (DUMITRESCU, "8 0 4", "8 0 5", "line 4: vertices 3 and 5 are not"),
        (DUMITRESCU, "1 1 3", "1 0 3", "line 5: vertices 4 and 3 are not"),
        (DUMITRESCU, "-999\n", "", "before the closing -999"),
    ],
)
def test_refusals(tmp_path, text, old, new, message):
    assert old in text
    with pytest.raises(tk.InputError, match=message):
        read_text(tmp_path, text.replace(old, new))


@pytest.mark.parametrize(
    "make", [oracles.random_cvrp, oracles.random_darp, oracles.random_lift, random_truck]
)
def test_write_then_read(tmp_path, make):
    for problem in map(make, range(40)):
        tk.write(problem, tmp_path / "saved.json")
        assert tk.read(tmp_path / "saved.json") == problem


def test_dumitrescu_is_renumbered_with_the_pickups_first(tmp_path):
    problem = read_text(tmp_path, DUMITRESCU)
    assert problem.coords.tolist() == [[0, 0], [6, 8], [0, 2], [-1, 1], [3, 4]]
    assert problem.dist[0].tolist() == [0, 10, 2, 1, 5]
    assert (problem.stacks, problem.capacity) == (2, float("inf"))
    assert read_text(tmp_path, DUMITRESCU, stacks=1).stacks == 1
