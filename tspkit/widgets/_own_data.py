"""From a user's own file to a schedule, without writing code."""

import base64
import io
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets

from tspkit import plot
from tspkit._base.errors import InputError
from tspkit._base.saving import FileName, as_path
from tspkit._base.text import read_limited
from tspkit._base.wording import counted
from tspkit._drawing import style
from tspkit._drawing.lettering import clipped
from tspkit.formats import FIELDS, DecimalMark, course_folder, number, read_quietly
from tspkit.problems import Problem, Reading
from tspkit.routes import Result
from tspkit.solve import solve
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer
from tspkit.widgets._live import verdict
from tspkit.widgets._screen.dials import HAND, Dials

_BOX_WIDTHS = {"speed": 165, "battery": 140, "recharge_time": 190, "capacity": 150}
_EXAMPLE_SPEED = "40 km/h"
_MOST_AS_SHAPES = 2000
_LEFT_OUT, _UNSETTLED = "left out", "not used"
_WITH_UNITS = [
    f"{time} ({unit})" for time in ("ready", "due") for unit in ("min", "s", "h", "hhmm")
]
_WITH_UNITS += [f"service ({unit})" for unit in ("min", "s", "h", "mm:ss")] + ["x (km)", "x (m)"]


class OwnData(Explorer):
    """Upload a file, see it, solve it, and download the schedule.

    It starts with the file at `path`, or with an example. `problem` and `result` hold the latest,
    and `columns` has a menu for each column of a table.
    """

    def __init__(self, path: FileName | None = None) -> None:
        super().__init__(height=320, keeps_axes=False)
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
        self.columns: dict[str, ipywidgets.Dropdown] = {}
        self._settled: dict[str, str | None] = {}  # with those menus
        self._menus = ipywidgets.HBox(layout={"flex_flow": "row wrap"})
        self._map = self._canvas.axes(10, 36, 940, 280)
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
            [
                [self._upload, *boxes.values()],
                [self._menus],
                [seconds, self._solve, self._link],
                [self._progress],
            ],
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
            self._is_example, self._settled = False, {}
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
        reading = Reading()
        try:
            self.problem = read_quietly(stream, reading, columns=self._settled, **self._fields())
        except InputError as error:
            self._refusal = str(error)
        self._solve.disabled = self.problem is None
        if reading.columns or not self._settled:  # after a wrong choice, the menus must stay
            self._show_menus(reading.columns)

    def _show_menus(self, meanings: dict[str, str | None]) -> None:
        for menu in self.columns.values():
            menu.close()
        self.columns = {}
        for title, field in meanings.items():
            unused = [_LEFT_OUT] if title in self._settled or field else [_UNSETTLED, _LEFT_OUT]
            options = [*unused, *FIELDS, *_WITH_UNITS]
            menu = _controls.menu(clipped(title), options, 230)
            menu.value = self._settled.get(title, field) or unused[0]
            menu.observe(partial(self._settle, title), "value")
            self.columns[title] = menu
        self._menus.children = list(self.columns.values())

    def _settle(self, title: str, change: dict[str, str]) -> None:
        field = None if change["new"] in (_LEFT_OUT, _UNSETTLED) else change["new"]
        for other in [each for each in self._settled if field and self._settled[each] == field]:
            del self._settled[other]
        self._settled[title] = field
        self._update("file")

    def _fields(self) -> dict[str, Any]:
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
            reading = self.problem.reading
            if self.result:
                state = verdict(self.result)
            if self.result and reading.warnings:
                state += " That holds for the file as it was read: see the warning."
            sentence = f"{Path(self._name).name}: {kind}, {stops} to serve.\n{state}"
            sentence += "".join(f"\nWarning: {self._name}: {each}." for each in reading.warnings)
            sentence += "".join(f"\n{line}" for line in reading.lines)
        return sentence


def _link(result: Result, text: str, decimal: str) -> str:
    table = (result.to_csv(decimal=decimal) or "").encode("utf-8-sig", "replace")
    return (
        f'<a download="schedule.csv" href="data:text/csv;base64,{base64.b64encode(table).decode()}"'
        f' style="margin-left: 1em; text-decoration: underline">{text}</a>'
    )
