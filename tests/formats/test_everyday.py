"""The same stops and roads in many layouts give the same problem."""

import io
import json
import math
import re
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import tspkit as tk
from tests.formats.everyday import (
    DIST,
    FOLDER,
    KMH,
    MATRIX,
    MINUTES,
    NAMES,
    ROWS,
    SOLOMON,
    STOPS,
    VRPLIB,
    book,
    read,
    saved,
)

pytestmark = pytest.mark.filterwarnings("error::tspkit.InputWarning")


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_the_sample_is_right_or_named(row):
    def checked(problem, route):
        return tk.check(tk.read(FOLDER / problem), route).distance

    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            made = eval(
                row["call"],
                {"tk": tk, "pd": pd, "nx": nx, "checked": checked, "f": FOLDER / row["file"]},
            )
            result = None if isinstance(made, float) else tk.solve(made)
            cost, said = (result.cost, result.message) if result else (made, "")
        except tk.InputError as error:
            cost, said = math.nan, str(error)
    said = " ".join([*(str(each.message) for each in caught), said]).replace(row["file"], "")
    is_right = math.isclose(cost, float(row["optimum"] or "nan"), abs_tol=1e-3)
    assert is_right or (row["or_says"] and re.search(row["or_says"], said, re.IGNORECASE))
    assert row["or_says"] or not caught


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (MATRIX, NAMES),
        ("Roads in km / / " + MATRIX.replace(",", ";").replace("3", "3,0"), NAMES),
        (
            "de/para,D,A,C,B / A,5,-,4,3 / B,7,3,6,x / C,8,4,-1,6 / D,9999,5,8,7".replace(
                "9999", "NaN"
            ),
            NAMES,
        ),
        (",A,B,C,D / A,0 / B,3,0 / C,4,6,0 / D,5,7,8,0", NAMES),
        (",A,B,C,D / A,,3,4,5 / B,,,6,7 / C,,,,8 / D,,,,", NAMES),
        (",A,B,C,D / A,0,3,4,5 / B,0,6,7 / C,0,8 / D,0", NAMES),
        ("A,B,C,D / 0,3,4,5 / 3,0,6,7 / 4,6,0,8 / 5,7,8,0", NAMES),
        ("A,0,3,4,5 / B,3,0,6,7 / C,4,6,0,8 / D,5,7,8,0", NAMES),
        (",1,2,3,4 / 1,0,3,4,5 / 2,3,0,6,7 / 3,4,6,0,8 / 4,5,7,8,0", tuple("1234")),
        (
            "id,10,20,30,40 / 10,,3,4,5 / 20,3,,6,7 / 30,4,6,,8 / 40,5,7,8,",
            ("10", "20", "30", "40"),
        ),
        (pd.DataFrame(DIST).to_csv(), None),
        (pd.DataFrame(DIST).to_csv(index=False), None),
        ("0 3 4 5 /  3  0 6 7 / 4 6 0 8 / 5 7 8 0", None),
        ("0\t3\t4\t5 / 3\t0\t6\t7 / 4\t6\t0\t8 / 5\t7\t8\t0", None),
        (",3,4,5 / 3,,6,7 / 4,6,,8 / 5,7,8,", None),
        ("999,3,4,5 / 3,999,6,7 / 4,6,999,8 / 5,7,8,999", None),
        ("0 / 3,0 / 4,6,0 / 5,7,8,0", None),
        ("0 / 3 0 / 4 6 0 / 5 7 8 0", None),
        ("3 / 4;6 / 5;7;8", None),
        ("0,3,4,5 / 0,6,7 / 0,8 / 0", None),
        ("0,3,4,5 / ,0,6,7 / ,,0,8 / ,,,0", None),
        (",3,4,5 / ,,6,7 / ,,,8", None),
        ("von;nach;Entfernung / A;B;3 / A;C;4 / A;D;5 / B;C;6 / B;D;7 / C;D;8", NAMES),
        (
            "start,end,km,road / A,B,3,main / A,C,4,side / A,D,5,main / C,B,6,main / D,B,7,side / "
            "D,C,8,side",
            NAMES,
        ),
        ("A,B,3 / A,C,4 / A,D,5 / B,C,6 / B,D,7 / C,D,8", NAMES),
        ("from,to,cost / 2,3,8 / 0,1,3 / 0,2,4 / 0,3,5 / 1,2,6 / 1,3,7", None),
    ],
)
def test_one_matrix_in_many_layouts(text, names):
    problem = read(text)
    assert (problem.dist.tolist(), problem.names) == (DIST, names)
    if "," in text and ";" not in text:
        assert tk.read(saved(book(km=text))).dist.tolist() == DIST


@pytest.mark.parametrize(
    "text",
    [
        "0,0 / 3,4 / 6,0",
        "0 0 / 3 4 / 6 0",
        "0,0;0 / 3,0;4 / 6;0",
        "P,0,0 / Q,3,4 / R,6,0",
        "1 0 0 / 2 3 4 / 3 6 0",
        "x y / 0 0 / 3 4 / 6 0",
        "PosX,PosY / 0,0 / 3,4 / 6,0",
        'name,Lage / P,"(0, 0)" / Q,"(3, 4)" / R,"(6, 0)"',
        "Unnamed: 0,x_km,y_km / 0,0,0 / 1,3,4 / 2,6,0",
    ],
)
def test_points_in_the_plane(text):
    assert read(text).coords.tolist() == [[0, 0], [3, 4], [6, 0]]


@pytest.mark.parametrize(
    "text",
    [
        'Ort,Koordinaten / P,"54.34, -2.38" / Q,"54.47,-2.14"',
        "GPS;x / 54,34 -2,38; / 54,47 -2,14;",
        '"Lon, Lat" / "-2.38, 54.34" / "-2.14, 54.47"',
        "WKT,name / POINT (-2.38 54.34),P / POINT(-2.14 54.47),Q",
        "StopLatitude,StopLongitude / 54.34,-2.38 / 54.47,-2.14",
        '{"type": "MultiPoint", "coordinates": [[-2.38, 54.34], [-2.14, 54.47, 80]]}',
    ],
)
def test_points_on_the_earth(text):
    assert read(text).dist[0, 1] == read("lat,lon / 54.34,-2.38 / 54.47,-2.14").dist[0, 1]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("TimeWindowStart,TimeWindowEnd,ServiceTimeMin", "9:00,13:30,10"),
        ("readytime (s),due_sec,service [h]", f"32400,48600,{1 / 6}"),
        ("open (hhmm),close (hhmm),service (mm:ss)", "0900,1330,10:00"),
        ("earliest (h),latest (h),service_seconds", "9,13.5,600"),
        ("open,close,service", "2026-03-04 09:00,2026-03-04T13:30:00,0:10"),
        ("Opening hours,service", "9-1:30 pm,10"),
        ("janela,serviço", "9h às 13h30,10"),
        ("TW,service duration", "09:00 – 13:30,10"),
        ("window,service", '"[540, 810]",10'),
    ],
)
def test_one_window_in_many_spellings(header, cells):
    problem = read(f"x,y,{header} / 0,0 / 3,4,{cells}", **KMH)
    assert [*problem.windows[1], problem.service[1]] == pytest.approx([540, 810, 10])


@pytest.mark.parametrize(
    "header", ["demands", "Demand (kg)", "demanda_kg", "DemandUnits", "customer demand"]
)
def test_a_demand_in_many_spellings(header):
    assert read(f"x,y,{header} / 0,0,0 / 3,4,7", capacity=9).demands.tolist() == [0, 7]


@pytest.mark.parametrize(
    "header", ["day", "weekend", "legend", "max", "friend", "attendant", "extension"]
)
def test_a_header_that_only_contains_a_word_is_not_taken(header):
    with pytest.warns(tk.InputWarning, match=header):
        assert type(read(f"x,y,{header} / 0,0,5 / 3,4,7")) is tk.TSP


def test_labels_in_another_case_or_on_the_right():
    assert read(MATRIX.replace(",A,B,C,D", ",a,b,c,d")).dist.tolist() == DIST
    rows = [[*(abs(i - j) for j in range(7)), name] for i, name in enumerate("ABCDEFG")]
    problem = read(" / ".join(",".join(map(str, row)) for row in [[*"ABCDEFG", ""], *rows]))
    assert problem.names == tuple("ABCDEFG") and problem.dist[0].tolist() == list(range(7))


def test_an_odd_length_in_the_first_row_of_a_list():
    roads = "source,target,weight / A,B,{} / B,C,4 / C,A,5"
    assert read(roads.format("n/a")).dist[0].tolist() == [0, math.inf, 5]
    with pytest.raises(tk.InputError, match=r"line 2.*about 8"):
        read(roads.format("about 8"))


def test_a_speed_follows_the_unit_of_the_lengths():
    assert read("x (m),y (m),due / 0,0,9:00", speed="9 km/h").speed == pytest.approx(150)
    assert read("lat,lon,due / 0,0,9:00", speed="60 mph").speed == pytest.approx(1.609344)


def test_roads_are_matched_to_the_stops_by_name(tmp_path):
    (km := tmp_path / "km.csv").write_text(MATRIX, "utf-8")
    times = pd.read_csv(io.StringIO(MINUTES), index_col=0)
    workbook = book(stops=STOPS, km=MATRIX, minutes=MINUTES)
    order = np.ix_([0, 2, 1, 3], [0, 2, 1, 3])
    for problem in (
        read(STOPS, dist=km, times=times, depot="A"),
        tk.read(saved(workbook), depot="A"),
    ):
        assert problem.names == ("A", "C", "B", "D")
        assert np.array_equal(problem.dist, np.array(DIST)[order]) and problem.times[0, 2] == 30


def test_an_osrm_table_gives_metres_and_minutes():
    reply = {"code": "Ok", "distances": [[0, 900], [None, 0]], "durations": [[0, 120], [None, 0]]}
    problem = read("name,due / P, / Q,9:00", dist=io.StringIO(json.dumps(reply)))
    assert problem.dist.tolist() == [[0, 900], [math.inf, 0]] and problem.times[0, 1] == 2


@pytest.mark.parametrize("text", [SOLOMON, VRPLIB])
def test_a_published_fleet_with_windows(text):
    problem = read(text)
    assert (problem.max_vehicles, problem.service.tolist(), tk.solve(problem).cost) == (
        3,
        [0, 2, 2],
        22,
    )
    assert read(text, vehicles=2).max_vehicles is None
