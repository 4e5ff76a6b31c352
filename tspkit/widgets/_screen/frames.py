"""Finished pictures. The latest are kept, within a bound on their memory."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from itertools import count

from matplotlib.axes import Axes

from tspkit._drawing.marks import Thing

MOST_FRAMES = 64
MOST_CHARACTERS = 8_000_000


@dataclass
class Frame:
    setting: list[object]  # the positions of the controls, as the browser has them
    svg: str
    sentences: list[str]  # one, or one for each step of the slider that things move with
    things: dict[str, tuple[Thing, Axes]] = field(default_factory=dict)  # by their identity
    id: int = field(default_factory=count().__next__)

    def for_browser(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in ("id", "setting", "svg", "sentences")}


class Frames:
    """The browser holds no frame that is not in here, so the bound is the browser's too."""

    def __init__(self) -> None:
        self._frames: dict[Hashable, Frame] = {}  # the least recently used first

    def get(self, key: Hashable) -> Frame | None:
        if frame := self._frames.pop(key, None):
            self._frames[key] = frame
        return frame

    def keep(self, key: Hashable, frame: Frame) -> None:
        self._frames[key] = frame
        while len(self._frames) > MOST_FRAMES or self.characters() > MOST_CHARACTERS:
            del self._frames[next(iter(self._frames))]

    def clear(self) -> None:
        self._frames.clear()

    def characters(self) -> int:
        return sum(len(frame.svg) for frame in self._frames.values())

    def ids(self) -> list[int]:
        return [frame.id for frame in self._frames.values()]
