"""A matplotlib renderer for the live picture.

matplotlib's own SVG is a file: it has ids that two views would share, and no way to say which
shapes move. This one writes bare shapes, and text as text.
"""

import re
from collections.abc import Callable, Sequence
from html import escape
from typing import Any

from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform

_COMMANDS = {1: "M", 2: "L", 3: "Q", 4: "C"}  # by matplotlib's codes
_ENDS = {"butt": "", "projecting": ' stroke-linecap="square"', "round": ' stroke-linecap="round"'}


def quoted(text: str) -> str:
    """Return text that is safe in an element or an attribute. Line breaks stay."""
    return escape(re.sub("[\0-\t\v-\x1f\ud800-\udfff]", " ", text))


def paint(attribute: str, rgba: Sequence[float]) -> str:
    red, green, blue = (round(255 * part) for part in rgba[:3])
    text = f' {attribute}="#{red:02x}{green:02x}{blue:02x}"'
    if len(rgba) == 4 and rgba[3] < 1:
        text += f' {attribute}-opacity="{rgba[3]:.2f}"'
    return text


class SvgRenderer(RendererBase):
    def __init__(
        self, width: float, height: float, dpi: float, give_way: Callable[[], None]
    ) -> None:
        super().__init__()
        self._give_way = give_way
        self.width, self.height, self.dpi = width, height, dpi
        self.attributes = ""  # for every shape that is drawn next
        self._parts: list[str] = []
        self._clip: tuple[float, ...] | None = None

    def take(self) -> str:
        """Return what has been drawn, and start afresh."""
        self._clip_to(None)
        text, self._parts = "".join(self._parts), []
        return text

    def open_group(self, s: str, gid: object = None) -> None:
        self._give_way()  # matplotlib calls this before each artist

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.width, self.height

    def points_to_pixels(self, points: Any) -> Any:
        return points * self.dpi / 72

    def draw_path(
        self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None
    ) -> None:
        outline = self._outline(path, transform)
        if not outline:
            return
        box = gc.get_clip_rectangle()
        self._clip_to(None if box is None else tuple(box.get_points().flat))
        fill = ' fill="none"'
        if rgbFace is not None:
            alpha = [gc.get_alpha()] if gc.get_forced_alpha() else rgbFace[3:]
            fill = paint("fill", [*rgbFace[:3], *alpha])
        extra = self._stroke(gc) + self._tags(gc.get_url())
        self._parts.append(f'<path d="{outline}"{fill}{extra}/>')
        if gc.get_hatch():
            self._hatch(gc, outline)

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: object = None,
    ) -> None:
        if ismath:
            super().draw_text(gc, x, y, s, prop, angle, ismath)
            return
        look = paint("fill", gc.get_rgb())
        if angle:
            look += f' transform="rotate({-angle:g} {x:.1f} {y:.1f})"'
        self.write(x, y, s, prop.get_size_in_points(), look)

    def write(
        self, x: float, y: float, text: str, size: float, look: str, thing: str | None = None
    ) -> None:
        """Write on a baseline that is `y` pixels from the top."""
        self._clip_to(None)
        self._parts.append(
            f'<text x="{x:.1f}" y="{y:.1f}" font-size="{self.points_to_pixels(size):.1f}"'
            f"{look}{self._tags(thing)}>{quoted(text)}</text>"
        )

    def _outline(self, path: Path, transform: Transform) -> str:
        clean: Any = path.cleaned(transform, remove_nans=True, curves=True)
        words, previous = [], None
        for code, (x, y) in zip(clean.codes.tolist(), clean.vertices.tolist(), strict=True):
            if code in _COMMANDS:
                command = " " if code == previous != 1 else _COMMANDS[code]
                words.append(f"{command}{x:.1f} {self.height - y:.1f}")
            elif code == Path.CLOSEPOLY:
                words.append("Z")
            previous = code
        return "".join(words)

    def _stroke(self, gc: GraphicsContextBase) -> str:
        if not gc.get_linewidth():
            return ""
        text = paint("stroke", gc.get_rgb()) + _ENDS[gc.get_capstyle()]
        text += f' stroke-width="{self.points_to_pixels(gc.get_linewidth()):.2f}"'
        dashes: Any = gc.get_dashes()[1]
        if dashes is not None:
            lengths = " ".join(f"{self.points_to_pixels(each):.1f}" for each in dashes)
            text += f' stroke-dasharray="{lengths}"'
        return text

    def _hatch(self, gc: GraphicsContextBase, outline: str) -> None:
        tile = Affine2D().scale(self.dpi).translate(0, self.height - self.dpi)
        lines = self._outline(gc.get_hatch_path(), tile)
        colour = paint("stroke", gc.get_hatch_color())  # type: ignore[arg-type]
        name = f"hatch{hash(lines + colour):x}"  # patterns that share a name are alike
        self._parts.append(
            f'<pattern id="{name}" patternUnits="userSpaceOnUse" width="{self.dpi}" '
            f'height="{self.dpi}"><path d="{lines}"{colour}/></pattern>'
            f'<path d="{outline}" fill="url(#{name})"/>'
        )

    def _tags(self, thing: str | None) -> str:
        return self.attributes + (f' data-of="{quoted(thing)}"' if thing else "")

    def _clip_to(self, corners: tuple[float, ...] | None) -> None:
        """An inner <svg> clips what it holds, and needs no id for that."""
        if corners == self._clip:
            return
        if self._clip:
            self._parts.append("</svg>")
        if corners:
            left, bottom, right, top = corners
            sides = left, self.height - top, right - left, top - bottom
            x, y, width, height = (f"{side:.1f}" for side in sides)
            self._parts.append(
                f'<svg x="{x}" y="{y}" width="{width}" height="{height}" '
                f'viewBox="{x} {y} {width} {height}">'
            )
        self._clip = corners
