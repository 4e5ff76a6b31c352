"""A speed with its unit."""

import re

from tspkit._base.errors import InputError

KILOMETRES_IN = {"": 1, "km": 1, "m": 0.001, "mi": 1.609344}


def speed_in_field_units(speed: object, length_unit: str) -> object:
    """Turn a text such as "40 km/h" into lengths per minute."""
    if not isinstance(speed, str):
        return speed
    match = re.fullmatch(
        r"\s*(\d{1,15}(?:[.,]\d+)?)\s*(km/?h|mph)\s*", speed, re.IGNORECASE | re.ASCII
    )
    if not match:
        raise InputError(f"speed must be a number, or a text such as '40 km/h', not {speed!r}")
    if length_unit not in KILOMETRES_IN:
        raise InputError(
            f"the lengths are in {length_unit!r}: give the speed in that unit per minute"
        )
    own_unit = "mi" if match[2].lower() == "mph" else "km"
    per_hour = float(match[1].replace(",", "."))
    return per_hour * (KILOMETRES_IN[own_unit] / KILOMETRES_IN[length_unit or own_unit]) / 60
