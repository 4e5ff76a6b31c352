"""Data as people have it: each kind in several spellings, and what `read` says of it."""

import csv
import datetime
import io
import json
import math
import re
import warnings
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlsxwriter

import tspkit as tk
from tests.oracles import ROOT
from tspkit._cli import main

pytestmark = pytest.mark.filterwarnings("error::tspkit.InputWarning")
FOLDER = ROOT / "tests" / "everyday"
ROWS = list(csv.DictReader((FOLDER / "expected.csv").read_text("utf-8").splitlines()))
NAMES = ("A", "B", "C", "D")
DIST = [[0, 3, 4, 5], [3, 0, 6, 7], [4, 6, 0, 8], [5, 7, 8, 0]]
MATRIX = ",A,B,C,D\nA,0,3,4,5\nB,3,0,6,7\nC,4,6,0,8\nD,5,7,8,0\n"
KMH = {"speed": "30 km/h"}


def read(text, **keywords):
    return tk.read(io.StringIO(text.replace(" / ", "\n") + "\n"), **keywords)


def book(**sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, text in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in csv.reader(text.replace(" / ", "\n").splitlines()):
            sheet.append([float(cell) if cell.isdigit() else cell or None for cell in row])
    return workbook


def saved(workbook):
    workbook.save(content := io.BytesIO())
    return io.BytesIO(content.getvalue())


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
    "file",
    [row for row in ROWS if row["file"][:3] in ("s02", "s03", "s07", "s08", "s10", "s12")],
    ids=lambda row: row["file"],
)
def test_the_advice_of_a_warning_settles_it(file):
    call, names = file["call"], {"tk": tk, "f": FOLDER / file["file"]}
    with pytest.warns(tk.InputWarning) as caught:
        eval(call, names)
    wish = re.search(r"columns=\{.*?\}", str(caught[0].message))[0]
    problem = eval(f"{call[:-1]}, {wish})", names)
    assert tk.solve(problem).cost == pytest.approx(float(file["optimum"]), abs=1e-3)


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


GEO = (
    "name,lat,lon{} / P,54.341,-2.381{} / Q,54.472,-2.142{} / R,54.403,-2.203{} / S,54.354,-2.154{}"
)


@pytest.mark.parametrize(
    ("text", "keywords", "finding"),
    [
        ("x,y,Zeitfenster / 0,0, / 3,4,8:00-9:00", {}, "'Zeitfenster' was taken for window"),
        ("x,y,Rolle / 0,0,customer / 3,4,depot", {}, "'Rolle' was taken for kind"),
        ("x,y,Menge / 0,0,0 / 3,4,7", {"capacity": 9}, "'Menge' was taken for demand"),
        ("x,y,Dedline / 0,0,5", {}, "columns={'Dedline': 'due'}"),
        ("x,y,servce / 0,0,1", {}, "columns={'servce': 'service'}"),
        ("name,x,y / a,2,1 / Total,1,1", {}, "'Total', looks like a row of sums"),
        ("x,y,Raedy / 0,0,5", {}, "columns={'Raedy': 'ready'}"),
        ("x,y / 0,0 / 3,4", {"capacity": 9}, "capacity has nothing to act on"),
        ("x,y / 0,0 / 3,4", {"sheet": "one"}, "sheet has nothing to act on"),
        ("2 / 0 1 / 1 0 / 0 9 / 0 9", {"columns": {"a": None}}, "columns has nothing"),
        ("x,y / -48.551,-27.596 / -46.633,-23.551 / -38.501,-12.973", {}, "look like degrees"),
        ("x,y,due / 500100,7000200,9:00 / 508100,7003200,9:00", KMH, "look like metres"),
        ("x,y,ready,due / 0,0,0800,1700 / 3,4,0930,1100", {}, "look like hhmm"),
        ("x,y,ready,due / 0,0,800,1700 / 3,4,930,1100", KMH, "look like hhmm"),
        ("x,y,due,service / 0,0,17:00,0 / 3,4,12:00,900", KMH, "service may be in seconds"),
        ("x,y,due,service / 0,0,17:00, / 3,4,12:00,15:00", KMH, "mm:ss"),
        ("lat,lon,due / 0,0,9:00", {"speed": 30}, "1,800 km/h"),
        (GEO.format("", "", "", "", "") + " / T,-2.2,54.4", {}, "'T' lies"),
        ("name,x,y / P,1,2 / Q,3,1 / R,2,2 / S,5,1 / Итого,11,6", {}, "looks like a row of sums"),
        ("name,x,y,demand / P,1,2,0 / Q,3,1,4 / Summe,,,4", {"capacity": 9}, "was left out"),
        ("name,x,y / Shop,1,2 / Main warehouse,3,1", {}, "depot='Main warehouse'"),
        ("x,y,open,close / 0,0,22:00, / 3,4,1:00,3:00", {}, "past midnight"),
        (",A,B,C,D / A,0,3,4,5 / B,0,0,6,7 / C,0,0,0,8 / D,0,0,0,0", {}, "triangle"),
        (MATRIX.replace("6", "0").replace("5", "0"), {}, "4 of the 12 roads have length 0"),
        ("from,to,km / A,B,3 / B,A,4 / B,C,1 / C,A,2", {}, "both directions"),
        ("1,2,3,4 / 5,6,7,8 / 9,1,2,3 / 4,5,6,7", {}, "diagonal"),
    ],
)
def test_a_doubt_is_warned_of_and_stands_beside_the_status(text, keywords, finding):
    with pytest.warns(tk.InputWarning) as caught:
        problem = read(text, **keywords)
    assert [finding in str(each.message) for each in caught] == [True]
    status = repr(tk.solve(problem.replace(name="a copy"))).splitlines()[0]
    assert "as read, but" in status and problem.reading.warnings[0][:25] in status


@pytest.mark.parametrize(
    ("text", "keywords"),
    [
        ("x,y / 0.1234,0.5678 / 0.9123,0.2345 / 0.4567,0.8912", {}),
        ("x,y / 0,0 / 1,0 / 0,1 / 1,1", {}),
        ("x,y,ready,due / 0,0,480,1020 / 3,4,600,720 / 5,5,840,900", KMH),
        ("name,x,y / Depot,0,0 / Home Depot,1,1", {}),
        ("name,x,y,phone / P,0,0,5551234", {"columns": {"Phone": None}}),
        ("name,x,y / Shop,1,2 / Main warehouse,3,1", {"depot": "Shop"}),
        ("x,y / -48.551,-27.596 / -46.633,-23.551 / -38.501,-12.973", {"columns": {"x": "x"}}),
        (",A,B,C,D / A,0,0,4,5 / B,0,0,4,5 / C,4,4,0,8 / D,5,5,8,0", {}),
        ("name,lat,lon / Lisbon,38.7,-9.1 / Paris,48.9,2.4 / Rome,41.9,12.5 / Oslo,59.9,10.8", {}),
    ],
)
def test_what_is_right_stays_quiet(text, keywords):
    assert not read(text, **keywords).reading.warnings


@pytest.mark.parametrize(
    ("text", "keywords", "message"),
    [
        ("Ort,Nord,Ost / P,1,2 / Q,3,4", {}, "columns={'Nord': 'x', 'Ost': 'y'}"),
        ("x,y,stay / 0,0,1", {"columns": {"sty": "service"}}, "did you mean 'stay'"),
        ("x,y,stay / 0,0,1", {"columns": {"stay": "servce"}}, "did you mean 'service'"),
        ("x,y,a,b / 0,0,1,2", {"columns": {"a": "due", "b": "due"}}, "two columns"),
        (MATRIX.replace(",D\n", ",E\n"), {}, "no column for 'D'"),
        (MATRIX.replace("6,7", "six,7"), {}, "line 3: 'six' is not a number"),
        (MATRIX.replace("6,7", "-1,7"), {}, "line 3: a road of -1 is negative"),
        ('{"code": "NoTable"}', {}, "its code is 'NoTable'"),
        ('{"code": "Ok", "durations": [[0, 1, 2], [1, 0, 3]]}', {}, "square"),
        ('{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": []}}', {}, "Polygon"),
        ("x,y,kind,demand / 0,0,depot, / 1,1,station, / 2,2,,1", {"capacity": 5}, "E-VRPTW"),
    ],
)
def test_refusals(text, keywords, message):
    with pytest.raises(tk.InputError, match=re.escape(message)):
        read(text, **keywords)


@pytest.mark.parametrize(
    ("text", "finding"),
    [
        ("n/a,9,4,5 / 9,0,6,7 / 4,6,0,8 / 5,7,8,0", "first row and column were taken for names"),
        ("from,to,km / A,B,3 / B,C,4 / C,a.,5", "'A', 'a.' were taken for different places"),
        ("A,1,2 / name,x,y / B,0,0 / C,3,4", "line 2 was taken for the header"),
    ],
)
def test_no_place_is_lost_or_doubled_in_silence(text, finding):
    with pytest.warns(tk.InputWarning, match=finding):
        read(text)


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


def test_any_language_will_do_with_columns():
    text = "Название;Север;Восток;До;Телефон / Склад;0;0;;123 / Дом;4;3;9:00;456"
    columns = {"Название": "name", "Север": "y", "Восток": "x", "До": "due", "Телефон": None}
    problem = read(text, columns=columns)
    assert problem.reading.columns == columns and problem.windows[1, 1] == 540
    assert all(repr(title) in repr(problem.reading) for title in columns)


STOPS = "name,due / C,9:00 / A, / B,8:30 / D,"
MINUTES = MATRIX.replace("3", "30")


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


def test_a_workbook_accounts_for_its_sheets_and_rows():
    workbook = book(
        stops="x,y,open / 0,0,5 / 1,1,7 / 2,2",
        info="made by the office",
        limits="van,9",
        old="x,y / 1,1",
    )
    workbook["old"].sheet_state = "hidden"
    workbook["stops"].merge_cells("C3:C4")
    workbook["stops"].row_dimensions[3].hidden = True
    with pytest.warns(tk.InputWarning) as caught:
        problem = tk.read(saved(workbook))
    assert problem.windows[:, 0].tolist() == [5, 7, 7]
    assert ["hidden rows" in str(caught[0].message), "'limits'" in str(caught[1].message)] == [
        True
    ] * 2
    assert all(repr(name) in repr(problem.reading) for name in workbook.sheetnames)


def test_a_header_that_is_merged_over_two_rows():
    workbook = book(stops="name,x,y,hours, / ,,,open,close / P,0,0,1,9")
    for cells in "A1:A2", "B1:B2", "C1:C2", "D1:E1":
        workbook["stops"].merge_cells(cells)
    assert tk.read(saved(workbook)).windows.tolist() == [[1, 9]]


@pytest.mark.parametrize("is_1904", [False, True])
def test_both_date_systems(is_1904):
    with xlsxwriter.Workbook(content := io.BytesIO(), {"date_1904": is_1904}) as workbook:
        sheet, clock = workbook.add_worksheet(), workbook.add_format({"num_format": "hh:mm"})
        sheet.write_row(0, 0, ["x", "y", "ready", "due"])
        sheet.write_row(1, 0, [0, 0])
        sheet.write_row(1, 2, [0.375, 1.25], clock)
    assert tk.read(io.BytesIO(content.getvalue())).windows.tolist() == [[540, 1800]]


def test_a_stored_zero_is_no_result():
    with xlsxwriter.Workbook(content := io.BytesIO()) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["x", "y", "service"])
        sheet.write_row(1, 0, [0, 0, "=5*2"])
    with pytest.raises(tk.InputError, match=r"line 2: service: '=5\*2' .* never calculated"):
        tk.read(io.BytesIO(content.getvalue()))


def test_a_strict_workbook_is_named():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(
            "xl/workbook.xml", '<workbook xmlns="http://purl.oclc.org/ooxml/spreadsheetml/main"/>'
        )
    with pytest.raises(tk.InputError, match="Strict Open XML"):
        tk.read(io.BytesIO(content.getvalue()))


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


def test_the_command_line(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.csv").write_text("name,x,y,due by\nP,0,0,\nQ Q,3,4,5\nR,6,0,99\n", "utf-8")
    assert main(["solve", "s.csv"]) == 0
    out, err = capsys.readouterr()
    assert "optimal as read, but the column 'due by'" in out and "--columns 'due by=due'" in err
    settle = ["--columns", "due by=due"]
    assert main(["solve", "s.csv", *settle, "--tour", "t", "--solution", "s"]) == 0
    out, err = capsys.readouterr()
    assert "'due by' as due" in out and not err
    for route in ["t"], ["s"], ["P", "Q Q", "R", "P"]:
        assert main(["check", "s.csv", *route, *settle]) == 0
    assert main(["solve", "s.csv", *settle, "--end", "anywhere", "--json"]) == 0
    assert json.loads(capsys.readouterr().out.splitlines()[-1])["names"] == ["P", "Q Q", "R"]


def test_the_widget_has_a_menu_for_each_column():
    widget = tk.widgets.OwnData()
    text = b"Ort,Nord,Ost,bis\nP,0,0,99\nQ,4,3,2\n"
    file = {"name": "s.csv", "content": memoryview(text), "type": "", "size": 1}
    widget._upload.value = (file | {"last_modified": datetime.datetime.now(datetime.UTC)},)
    assert widget.problem is None and list(widget.columns) == ["Ort", "Nord", "Ost", "bis"]
    for title, field in {"Nord": "y", "Ost": "x", "Ort": "name"}.items():
        widget.columns[title].value = field
    assert widget.problem.names == ("P", "Q") and "Warning" in widget._sentence
    widget.columns["bis"].value = "left out"
    assert "Warning" not in widget._sentence and "Left out: 'bis'" in widget._sentence
    widget.columns["bis"].value = "due"
    widget._solve.click()
    assert widget.result.status == "infeasible"


SOLOMON = (
    "tiny / VEHICLE / NUMBER CAPACITY / 3 10 / CUST NO. XCOORD. / 0 0 0 0 0 99 0 / "
    "1 3 4 6 0 9 2 / 2 6 0 6 5 20 2"
)
VRPLIB = (
    "NAME: v / TYPE: VRPTW / DIMENSION: 3 / VEHICLES: 3 / CAPACITY: 10 / SERVICE_TIME: 2 / "
    "EDGE_WEIGHT_TYPE: EXACT_2D"
    " / NODE_COORD_SECTION / 0 0 0 / 1 3 4 / 2 6 0 / DEMAND_SECTION / 0 0 / 1 6 / 2 6"
    " / TIME_WINDOW_SECTION / 0 0 99 / 1 0 9 / 2 5 20 / DEPOT_SECTION / 0 / EOF"
)


@pytest.mark.parametrize("text", [SOLOMON, VRPLIB])
def test_a_published_fleet_with_windows(text):
    problem = read(text)
    assert (problem.max_vehicles, problem.service.tolist(), tk.solve(problem).cost) == (
        3,
        [0, 2, 2],
        22,
    )
    assert read(text, vehicles=2).max_vehicles is None
