"""What all widgets share: controls on top, one picture, and a sentence about it."""

import io
from collections.abc import Sequence
from functools import lru_cache
from html import escape
from typing import Any

import ipywidgets
from PIL import Image

from tspkit._base.errors import InputError
from tspkit._search.budget import INTERRUPTED
from tspkit.problems import Problem, require_problem
from tspkit.routes import Result
from tspkit.solve import solve
from tspkit.widgets._canvas import WIDTH, Canvas, captioned, gif, png
from tspkit.widgets._controls import shown_value

_MOST_VERTICES = 40
_SECONDS_PER_SOLVE = 2
_SECONDS_TO_DRAW = 0.1
_STYLE = """<style>
.tspkit-widget { --jp-widgets-font-size: 16px; --jp-widgets-inline-width-tiny: 56px; }
.tspkit-widget .widget-readout { flex: 0 0 60px; min-width: 0;
    padding-left: 8px; text-align: left; }
.tspkit-widget .widget-hbox { align-items: center; }
.tspkit-caption { font-size: 16px; line-height: 1.35; min-height: 2.7em; white-space: pre-line; }
</style>"""


class Explorer(ipywidgets.VBox):
    """A subclass sets up its axes on the canvas, calls `_start`, and implements `_draw`.

    Drawing happens inside the control's callback. The browser holds back a control's next value
    until the kernel is idle and then sends only the latest, so stale values are never drawn.
    """

    def __init__(self, height: int) -> None:
        super().__init__(layout={"max_width": f"{WIDTH + 4}px", "overflow": "visible"})
        self.add_class("tspkit-widget")
        self.controls: dict[str, Any] = {}
        self._canvas = Canvas(height)
        self._picture = ipywidgets.Image(format="png", layout={"width": "100%", "margin": "0"})
        self._caption = ipywidgets.HTML()
        self._play: Any = None
        self._sentence = ""
        self._error: Exception | None = None
        self._updating = False
        self._frame = lru_cache(maxsize=128)(self._render)

    def still(self) -> bytes:
        """Return the picture as PNG, with its sentence and the controls' values under it."""
        lines = [*self._sentence.splitlines(), f"[ Run the cell to change: {self._settings()} ]"]
        return png(captioned(Image.open(io.BytesIO(self._picture.value)), lines))

    def animation(self) -> bytes | None:
        """Return what Play would show, as a GIF. Without a Play button, return None."""
        if self._play is None:
            return None
        frames, seconds = [], _SECONDS_TO_DRAW
        for pause in self._play.steps():
            picture, seconds = Image.open(io.BytesIO(self._picture.value)), pause + _SECONDS_TO_DRAW
            frames.append(captioned(picture, self._sentence.splitlines()))
        return gif(frames, 1000 * seconds)

    def _settings(self) -> str:
        return ", ".join(
            f"{control.description} = {shown_value(control)}" for control in self.controls.values()
        )

    def _draw(self, *args: Any, **values: Any) -> str:
        """Add the artists for these control values, and return a sentence about them."""
        raise NotImplementedError

    def _adjust(self, changed: Any) -> None:
        """Bring other controls in line with the one that changed."""

    def _start(self, controls: dict[str, Any], rows: Sequence[Sequence[Any]] = ()) -> None:
        self.controls = controls
        wrap = {"flex_flow": "row wrap", "overflow": "visible"}
        bars = [ipywidgets.HBox(row, layout=wrap) for row in rows or [list(controls.values())]]
        self.children = [*bars, self._picture, self._caption]
        self._update({"owner": None})
        for control in controls.values():
            control.observe(self._update, "value")

    def _values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def _update(self, change: Any) -> None:
        if self._updating:  # `_adjust` moved a control: one picture at the end is enough
            return
        self._updating, self._error = True, None
        try:
            self._adjust(change["owner"])
            self._picture.value, sentence = self._frame(**self._values())
        except Exception as error:  # in a callback, a traceback would vanish into the log
            self._error, sentence = error, f"This setting could not be drawn: {error}"
            self._picture.value = png(self._canvas.render(str)[0])
        finally:
            self._updating = False
        self._say(sentence)

    def _redraw(self) -> None:
        """Draw again, after a button has changed something that no control holds."""
        self._frame.cache_clear()
        self._update({"owner": None})

    def _render(self, **values: Any) -> tuple[bytes, str]:
        image, sentence = self._canvas.render(lambda: self._draw(**values))
        return png(image), sentence

    def _say(self, sentence: str) -> None:
        self._sentence = sentence
        self._caption.value = f'{_STYLE}<div class="tspkit-caption">{escape(sentence)}</div>'

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        # Viewers without a kernel, such as GitHub, fall back on the still picture.
        bundle = super()._repr_mimebundle_(**options)
        return bundle | {"text/plain": f"<{type(self).__name__}>", "image/png": self.still()}


def require_drawable(problem: Any, kind: type[Problem]) -> None:
    require_problem(problem, kind)
    if not problem.customers or problem.n > _MOST_VERTICES:
        raise InputError(f"a widget needs a customer, and at most {_MOST_VERTICES} vertices")


def require_searchable(problem: Any, *kinds: type[Problem]) -> None:
    if type(problem) not in kinds:
        names = " or a ".join(kind.__name__ for kind in kinds)
        raise InputError(f"problem must be a {names}, not a {type(problem).__name__}")
    require_drawable(problem, Problem)
    if len(problem.customers) < 4:
        raise InputError("problem needs at least 4 customers, so that every move is possible")


def solve_live(problem: Problem, method: str = "balas", **options: Any) -> Result:
    """Solve within the time that someone holding a slider will wait."""
    result = solve(problem, method, time_limit=_SECONDS_PER_SOLVE, progress=False, **options)
    if result.message == INTERRUPTED:
        raise KeyboardInterrupt  # half a search must not be cached as the answer
    return result


def verdict(result: Result) -> str:
    """Return one sentence that claims no more than the result's status does."""
    if result.status == "optimal":
        return f"{result.objective.capitalize()} {result.cost:.6g}: proved optimal."
    if result.status == "feasible":
        return f"{result.objective.capitalize()} {result.cost:.6g}: {result.message}."
    if result.status == "infeasible" and "no route" not in result.message:
        return f"No route exists: {result.message}."
    return f"{result.message[0].upper()}{result.message[1:]}."
