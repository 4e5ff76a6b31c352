"""Results, and `check`, which replays a route and shares no code with any solver."""

from tspkit.routes._check import check
from tspkit.routes._report import Report, Stop
from tspkit.routes._result import Result

# isort: split
# For the other folders of tspkit only.
from tspkit.routes._fleet import Fleet, split_trips
from tspkit.routes._report import Loading
from tspkit.routes._result import Status

__all__ = ["Report", "Result", "Stop", "check"]
