"""Workbooks with several sheets, merged cells, dates and formulas."""

import io
import zipfile

import pytest
import xlsxwriter

import tspkit as tk
from tests.formats.everyday import book, saved

pytestmark = pytest.mark.filterwarnings("error::tspkit.InputWarning")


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
