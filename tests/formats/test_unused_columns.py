"""A column that may hold a rule is never left out in silence."""

import datetime
import io
import warnings

import openpyxl
import pytest

import tspkit as tk
from tests.oracles import ROOT
from tests.processes import run_python
from tspkit._cli import main


def table(title, cells):
    rows = [f'stop {i},{i},{i % 2},"{cell}"' for i, cell in enumerate(cells)]
    return "\n".join([f"name,x,y,{title}", *rows, ""])


def workbook(*rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return io.BytesIO(file.getvalue())


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("due by", [300, 45, 90]),
        ("horário limite", ["", "1,5", ""]),
        ("Gewicht", ["35 kg", "2.5kg", "-"]),
        ("valor", ["R$ 5", "R$ 7,50", "€3"]),
        ("slot", ["any", "whenever", "8:00 AM - 1:00 PM"]),
        ("when", ["before 9:00", "até 10h", "no later than 5 pm"]),
        ("promised", ["2026-03-01T09:00:00Z", "", ""]),
        ("is_station", [0, 0, 1]),
        ("charger", ["yes", "no", "No"]),
        ("recarga?", ["Não", "sim", ""]),
        ("urgent", ["", "x", ""]),
        ("締切", ["", "✓", ""]),
        ("lat", [1, 2, 3]),
    ],
)
def test_numbers_times_and_flags_are_named(title, cells):
    with pytest.warns(tk.InputWarning) as caught:
        assert tk.read(io.StringIO(table(title, cells))).n == 3
    (warning,) = caught
    assert f"the column {title!r} was not used" in str(warning.message)
    assert warning.filename == __file__


@pytest.mark.parametrize(
    "cells",
    [
        ["ring twice", "gate code 1234", "no"],
        ["12 High Street", "Rua Sete, 120", "Hauptstraße 12"],
        ["", "-", "n/a"],
        ["SC", "PR", "RS"],
    ],
)
@pytest.mark.filterwarnings("error")
def test_notes_stay_quiet(cells):
    assert tk.read(io.StringIO(table("notes", cells))).n == 3


def test_a_workbook_has_its_own_types_and_columns_without_a_header():
    moment = datetime.datetime(2026, 3, 1, 9)
    file = workbook(["x", "y", "day", "cold", 7], [0, 0, moment, True, 1], [1, 1, "", False, 2, 5])
    with pytest.warns(tk.InputWarning, match=r"'day', 'cold', '7', 'column 6' were"):
        tk.read(file)


def test_the_warning_comes_each_time_unless_the_user_filters_it():
    program = f"""
import io, warnings, tspkit as tk
for again in range(4):
    if again == 2:
        warnings.simplefilter("ignore", tk.InputWarning)
    tk.read(io.StringIO({table("due by", [1, 2])!r}))
"""
    assert run_python(program).stderr.count("InputWarning: the data") == 2


@pytest.mark.parametrize("words", [["solve"], ["solve", "--json"], ["check", "0,1,2,0"]])
def test_the_command_line_warns_in_one_line(tmp_path, capsys, words):
    (file := tmp_path / "stops.csv").write_text(table("due by\x1b[2J", [9, 1, 2]), "utf-8")
    assert main([words[0], str(file), *words[1:]]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("tspkit: warning:") and "due by" in line and "\x1b" not in line


@pytest.mark.filterwarnings("error::tspkit.InputWarning")
def test_the_upload_widget_warns_until_another_file_comes():
    widget = tk.widgets.OwnData()

    def upload(text):
        file = {"name": "stops.csv", "content": memoryview(text.encode()), "type": "", "size": 1}
        widget._upload.value = (file | {"last_modified": datetime.datetime.now(datetime.UTC)},)

    upload(table("<b>due by", [9, 1, 2]))
    widget._solve.click()
    assert widget.result.route
    assert "Warning: stops.csv: the column '<b>due by" in widget._sentence
    upload(table("notes", ["ring", "knock", "wait"]))
    assert "Warning" not in widget._sentence


def test_the_course_s_own_table_is_quiet():
    with warnings.catch_warnings(action="error"):
        assert tk.read(ROOT / "data" / "bakery.csv", speed="40 km/h").customers
