"""The problems that come with the course, and where its folders are."""

from pathlib import Path
from typing import Literal, overload

from tspkit._base import validate
from tspkit.formats._files import read
from tspkit.problems import CVRP, DARP, ETSPTW, PDTSPMS, TSP, TSPTW, PathDARP, Problem


# These let an editor complete the name, and know which fields the problem has.
@overload
def load(name: Literal["nine-towns", "sixteen-towns", "twelve-towns"]) -> TSP: ...
@overload
def load(
    name: Literal[
        "busy-day", "cheap-but-late", "deliveries", "seven-windows", "ten-stops", "wide-windows"
    ],
) -> TSPTW: ...
@overload
def load(
    name: Literal[
        "arrives-empty",
        "depot-charger",
        "five-errands",
        "santa-catarina",
        "slow-charger",
        "time-matters",
        "two-paths",
        "two-stations",
    ],
) -> ETSPTW: ...
@overload
def load(name: Literal["parcels"]) -> CVRP: ...
@overload
def load(name: Literal["minibuses"]) -> DARP: ...
@overload
def load(name: Literal["lift"]) -> PathDARP: ...
@overload
def load(name: Literal["crates", "pallets", "truck"]) -> PDTSPMS: ...
@overload
def load(name: str) -> Problem: ...
def load(name: str) -> Problem:
    """Return one of the course's own problems.

    Examples
    --------
    >>> load("santa-catarina").names[0]
    'Blumenau'
    """
    files = {file.stem: file for file in sorted(course_folder("data").glob("*.json"))}
    return read(files[validate.one_of("instance", name, files)])


def course_folder(name: str) -> Path:
    """A wheel carries the data and the notebooks inside the package, and a checkout alongside."""
    package = Path(__file__).parents[1]
    return package / name if (package / name).is_dir() else package.parent / name
