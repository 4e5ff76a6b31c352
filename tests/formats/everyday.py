"""Small inputs as people write them. In a text, " / " ends a line."""

import csv
import io

import openpyxl

import tspkit as tk
from tests.oracles import ROOT

FOLDER = ROOT / "tests" / "everyday"
ROWS = list(csv.DictReader((FOLDER / "expected.csv").read_text("utf-8").splitlines()))
NAMES = ("A", "B", "C", "D")
DIST = [[0, 3, 4, 5], [3, 0, 6, 7], [4, 6, 0, 8], [5, 7, 8, 0]]
MATRIX = ",A,B,C,D\nA,0,3,4,5\nB,3,0,6,7\nC,4,6,0,8\nD,5,7,8,0\n"
KMH = {"speed": "30 km/h"}
STOPS = "name,due / C,9:00 / A, / B,8:30 / D,"
MINUTES = MATRIX.replace("3", "30")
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
