"""What can be typed after `tspkit`."""

import argparse
import ast
from collections.abc import Callable
from importlib import metadata
from typing import NoReturn

from tspkit._base.errors import InputError

# For each keyword of `read`, `solve` or `check`: what turns a word into its value, and its help.
_Options = dict[str, tuple[Callable[[str], object], str]]


def _number_or_text(text: str) -> float | str:
    """A speed may have its unit, as in "40 km/h"."""
    try:
        return float(text)
    except ValueError:
        return text


def _vertex_or_name(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


def _columns(text: str) -> dict[str, str | None]:
    """Take HEADER=FIELD, or the dictionary that `read` takes."""
    if text.lstrip().startswith("{"):
        try:
            return dict(ast.literal_eval(text))
        except (ValueError, SyntaxError, TypeError):
            raise argparse.ArgumentTypeError("this is no dictionary") from None
    header, sign, field = text.rpartition("=")
    if not sign:
        raise argparse.ArgumentTypeError("write HEADER=FIELD, or HEADER=none")
    return {header: None if field.lower() in ("", "none") else field}


READING: _Options = {
    "battery": (float, "the charge of a full battery"),
    "recharge_time": (float, "the time for one unit of charge"),
    "recharge": (str, "full (the default) or partial"),
    "speed": (_number_or_text, "distance per unit of time, or such as 40km/h"),
    "capacity": (float, "of a vehicle, or of one stack"),
    "vehicles": (int, "exactly so many go out; for dial-a-ride, at most"),
    "max_vehicles": (int, "at most so many go out"),
    "end": (_vertex_or_name, "where the route ends: anywhere, or a place's name or number"),
    "depot": (str, "the name of the depot, if it is not the first row"),
    "dist": (str, "a file with the lengths of the roads"),
    "times": (str, "a file with their travel times"),
    "pairs": (str, "the .mtc file of one of Carrabs' instances"),
    "stacks": (int, "the number of a truck's stacks"),
    "format": (str, "by default the content decides"),
    "rounding": (str, "none, nearest, down, up, geo or dumas; by default the format's own"),
    "encoding": (str, "such as cp1252, where the file leaves it unclear"),
    "decimal": (str, "a point or a comma, where the file leaves it unclear"),
    "sheet": (str, "the worksheet to read"),
}
SOLVING: _Options = {
    "method": (str, "auto (the default), balas, ils, gils-rvnd, mip, dp, ..."),
    "objective": (str, "distance (the default) or makespan"),
    "k": (int, "search only the routes that respect k"),
    "time_limit": (float, "in seconds; 10 by default for auto"),
    "seed": (int, "of the random numbers"),
}
CHECKING: _Options = {
    "time_limit": (float, "in seconds, to find a truck's loading; 60 by default"),
}


def flag(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def parser() -> argparse.ArgumentParser:
    top = _Parser(prog="tspkit", description="Solve and check routing problems.")
    top.add_argument("--version", action="version", version=f"tspkit {metadata.version('tspkit')}")
    commands = top.add_subparsers(dest="command", required=True)
    solve = commands.add_parser(
        "solve", help="find a best route", epilog="Exit: 0 with a route, 1 without, 2 on an error."
    )
    check = commands.add_parser(
        "check", help="replay a route", epilog="Exit: 0 if it is feasible, 1 if not, 2 on an error."
    )
    for command, options in (solve, SOLVING | READING), (check, CHECKING | READING):
        command.add_argument("file", metavar="FILE", help="a table of stops, or any known format")
        command.add_argument("--json", action="store_true", help="answer in JSON")
        advice = "say what a column is, or with none, leave it out; may be repeated"
        command.add_argument(
            "--columns",
            "--column",
            metavar="HEADER=FIELD",
            type=_columns,
            action="append",
            default=[],
            help=advice,
        )
        for name, (kind, advice) in options.items():
            command.add_argument(flag(name), type=kind, help=advice)
    solve.add_argument("--plot", metavar="OUT.png", help="draw the route, as PNG, SVG or PDF")
    solve.add_argument("--schedule", metavar="OUT.csv", help="save the schedule")
    solve.add_argument("--tour", metavar="OUT.tour", help="save the route as a TSPLIB tour")
    solve.add_argument("--solution", metavar="OUT.sol", help="save it as a CVRPLIB solution")
    advice = "such as 0,2,1,0, or names; or a file with those, a tour, a solution or solve --json"
    check.add_argument("route", metavar="ROUTE", nargs="+", help=advice)
    lab = commands.add_parser("lab", help="copy the lectures to a folder, and open them")
    lab.add_argument("folder", metavar="FOLDER", nargs="?", help="by default tspkit-course")
    lab.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    lab.epilog = "Further options go to JupyterLab."
    return top
