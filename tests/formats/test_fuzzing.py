"""Whatever a file holds, reading it gives a problem or an InputError."""

import io
import json
import warnings

from hypothesis import given, settings
from hypothesis import strategies as st

import tspkit as tk
from tests.formats.everyday import FOLDER, KMH, ROWS, SOLOMON, VRPLIB

SEEDS = [(FOLDER / row["file"]).read_bytes() for row in ROWS] + [
    text.replace(" / ", "\n").encode() for text in (SOLOMON, VRPLIB)
]
CELLS = [
    "",
    "0",
    "1",
    "2",
    "3.5",
    "1,5",
    "-1",
    "inf",
    "x",
    "y",
    "A",
    "B",
    "lat",
    "lon",
    "name",
    "from",
    "to",
    "km",
    "due",
    "window",
    "8:00-9:00",
    "8:00",
    '"1.5, 2.5"',
    "Total",
    "depot",
    "kind",
    "1e99",
    "²",
]
fuzz = settings(derandomize=True, max_examples=1500, deadline=None, database=None)


def read_or_refuse(content, **keywords):
    try:
        with warnings.catch_warnings(action="ignore", category=tk.InputWarning):
            problem = tk.read(io.BytesIO(content), **keywords)
    except tk.InputError as error:
        assert str(error).startswith("the data: ")
    else:
        assert problem.n >= 1 and repr(problem.reading) is not None


KEYWORDS = st.sampled_from([{}, {}, KMH, {"capacity": 50}, {"battery": 50}])


@fuzz
@given(
    st.sampled_from(SEEDS),
    st.floats(0, 1),
    st.sampled_from([0, 1, 2, 9, 10**6]),
    st.binary(max_size=2) | st.sampled_from([*CELLS, ",", "\n", "[", "null"]).map(str.encode),
    KEYWORDS,
)
def test_damaged_files_give_a_problem_or_an_input_error(content, share, cut, noise, keywords):
    at = int(share * len(content))
    read_or_refuse(content[:at] + noise + content[at + cut :], **keywords)


@fuzz
@given(
    st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=6),
    st.sampled_from(",; \t"),
    KEYWORDS,
)
def test_any_grid_gives_a_problem_or_an_input_error(rows, separator, keywords):
    read_or_refuse("\n".join(map(separator.join, rows)).encode(), **keywords)


LEAVES = st.sampled_from(
    [
        None,
        True,
        0,
        1.5,
        -1,
        1e400,
        10**30,
        "",
        "Ok",
        "Point",
        "Feature",
        "FeatureCollection",
        "TSP",
    ]
)
KEYS = st.sampled_from(
    [
        "type",
        "code",
        "durations",
        "distances",
        "sources",
        "destinations",
        "location",
        "name",
        "features",
        "geometry",
        "properties",
        "coordinates",
        "dist",
        "end",
        "crs",
    ]
)


@fuzz
@given(
    st.dictionaries(
        KEYS,
        st.recursive(
            LEAVES,
            lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS, inner, max_size=3),
            max_leaves=8,
        ),
        max_size=4,
    )
)
def test_any_json_gives_a_problem_or_an_input_error(document):
    read_or_refuse(json.dumps(document).encode())
