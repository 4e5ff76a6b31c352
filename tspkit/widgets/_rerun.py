"""The stored study, repeated on this computer."""

import csv
from typing import Any

from tspkit._drawing import marks, style
from tspkit._drawing.marks import Mark
from tspkit._drawing.style import Look
from tspkit.formats import course_folder
from tspkit.widgets import _controls, _study
from tspkit.widgets._explorer import Explorer


class Rerun(Explorer):
    """Repeat lecture 15's runs of one instance on this computer, beside the stored ones."""

    def __init__(self) -> None:
        super().__init__(height=300)
        lines = (course_folder("data") / "study.csv").read_text("utf-8").splitlines()
        rows = csv.DictReader(line for line in lines if not line.startswith("#"))
        self._stored = {(row["instance"], row["solver"]): row for row in rows}
        self._mine: dict[tuple[str, str], dict[str, Any]] = {}
        self._chart = ax = self._canvas.axes(140, 86, 790, 206)
        style.frame(ax, "seconds")
        ax.set(
            xscale="log", xlim=(1e-3, 2 * _study.SECONDS), ylim=(len(_study.SOLVERS) - 0.5, -0.5)
        )
        ax.set_yticks(range(len(_study.SOLVERS)), _study.SOLVERS)
        ax.set_xticks([0.001, 0.01, 0.1, 1], ["0.001", "0.01", "0.1", "1"])
        ax.grid(color=style.FAINT)
        stored = style.key("stored", style.INK, marker="s", markerfacecolor="none")
        style.legend_below(ax, [stored, style.key("yours", style.ROUTE, marker="o")], drop=3)
        options = [(_study.name_of(each), each) for each in _study.INSTANCES]
        instance = _controls.menu("instance", options, 240)
        self._rerun = _controls.button("Rerun", self._run)
        self._start({"instance": instance}, [[instance, self._rerun]])

    def _run(self) -> None:
        self._rerun.disabled = True
        try:
            self._say(f"Running {len(_study.SOLVERS)} solvers, for up to {_study.SECONDS} s each…")
            for row in _study.measurements([self.controls["instance"].value]):
                self._mine[row["instance"], row["solver"]] = row
                self._redraw()
        except KeyboardInterrupt:
            self._redraw()
        finally:
            self._rerun.disabled = False

    def _draw(self, instance: tuple[int, int, int]) -> str:
        keys = [(_study.name_of(instance), solver) for solver in _study.SOLVERS]
        stored: Look = {"marker": "s", "fc": "none", "ec": style.INK, "lw": 2, "s": 200}
        for rows, look in (self._stored, stored), (self._mine, {"c": style.ROUTE, "s": 90}):
            points = [
                (max(float(rows[key]["seconds"]), 1e-3), y)
                for y, key in enumerate(keys)
                if key in rows
            ]
            style.markers(self._chart, points, zorder=3, clip_on=False, **look)
            whose = "stored" if rows is self._stored else "your"
            for seconds, y in points:
                name = f"{whose} run of {keys[y][1]}"
                numbers = "{seconds} s, cost {cost}, {status}".format(**rows[keys[y]])
                marks.add(self._chart, [Mark(("run", y), name, numbers, "dot", (seconds, y))])
        done = [key for key in keys if key in self._mine]
        if not done:
            return f"Press Rerun to solve {keys[0][0]} here."
        same = sum(self._mine[key]["cost"] == float(self._stored[key]["cost"]) for key in done)
        return f"{len(done)} of {len(keys)} runs are done, and {same} ended at the stored cost."
