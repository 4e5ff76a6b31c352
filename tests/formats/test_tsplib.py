import gzip

import pytest

import tspkit as tk
from tests.formats.samples import JSON, LKH, LOPEZ_IBANEZ, TSPLIB, read_text
from tspkit._base import text as _text


def test_coordinates_in_any_order(tmp_path):
    assert read_text(tmp_path, TSPLIB) == tk.TSP(
        [[0, 5, 3], [5, 0, 5], [3, 5, 0]], coords=[(0, 0), (3, 4), (-1.5, 2)], name="kite #2"
    )


def test_lkh(tmp_path):
    expected = tk.TSPTW([[0, 4], [5, 0]], [(0, 50), (10, 20)], [0, 3], name="errand")
    assert read_text(tmp_path, LKH) == expected
    by_vertex = LKH.replace("SERVICE_TIME: 3", "SERVICE_TIME_SECTION\n1 0\n2 3")
    assert read_text(tmp_path, by_vertex) == expected


def test_letter_case_colons_and_eof_are_optional(tmp_path):
    sloppy = TSPLIB.lower().replace(" : ", " ").replace("eof", "")
    assert read_text(tmp_path, sloppy) == read_text(tmp_path, TSPLIB)


@pytest.mark.parametrize(
    ("kind", "first", "second", "distance"),
    [
        ("EUC_2D", "0 0", "1.5 2", 3),  # a half rounds up
        ("EUC_3D", "0 0 0", "2 3 6", 7),
        ("MAN_2D", "0 0", "1.3 -1.3", 3),
        ("MAN_3D", "0 0 0", "2 3 -6", 11),
        ("MAX_2D", "0 0", "1 -2.6", 3),
        ("MAX_3D", "0 0 0", "2 3 -6", 6),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("ATT", "0 0", "10 0", 4),
        ("ATT", "0 0", "30 10", 10),
        ("GEO", "0 -0.30", "0 0.30", 112),  # one degree of the equator is 111.3 km
        ("GEO", "60 0", "60 1", 56),
        ("XRAY1", "5 0 0", "355 4 1", 1000),
        ("XRAY2", "5 0 0", "355 15 1", 1000),
    ],
)
def test_distance_types(tmp_path, kind, first, second, distance):
    text = f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 {first}\n2 {second}"
    assert read_text(tmp_path, text).dist.tolist() == [[0, distance], [distance, 0]]


def test_a_geographical_map_has_north_up(tmp_path):
    text = "DIMENSION: 1\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 -27.30 -48.15"
    assert read_text(tmp_path, text).coords[0] == pytest.approx([-48.25, -27.5])


@pytest.mark.parametrize(
    ("layout", "weights"),
    [
        ("FULL_MATRIX", "0 1 2 3 1 0 4\n5 2 4 0 6 3 5 6 0"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_COL", "1 2 3\n4 5\n6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_matrix_layouts(tmp_path, layout, weights):
    text = (
        f"TYPE: TSP (a remark)\nDIMENSION: 4\nEDGE_WEIGHT_FORMAT: {layout}\n"
        f"EDGE_WEIGHT_SECTION\n{weights}\nDISPLAY_DATA_SECTION\n1 0 0\n2 0 1\n3 1 1\n4 1 0"
    )
    problem = read_text(tmp_path, text)
    assert problem.dist.tolist() == [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
    assert (problem.name, problem.coords[2].tolist()) == ("problem", [1, 1])


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (TSPLIB, "EOF", "FIXED_EDGES_SECTION\n1 2\n-1", "line 10: FIXED_EDGES_SECTION is not supp"),
        (TSPLIB, ": TSP", ": HCP", "line 3: TYPE 'HCP' is not supported"),
        (TSPLIB, "EUC_2D", "SPECIAL", "line 5: EDGE_WEIGHT_TYPE 'SPECIAL' is not supported"),
        (TSPLIB, "EDGE_WEIGHT_TYPE : EUC_2D", "", "EDGE_WEIGHT_TYPE is missing"),
        (TSPLIB, "DIMENSION : 3", "", "line 6: DIMENSION must come before"),
        (TSPLIB, ": 3", ": 99999999", "line 4: DIMENSION must be a whole number from 1 to 10,000"),
        (TSPLIB, ": 3", ": 4", "line 10: row 4 of 4"),
        (TSPLIB, "EOF", "4 1 1", "line 10: .* more data than DIMENSION"),
        (TSPLIB, "EOF", "EOF\nNAME: another", "line 11: there is more data"),
        (TSPLIB, "2 3 4", "1 3 4", "line 9: vertex 1 is repeated"),
        (TSPLIB, "EOF", "TYPE: TSP", "line 10: TYPE appears twice"),
        (LKH, "0 4 5\n0", "0 4 5", "line 8: 'TIME_WINDOW_SECTION' is not a number"),
        (LKH, "0 4 5\n0", "0 4 5\n0 7", "line 8: there is too much data"),
        (LKH, "10 20", "20 10", "line 11: the window from 20 to 10 is reversed"),
        (LKH, "1\n-1", "2\n-1", "line 14: DEPOT_SECTION must hold vertex 1"),
        (LKH, "TSPTW", "TSP", "TIME_WINDOW_SECTION needs TYPE TSPTW"),
        (LKH, "TIME_WINDOW_SECTION\n1 0 50\n2 10 20", "", "TIME_WINDOW_SECTION is missing"),
    ],
    ids=lambda value: value[-25:],
)
def test_refusals(tmp_path, text, old, new, message):
    with pytest.raises(tk.InputError, match=message):
        read_text(tmp_path, text.replace(old, new))


def test_an_unknown_code_page_may_garble_a_comment_but_not_the_name(tmp_path):
    assert read_text(tmp_path, TSPLIB.replace("três", "Щидлы"), "cp1251").n == 3
    with pytest.raises(tk.InputError, match="line 1: the encoding is unclear"):
        read_text(tmp_path, TSPLIB.replace("três", "").replace("kite", "Щидлы"), "cp1251")


@pytest.mark.parametrize("text", [TSPLIB, LKH, JSON, LOPEZ_IBANEZ])
def test_gzip(tmp_path, text):
    (packed := tmp_path / "problem.txt.gz").write_bytes(gzip.compress(text.encode()))
    assert tk.read(packed) == read_text(tmp_path, text)


def test_bad_gzip(tmp_path, monkeypatch):
    file, packed = tmp_path / "a.gz", gzip.compress(LKH.encode())
    for damaged in (packed[:-9], packed[:20] + bytes(9) + packed[29:], packed[:-8] + bytes(8)):
        file.write_bytes(damaged)
        with pytest.raises(tk.InputError, match="damaged or cut short"):
            tk.read(file)
    monkeypatch.setattr(_text, "MOST_BYTES", 10**6)
    file.write_bytes(gzip.compress(bytes(2_000_000)))
    with pytest.raises(tk.InputError, match="more than 1 MB"):
        tk.read(file)
