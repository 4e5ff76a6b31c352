"""The ipywidgets that show a frame and play a slider: live with anywidget, or plain without."""

import os
import re
from collections.abc import Callable, Sequence
from html import escape
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import traitlets
from ipywidgets import Widget

from tspkit._base import validate
from tspkit.widgets._screen.canvas import WIDTH
from tspkit.widgets._screen.dials import trait_of
from tspkit.widgets._screen.frames import Frame

_SCRIPTS = Path(__file__).parent / "scripts"
_STYLE = (_SCRIPTS / "style.css").read_text("utf-8")


def _joined(*names: str) -> str:
    """anywidget loads a single module, so the files are joined in place of their imports."""
    text = "".join((_SCRIPTS / f"{name}.js").read_text("utf-8") for name in names)
    return re.sub(r"^import .*", "", text, flags=re.MULTILINE)


def is_plain() -> bool:
    setting = os.environ.get("TSPKIT_PICTURES") or "live"
    return validate.one_of("TSPKIT_PICTURES", setting, ("live", "plain")) == "plain"


def _address(control: Widget) -> list[str]:
    return [control.model_id, trait_of(control)]


class LiveView(anywidget.AnyWidget):
    _esm = _joined("motion", "zoom", "pointing", "hands", "picture")
    _css = _STYLE
    frame = traitlets.Dict().tag(sync=True)
    notice = traitlets.Unicode().tag(sync=True)  # in place of the frame's sentence
    about = traitlets.Dict().tag(sync=True)

    def __init__(self, controls: Sequence[Widget], clock: Widget | None, **about: object) -> None:
        about["controls"] = [_address(control) for control in controls]
        about["clock"] = clock and _address(clock)
        super().__init__(about=about)
        self._sent: set[int] = set()

    def show(self, frame: Frame, png: Callable[[], bytes]) -> None:
        if self.frame.get("id") != frame.id:
            self.frame = frame.for_browser()

    def say(self, sentence: str, is_notice: bool) -> None:
        self.notice = sentence if is_notice else ""

    def offer(self, frame: Frame, after: Frame, setting: list[object], kept: list[int]) -> None:
        """Have the browser go from one frame to the other, if the controls reach `setting`."""
        message: dict[str, Any] = {"from": after.id, "setting": setting, "to": frame.id}
        if frame.id not in self._sent:
            message["frame"] = frame.for_browser()
        self._sent = (self._sent | {frame.id}) & set(kept)
        self.send(message | {"type": "ahead", "kept": kept})

    def forget_offers(self) -> None:
        self._sent.clear()


class PlainView(ipywidgets.VBox):
    def __init__(self) -> None:
        self.picture = ipywidgets.Image(format="png", layout={"width": "100%", "margin": "0"})
        self.caption = ipywidgets.HTML()
        super().__init__([self.picture, self.caption], layout={"max_width": f"{WIDTH}px"})

    def show(self, frame: Frame, png: Callable[[], bytes]) -> None:
        self.picture.value = png()

    def say(self, sentence: str, is_notice: bool) -> None:
        text = f'<div class="tspkit-caption">{escape(sentence)}</div>'
        self.caption.value = f"<style>{_STYLE}</style>{text}"


class _Player(anywidget.AnyWidget):
    _esm = _joined("player")
    slider: Any = traitlets.List().tag(sync=True)
    seconds = traitlets.Float().tag(sync=True)


def player(slider: Widget, seconds: float) -> Widget:
    """Return the buttons that take a slider through its steps, each in so many seconds."""
    if not is_plain():
        return _Player(slider=_address(slider), seconds=seconds)
    play = ipywidgets.Play(interval=round(1000 * seconds), show_repeat=False)
    if trait_of(slider) == "index":
        play.max = len(slider.options) - 1
    else:
        for end in "max", "min":
            ipywidgets.dlink((slider, end), (play, end))
    play.value = getattr(slider, trait_of(slider))
    ipywidgets.jslink((slider, trait_of(slider)), (play, "value"))
    return play
