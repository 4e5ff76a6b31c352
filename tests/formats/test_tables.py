import datetime
import gzip
import io
import math
import re
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tspkit as tk
from tests.formats.samples import read_text
from tests.oracles import ROOT
from tspkit._base import text as _text
from tspkit.formats import _sheet

INPUTS = ROOT / "tests" / "inputs"
VAN = {"battery": 60, "recharge_time": 0.5, "name": "stops"}
CLEAN = (INPUTS / "stops.csv").read_text("utf-8")
EXPECTED = tk.read(INPUTS / "stops.csv", **VAN)


def table(text, **keywords):
    return tk.read(io.StringIO(text), **keywords)


def workbook(*sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(content)
    return io.BytesIO(content.getvalue())


@pytest.mark.parametrize("file", sorted(INPUTS.glob("stops*")), ids=lambda file: file.name)
def test_one_list_saved_in_several_ways(file):
    problem = tk.read(file, **VAN)
    assert problem == EXPECTED and problem.stations == (0, 6, 7)
    assert tk.solve(problem).cost == pytest.approx(149.7638, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("window-reversed", "line 4: the window from 690 to 570 is reversed"),
        ("missing-coordinate", "line 5: the coordinate y is missing"),
        ("text-in-number", "line 6: y: 'near the square' is not a number"),
        ("two-depots", "line 7: a second depot, after line 2"),
    ],
)
def test_the_faulty_lists(name, message):
    with pytest.raises(tk.InputError, match=f"refuse-{name}.csv: {message}"):
        tk.read(INPUTS / f"refuse-{name}.csv", **VAN)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    assert read_text(tmp_path, CLEAN.replace("\n", line_end), encoding, **VAN) == EXPECTED


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman"])
@pytest.mark.parametrize(
    "name", ["Maceió", "Água Verde", "CAFÉ", "Café", "Praça – Sé", "Müller’s", "Início", "Nº 5"]
)
def test_one_accent_tells_the_code_page(tmp_path, encoding, name):
    end = "\r\n" if encoding == "cp1252" else "\r"
    assert read_text(tmp_path, f"name,x,y{end}{name},0,0", encoding).names == (name,)


def test_another_code_page_has_to_be_named(tmp_path):
    text = "name,x,y\nЩидлы,0,0"
    with pytest.raises(tk.InputError, match="line 2: the encoding is unclear"):
        read_text(tmp_path, text, "cp1251")
    assert tk.read(io.BytesIO(text.encode("cp1251")), encoding="cp1251").names == ("Щидлы",)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace(",", "\t"),
        lambda text: '"Stops: name, x, y"\n' + text.replace("ready", '"Start time\n(min)"'),
        lambda text: text.replace("name,kind", "Nome do cliente,Tipo de parada"),
        lambda text: text.replace("due,service", "Horário de fechamento,SERVICE_MIN,End."),
        lambda text: "sep=|\n" + text.replace(",", "|"),
        lambda text: 'The "Monday, round\n\n' + text.replace("\n", "\n,,\n\n"),
        lambda text: text.replace(",", " ; ").replace(".", ","),
        lambda text: "\n".join(",".join(line.split(",")[::-1]) for line in text.split("\n")),
        lambda text: re.sub(r"[^,\n]+", r' "\g<0>" ', text).replace("\n", ",extra\n"),
        lambda text: text.replace("name,kind", " NOME , Típo").replace("service", "Service (min)"),
        lambda text: (
            text.replace("customer", "").replace("station,", "Estação,").replace(",,,", "")
        ),
        lambda text: text.replace(",15\n", ",0:15\n").replace(",5\n", ",5 min\n"),
    ],
)
def test_the_same_list_written_differently(change):
    assert table(change(CLEAN), **VAN) == EXPECTED


@pytest.mark.parametrize(
    ("time", "minutes"),
    [
        ("8:30", 510),
        ("08:30:30", 510.5),
        ("8h30", 510),
        ("8h", 480),
        ("12:15 AM", 15),
        ("1 pm", 780),
        ("25:00", 1500),
    ],
)
def test_clock_times(time, minutes):
    assert table(f"x,y,due\n0,0,{time}").windows.tolist() == [[0, minutes]]


@pytest.mark.parametrize(
    ("row", "keywords", "point"),
    [
        ("1.234,5;2", {}, [1234.5, 2]),
        ("1.234;2,5", {}, [1234, 2.5]),
        ("1.234;2.5", {}, [1.234, 2.5]),
        ("1,234;2", {}, [1.234, 2]),
        ("1.234;2", {"decimal": ","}, [1234, 2]),
        ("1 234 567;−1E+2", {}, [1234567, -100]),
    ],
)
def test_decimal_and_thousands_marks(row, keywords, point):
    assert table(f"x;y\n{row}", **keywords).coords.tolist() == [point]


@pytest.mark.parametrize(
    ("text", "keywords", "kind"),
    [
        ("x,y,demand,due\n0,0,0,\n1,1,0,", {}, tk.TSP),
        ("x,y,service\n0,0,\n1,1,4", {}, tk.TSPTW),
        ("x,y\n0,0\n1,1", {"battery": 5}, tk.ETSPTW),
        ("x,y,demanda\n0,0,\n1,1,4", {"capacity": 5}, tk.CVRP),
    ],
)
def test_the_type_follows_from_the_columns(text, keywords, kind):
    assert type(table(text, **keywords)) is kind


def test_great_circles():
    problem = table("lat;lon;due\n0;179,5;\n0;-179,5;9:00\n90;0;", speed="30 km/h")
    assert problem.dist[0, 1:] == pytest.approx([6371.0088 * math.pi / 180, 10007.557], rel=1e-6)
    assert problem.speed == 0.5 and problem.coords[1, 0] > 0


@pytest.mark.parametrize(
    ("text", "keywords", "message"),
    [
        ("lat,lon,due\n0,0,9:00", {}, "need a speed"),
        ("x (km),y (km),due\n0,0,9:00", {}, "need a speed"),
        ("lat,lon\n91,0", {}, "line 2: lat must be from -90 to 90"),
        ("x,y,lat,lon\n0,0,0,0", {}, "line 1: there are both"),
        ("x,y,due,Fim\n0,0,1,2", {}, "line 1: the columns 'due' and 'Fim' both"),
        ("x,y,service (days)\n0,0,1", {}, "line 2: service must be in s, min"),
        ("x;y\n1.234;2", {}, "line 2: x: 1.234 may have a decimal mark or a thousands mark"),
        ("x,y\n0,0\n1,5,2,5", {}, "line 3: there are more cells than columns"),
        ("x,y\nnan,0", {}, "line 2: x: 'nan' is not a number"),
        ("x,y\n1e99,0", {}, "line 2: x: '1e99' is too large"),
        ("x,y,service\n0,0,-1", {}, "line 2: service: -1 is negative"),
        ("x,y,due\n0,0,9:00\n1,1,10", {}, "line 3: this window has a plain number"),
        ("x,y,due\n0,0,9\n1,1,9\n2,2", {}, "line 4: the file is cut short"),
        ('name,x,y\n"a,0,0\nb,1,1', {}, "line 2: a quotation mark"),
        ("lat,lon,ready,due\n0,0,8,12", {"speed": "9 km/h"}, "line 2: are the windows in hours"),
        ("x,y,due\n0,0,00:00", {}, "line 2: .* write 24:00"),
        ("x,y,due\n0,0,5/1/2026 9:00", {}, "line 2: .* has a date"),
        ("x,y\n", {}, "line 1: a table must have 1 to"),
        ("x,y,kind\n0,0,shop", {}, "line 2: kind 'shop' is none of"),
        ("x,y,kind\n0,0,customer", {}, "no row has the kind depot"),
        ("x,y,kind\n0,0,depot\n1,1,station", {}, "line 3: with stations, give the battery="),
        ("x,y,kind,due\n0,0,depot,\n1,1,station,5", {}, "line 3: a station's own hours"),
        ("x,y,demand\n0,0,0\n1,1,2", {}, "line 3: with demands, give the vehicle's capacity="),
        ("x,y,demand,due\n0,0,0,\n1,1,2,5", {"capacity": 5, "battery": 9}, "E-VRPTW"),
        ("a,b\n0,0", {"format": "csv"}, "no row at the top names the columns"),
        ("x,y\n0,0", {"format": "xlsx"}, "not an xlsx workbook"),
        ("x,y\n0,0", {"format": "json"}, "line 1: not valid JSON"),
        ("x,y\n0,0", {"format": "cvs"}, "did you mean"),
    ],
)
def test_refusals(text, keywords, message):
    with pytest.raises(tk.InputError, match=message):
        table(text, **keywords)


def test_a_workbook_with_numbers_and_times():
    def typed(row):
        name, kind, x, y, *times = row.split(",")
        clock = [datetime.time(*divmod(int(time), 60)) if time else None for time in times[:2]]
        return [None, name, kind, float(x), y.replace(".", ","), *clock, times[2] or None]

    header, *rows = CLEAN.splitlines()
    sheet = [["Monday"], [], [None, *header.split(",")], *map(typed, rows)]
    assert tk.read(workbook([["notes"]], sheet), **VAN) == EXPECTED
    with pytest.raises(tk.InputError, match="choose one with sheet="):
        tk.read(workbook(sheet, sheet), **VAN)
    assert tk.read(workbook([["x", "y"]], sheet), sheet="Sheet2", **VAN) == EXPECTED
    next_day = workbook([["x", "y", "due"], [0, 0, datetime.datetime(1900, 1, 1, 1)]])
    assert tk.read(next_day).windows[0, 1] == 25 * 60
    with pytest.raises(tk.InputError, match="line 2: due: '=1\\+1' is not a number"):
        tk.read(workbook([["x", "y", "due"], [0, 0, "=1+1"]]))


def test_limits_are_checked_before_the_work(monkeypatch, tmp_path):
    monkeypatch.setattr(_text, "MOST_BYTES", 10**6)
    monkeypatch.setattr(_sheet, "MOST_STOPS", 20_000)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(2 * 10**6))
    for content, message in [
        (bytes(2 * 10**6), "more than 1 MB"),
        (gzip.compress(bytes(2 * 10**6)), "more than 1 MB"),
        (packed.getvalue(), "more than 1 MB"),
        (b"x,y\n" + b"0,0\n" * 20_101, "1 to 20,000 stops"),
        (b"lat,lon\n" + b"0,0\n" * 10_001, "too many for a matrix"),
    ]:
        (tmp_path / "big").write_bytes(content)
        with pytest.raises(tk.InputError, match=message):
            tk.read(tmp_path / "big")


FILES = [file.read_bytes() for file in sorted(INPUTS.glob("stops*"))]
FILES += [
    workbook([["x", "y", "due"], [0, 0, datetime.time(9)]]).getvalue(),
    gzip.compress(FILES[0], mtime=0),
]


@settings(derandomize=True, max_examples=500, deadline=None, database=None)
@given(
    st.sampled_from(FILES),
    st.floats(0, 1),
    st.sampled_from([0, 1, 5, 10**6]),
    st.binary(max_size=3),
)
def test_damaged_bytes_give_a_problem_or_an_input_error(content, share, cut, noise):
    at = int(share * len(content))
    try:
        problem = tk.read(io.BytesIO(content[:at] + noise + content[at + cut :]), battery=60)
    except tk.InputError as error:
        assert str(error).startswith("the data: ")
    else:
        assert 1 <= problem.n <= 9
