"""What the scripts share on the command line: their options, and how they sum up times."""

import argparse
import math
from collections.abc import Sequence
from importlib.util import find_spec
from statistics import median
from typing import TypeVar

from benchmarks._instances import Source

Item = TypeVar("Item")


class Parser(argparse.ArgumentParser):
    """The module's docstring is the help."""

    def __init__(self, module: str, docstring: str) -> None:
        super().__init__(
            prog=f"python -m {module}",
            description=docstring,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )

    def add_published(self, usual_seconds: str, sampled: str = "instances of each set") -> None:
        """Add the options of every script that solves published instances."""
        self.add_argument(
            "--folder",
            dest="source",
            metavar="FOLDER",
            type=_source,
            default=Source(),
            help="read the published instances from FOLDER, at any depth, and download nothing. "
            "By default tk.fetch gets them. The known values are those of tk.fetch, unless "
            "FOLDER has a known.csv with the columns file, objective and value",
        )
        self.add_sample(sampled)
        limit = f"the time limit of each run (default: {usual_seconds})"
        self.add_argument("--seconds", type=seconds, help=limit)

    def add_sample(self, of_what: str) -> None:
        self.add_argument(
            "--sample", metavar="N", type=count, help=f"run only N {of_what}, evenly spread"
        )

    def require(self, package: str, extra: str) -> None:
        if not find_spec(package):
            self.error(f'{package} is not installed. Run: pip install -e ".[{extra}]"')


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number from 1, not {text!r}")
    return int(text)


def seconds(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"must be a number of seconds above 0, not {text!r}")
    return value


def _source(folder: str) -> Source:
    try:
        return Source(folder)
    except (OSError, ValueError) as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def sample(items: Sequence[Item], size: int | None) -> list[Item]:
    """Always the same items, so that two runs can be compared. With no size, all of them."""
    if size is None or size >= len(items):
        return list(items)
    return [items[i * len(items) // size] for i in range(size)]


def median_and_slowest(times: Sequence[float]) -> str:
    if not times:
        return "no times"
    return f"median {median(times):.3f} s, slowest {max(times):.2f} s"
