"""From a user's own file to a schedule, without writing code."""

import base64
import io
from pathlib import Path
from typing import Any

import ipywidgets

from tspkit import plot
from tspkit._base.errors import InputError
from tspkit._base.saving import FileName, as_path
from tspkit._base.wording import counted
from tspkit._drawing import style
from tspkit.formats import DecimalMark, course_folder, number, read_limited, read_with_notices
from tspkit.problems import Problem
from tspkit.routes import Result
from tspkit.solve import solve
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._live import verdict
from tspkit.widgets._screen.dials import HAND, Dials

_BOX_WIDTHS = {"speed": 165, "battery": 140, "recharge_time": 190, "capacity": 150}
_EXAMPLE_SPEED = "40 km/h"
_MOST_AS_SHAPES = 2000


class OwnData(Explorer):
    """Upload a file, see it, solve it, and download the schedule.

    It starts with the file at `path`, or with an example. `problem` and `result` hold the latest.
    """

    def __init__(self, path: FileName | None = None) -> None:
        super().__init__(height=380, keeps_axes=False)
        file = course_folder("data") / "bakery.csv" if path is None else as_path(path)
        try:
            with file.open("rb") as stream:
                self._content = read_limited(stream)
        except OSError as error:
            raise InputError(f"{file}: cannot be read: {error.strerror}") from None
        self._name = file.name
        self.problem: Problem | None = None
        self.result: Result | None = None
        self._refusal = ""
        self._notices: list[str] = []
        self._map = self._canvas.axes(10, 36, 940, 340)
        self._upload = ipywidgets.FileUpload(description="Upload", layout={"width": "150px"})
        self._upload.observe(self._receive, "value")
        self._solve = _controls.button("Solve", self._run)
        self._link = ipywidgets.HTML()
        self._progress = ipywidgets.Output()
        boxes = {
            field: _controls.text_box(field.replace("_", " "), "", width)
            for field, width in _BOX_WIDTHS.items()
        }
        for box in boxes.values():
            box.continuous_update = False  # a large file is not read again for each key
        self._is_example = path is None
        if self._is_example:
            boxes["speed"].value = _EXAMPLE_SPEED
        seconds = _controls.slider("seconds", 10, 1, 120, width=280)
        self._start(
            boxes | {"seconds": seconds},
            [[self._upload, *boxes.values()], [seconds, self._solve, self._link], [self._progress]],
        )

    def _settings(self) -> str:
        return "the file, and the vehicle"

    def _receive(self, _: object) -> None:
        if self._upload.value:
            (file,) = self._upload.value
            self._name = file["name"]
            self._content = bytes(file["content"])
            if self._is_example and self.controls["speed"].value == _EXAMPLE_SPEED:
                self.controls["speed"].value = ""  # it is no speed that the user has given
            self._is_example = False
            self._update("file")

    def _adjust(self, dials: Dials, changed: str | None) -> None:
        self._frames.clear()  # the picture depends on more than the controls' values
        if changed not in ("seconds", HAND):
            self._read()

    def _read(self) -> None:
        self.problem = self.result = None
        self._link.value = ""
        stream = io.BytesIO(self._content)
        stream.name = self._name
        try:
            self.problem, self._notices = read_with_notices(stream, **self._fields())
        except InputError as error:
            self._refusal = str(error)
        self._solve.disabled = self.problem is None

    def _fields(self) -> dict[str, float | str]:
        fields: dict[str, float | str] = {}
        for field in _BOX_WIDTHS:
            if text := self.controls[field].value.strip():
                try:
                    fields[field] = number(text, DecimalMark())
                except InputError:  # `read` knows "40 km/h", and words the refusal of the rest
                    fields[field] = text
        return fields

    def _run(self) -> None:
        if self.problem is None:
            return
        self._say("Solving…")
        with self._progress:  # which is where the progress bar, or an error, appears
            self.result = solve(self.problem, time_limit=self.controls["seconds"].value)
            self._progress.clear_output()
        if self.result and self.result.route:
            links = {"Download the schedule": ".", "with decimal commas": ","}
            self._link.value = "".join(_link(self.result, *each) for each in links.items())
        self._redraw()

    def _draw(self, **values: Any) -> str:
        self._canvas.is_crowded = self.problem is not None and self.problem.n > _MOST_AS_SHAPES
        self._map.clear()
        self._map.set_axis_off()
        if self.problem is None:
            note = "The file was not read: see below."
            middle = self._map.transAxes
            self._map.text(
                0.5, 0.5, note, size=16, ha="center", color=style.TROUBLE, transform=middle
            )
            sentence = f"{self._refusal}."
        else:
            has_clock = self.problem._has_clock
            self._canvas.figure.time_text = style.clock_text if has_clock else "{:.6g}".format
            plot.route(self.problem, self.result or (), ax=self._map, title="")
            stops = counted(len(self.problem.customers), "stop")
            kind = type(self.problem).__name__
            state = f"Press Solve to search for up to {values['seconds']} s."
            if self.result:
                state = verdict(self.result)
            sentence = f"{Path(self._name).name}: {kind}, {stops} to serve.\n{state}"
            sentence += "".join(f"\nWarning: {notice}." for notice in self._notices)
        return sentence


def _link(result: Result, text: str, decimal: str) -> str:
    table = (result.to_csv(decimal=decimal) or "").encode("utf-8-sig", "replace")
    return (
        f'<a download="schedule.csv" href="data:text/csv;base64,{base64.b64encode(table).decode()}"'
        f' style="margin-left: 1em; text-decoration: underline">{text}</a>'
    )
