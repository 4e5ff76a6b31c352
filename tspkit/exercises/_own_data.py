"""The exercises of lecture 14."""

import io

from tspkit.exercises._catalogue import Cases, exercise
from tspkit.formats import read
from tspkit.problems import require_windows


@exercise("read")
def minutes_of() -> Cases:
    for time in ("00:05", "8:00", "08:30", "9:07", "12:00", "23:59"):
        problem = require_windows(read(io.StringIO(f"x,y,ready\n0,0,{time}")))
        yield (time,), int(problem.windows[0, 0])


@exercise("read")
def km_per_degree() -> Cases:
    for latitude in (0, 60, -27.6, *range(-89, 90)):
        step = read(io.StringIO(f"lat,lon\n{latitude},0\n{latitude},0.001")).dist[0, 1]
        yield (latitude,), round(1000 * float(step))


@exercise()
def as_text() -> Cases:
    for name in (
        "Hotel",
        "=1+1",
        "+55 48",
        "-3",
        "@home",
        "a=b",
        "x-",
        "e@mail",
        "'s",
        " =",
        "#1",
        "7",
        "Café",
        "",
    ):
        is_formula = name.startswith(("=", "+", "-", "@"))
        yield (name,), f"'{name}" if is_formula else name
