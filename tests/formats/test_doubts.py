"""What a reading warns of or refuses, and how `columns=` settles it."""

import datetime
import json
import re

import pytest

import tspkit as tk
from tests.formats.everyday import FOLDER, KMH, MATRIX, ROWS, read
from tspkit._cli import main

pytestmark = pytest.mark.filterwarnings("error::tspkit.InputWarning")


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


def test_any_language_will_do_with_columns():
    text = "Название;Север;Восток;До;Телефон / Склад;0;0;;123 / Дом;4;3;9:00;456"
    columns = {"Название": "name", "Север": "y", "Восток": "x", "До": "due", "Телефон": None}
    problem = read(text, columns=columns)
    assert problem.reading.columns == columns and problem.windows[1, 1] == 540
    assert all(repr(title) in repr(problem.reading) for title in columns)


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
