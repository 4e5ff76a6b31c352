"""What a reader can point at. A widget's figure keeps these marks, and a plot ignores them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from tspkit._drawing.motion import Motion

Thing = tuple[Any, ...]  # its kind, and then what tells it from the others: ("vertex", 3)


@dataclass
class Mark:
    """A dot has one point, a line several, and a box or an area two opposite corners."""

    thing: Thing
    name: str
    numbers: str
    shape: Literal["area", "line", "box", "dot"]
    points: ArrayLike
    radius: float = 10  # of a dot, in points
    lights: Sequence[Thing] = ()  # what else it stands for, in other panels
    step: float = 0  # along x, for one arrow key. With 0, a few pixels
    motion: "Motion | None" = None


class LiveFigure(Figure):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.time_text: Callable[[float], str] = "{:.6g}".format
        self.now = 0  # the position of the slider that things move with
        self.give_way: Callable[[], None] = lambda: None  # may end a drawing early
        self.forget_marks()

    def forget_marks(self) -> None:
        self.marks: list[tuple[Axes, Mark]] = []
        self.remarks: dict[Thing, str] = {}
        self.motions: dict[Artist, Motion] = {}


def add(ax: Axes, marks: Iterable[Mark]) -> None:
    """Pass a generator, and a plot will spend no time on it."""
    if isinstance(ax.figure, LiveFigure):
        ax.figure.give_way()  # between two parts of a picture is a safe place for that
        ax.figure.marks += [(ax, mark) for mark in marks]


def add_points(ax: Axes, kind: str, points: Iterable[tuple[float, float]], x: str = "") -> None:
    """Mark the points of a chart, in the words of its axes. `x` stands in for a missing label."""
    x, y = x or ax.get_xlabel(), ax.get_ylabel()
    shown = (point for point in points if ax.viewLim.contains(*point))
    add(ax, (Mark((kind, a), f"{x} {a:g}", f"{y} {b:,.6g}", "dot", (a, b), 7) for a, b in shown))


def remark(ax: Axes, remarks: Iterable[tuple[Thing, str]]) -> None:
    """Add a line to the numbers of things, in whichever panel they are."""
    if isinstance(ax.figure, LiveFigure):
        ax.figure.remarks.update(remarks)


def attach(artist: Any, things: Iterable[Thing]) -> None:
    """Name the thing that each shape of a collection belongs to, so that a drag takes it along."""
    if isinstance(artist.figure, LiveFigure):
        artist.set_urls([identity(thing) for thing in things])


def identity(thing: Thing) -> str:
    return " ".join(map(str, thing))


def time_text(ax: Axes, time: float) -> str:
    if time == float("inf"):
        return "any time"
    return ax.figure.time_text(time) if isinstance(ax.figure, LiveFigure) else f"{time:.6g}"
