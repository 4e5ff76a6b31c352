"""What every reader returns."""

from typing import NamedTuple

from tspkit.problems import Problem


class Parsed(NamedTuple):
    """What a file says. The caller's own fields and rounding are still to be applied."""

    kind: type[Problem]
    fields: dict[str, object]
    rounding: str = "none"  # the format's own
    has_clock: bool = False  # the times were written as times of day
    length_unit: str = ""  # for a speed in km/h
    json_text: str = ""  # in which to find the line of a field that proves wrong
