import math
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tspkit as tk
from tests import oracles
from tests.formats.samples import (
    CORDEAU,
    CVRPLIB,
    DUMAS,
    DUMITRESCU,
    JSON,
    LKH,
    LOPEZ_IBANEZ,
    ROBERTI_WEN,
    TSPLIB,
    read_text,
)

SAMPLES = [LOPEZ_IBANEZ, ROBERTI_WEN, JSON, TSPLIB, LKH, CVRPLIB, CORDEAU, DUMITRESCU, DUMAS]


def test_lopez_ibanez(tmp_path):
    assert read_text(tmp_path, LOPEZ_IBANEZ) == tk.TSPTW(
        [[0, 4, 5.5], [4, 0, 3], [6, 3, 0]], [(0, 100), (2, 30), (10, 40)], name="problem"
    )


def test_roberti_wen(tmp_path):
    problem = read_text(tmp_path, ROBERTI_WEN)
    assert (problem.stations, problem.customers) == ((2,), [1])
    assert (problem.battery, problem.consumption, problem.recharge_time) == (12, 1.5, 0.25)
    assert problem.coords[1].tolist() == [3, -4]
    assert problem.windows[1].tolist() == [5, 50]
    assert tk.solve(problem).route == [0, 2, 1, 2, 0]


def test_keywords_override_fields(tmp_path):
    assert read_text(tmp_path, ROBERTI_WEN, battery=99).battery == 99
    with pytest.raises(tk.InputError, match="unknown TSPTW field 'battery'"):
        read_text(tmp_path, JSON, battery=99)


@pytest.mark.parametrize("text", SAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, text, encoding, line_end):
    assert read_text(tmp_path, text.replace("\n", line_end), encoding) == read_text(tmp_path, text)


def test_whole_numbers_may_have_a_point(tmp_path):
    text = JSON.replace('"TSPTW"', '"ETSPTW", "format": 1.0, "stations": [1.0], "battery": 9')
    assert read_text(tmp_path, text).stations == (1,)


@pytest.mark.parametrize("text", SAMPLES)
@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman"])
def test_code_pages(tmp_path, text, encoding):
    assert read_text(tmp_path, text, encoding) == read_text(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "rounding", "distances"),
    [
        (DUMAS, None, [0, 1, 2]),
        (DUMAS, "down", [0, 1, 3]),
        (DUMAS, "none", [0, 1.9, 3.8]),
        (TSPLIB, None, [0, 5, 3]),
        (TSPLIB, "none", [0, 5, 2.5]),
        (LOPEZ_IBANEZ, "up", [0, 4, 6]),
    ],
)
def test_rounding(tmp_path, text, rounding, distances):
    assert read_text(tmp_path, text, rounding=rounding).dist[0].tolist() == distances


def test_the_format_can_be_named(tmp_path):
    assert read_text(tmp_path, DUMAS, format="dumas") == read_text(tmp_path, DUMAS)
    with pytest.raises(tk.InputError, match="line 2: the first line should have 5 numbers"):
        read_text(tmp_path, LOPEZ_IBANEZ, format="cordeau")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        (DUMAS.replace("999", "4"), "line 7: the file ends here"),
        (DUMAS.replace("1.90  0.00  0.00", "1.90 0 7"), "line 5: a DEMAND"),
        (DUMAS.replace("\n\n", "\nNUMBER CAPACITY\n"), "line 3: the number of vehicles and"),
        (JSON.replace("[1, 5]", "\n[5, 1]"), r"line 3: windows\[1\] is reversed"),
        (JSON.replace("[2, 0]", "\n[-1, 0]"), r"line 2: dist\[1\]\[0\]"),
        ("Dear Ana", "line 1: the format is not recognised"),
        (LOPEZ_IBANEZ.replace("10 40", ""), "line 7: the file ends here"),
        (LOPEZ_IBANEZ.replace("10 40", "40 10"), "line 8: the window from 40 to 10 is reversed"),
        (LOPEZ_IBANEZ.replace("5.5", "nan"), "line 3: 'nan' is not a number"),
        (LOPEZ_IBANEZ.replace("5.5", "-5"), "line 3: -5 is negative"),
        (LOPEZ_IBANEZ.replace("\n3\n", "\n99999999999\n"), "line 2: .* too many for a matrix"),
        (LOPEZ_IBANEZ + "1 2", "line 9: there is more data"),
        (ROBERTI_WEN.replace("1\t0.25", "0\t0.25"), "1 stations are announced, but 0"),
        (ROBERTI_WEN.replace("50\t0", "50\t1"), "line 8: stations with different recharge times"),
        (ROBERTI_WEN.replace("1\t3\t-4", "7\t3\t-4"), "line 7: expected vertex 1"),
        (JSON[:-5], "line 2: not valid JSON"),
        (JSON.replace("windows", "window"), "line 2: .*did you mean 'windows'"),
        (JSON.replace('"name"', '"dist"'), "'dist' appears twice"),
        (JSON.replace('"type": "TSPTW",', ""), "type is required"),
        (JSON.replace("{", '{"format": 3,'), "line 1: format 3 needs a newer tspkit"),
        pytest.param('{"dist": ' + "[" * 100_000, "nested too deeply", id="deep"),
    ],
)
def test_refusals_name_the_file_and_the_cause(tmp_path, text, message):
    with pytest.raises(tk.InputError, match=f"problem.txt: .*{message}"):
        read_text(tmp_path, text)


def test_missing_things(tmp_path):
    with pytest.raises(tk.InputError, match="cannot be read"):
        tk.read(tmp_path / "absent.json")
    with pytest.raises(tk.InputError, match="cannot be written"):
        tk.write(tk.generate.tsp(2), tmp_path / "absent" / "a.json")
    with pytest.raises(tk.InputError, match="did you mean 'santa-catarina'"):
        tk.load("santa catarina")


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(
    st.sampled_from(SAMPLES),
    st.integers(0, 190),
    st.integers(0, 9),
    st.text('0 1-.e\n,[]"x', max_size=3),
)
def test_a_damaged_file_gives_a_problem_or_an_input_error(tmp_path_factory, text, at, cut, noise):
    try:
        problem = read_text(tmp_path_factory.getbasetemp(), text[:at] + noise + text[at + cut :])
    except tk.InputError as error:
        assert "problem.txt" in str(error)
    else:
        assert problem.dist.shape == (problem.n, problem.n)


def test_write_then_read_is_the_identity(tmp_path):
    problems = [oracles.random_etsptw(seed) for seed in range(20)]
    problems += [
        tk.generate.tsptw(5),
        tk.generate.tsp(2).replace(names=['"Içara"', "$\n"], name=""),
    ]
    assert any(problem.windows[0, 1] == math.inf for problem in problems[:20])
    for problem in problems:
        tk.write(problem, tmp_path / "saved.json")
        assert tk.read(tmp_path / "saved.json") == problem


def test_a_failed_write_loses_nothing(tmp_path, monkeypatch):
    file = tmp_path / "saved.json"
    tk.write(tk.generate.tsp(3), file)

    def fill_the_disk(path, content):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    with pytest.raises(tk.InputError, match="No space left"):
        tk.write(tk.generate.tsp(4), file)
    assert tk.read(file) == tk.generate.tsp(3)
    assert list(tmp_path.iterdir()) == [file]
