"""Time each slider from a key press to its new picture, in a real JupyterLab.

First, time lecture 1 with empty caches. It needs Chromium, and playwright from the extra "dev".
"""

import statistics
import tempfile
import time
from pathlib import Path

from benchmarks._command import Parser, sample

# Each run of key presses visits new values only, so no picture comes from a cache.
RUNS = [
    ("01", "PermutationEditor", "position i", "ArrowRight", 5),
    ("01", "RestrictedTour", "k", "ArrowRight", 8),
    ("02", "GStarLayers", "layer", "ArrowRight", 5),
    ("02", "GStarLayers", "k", "ArrowRight", 1),
    ("02", "GStarLayers", "n", "ArrowLeft", 3),
    ("02", "GStarLayers", "k", "ArrowLeft", 3),
    ("03", "WindowWidth", "window width", "ArrowRight", 15),
    ("04", "ElectricVan", "time", "ArrowRight", 15),
    ("04", "ElectricVan", "battery", "ArrowRight", 15),
    ("04", "ElectricVan", "recharge time", "ArrowRight", 3),
    ("04", "ElectricVan", "k", "ArrowLeft", 6),
    ("04", "ParetoLabels", "label", "ArrowRight", 5),
    ("04", "ParetoLabels", "served", "ArrowRight", 6),
    ("05", "MoveLab", "position j", "ArrowRight", 6),
    ("05", "NeighbourhoodMap", "moves made", "ArrowRight", 3),
    ("06", "SearchPlayer", "step", "ArrowLeft", 15),
    ("06", "SearchPlayer", "seed", "ArrowRight", 6),
    ("06", "Configurations", "seeds", "ArrowRight", 2),
    ("07", "LinearProgram", "desktop profit", "ArrowRight", 6),
    ("07", "CoverSteps", "edges taken", "ArrowRight", 2),
    ("08", "TourSteps", "step", "ArrowRight", 12),
    ("09", "FleetCapacity", "capacity", "ArrowLeft", 12),
    ("10", "RideTime", "longest ride", "ArrowLeft", 18),
    ("10", "Lift", "time", "ArrowRight", 15),
    ("10", "Lift", "capacity", "ArrowRight", 2),
    ("11", "StackedTruck", "time", "ArrowRight", 15),
    ("11", "StackedTruck", "capacity", "ArrowRight", 8),
    ("11", "StackedTruck", "stacks", "ArrowRight", 2),
    ("12", "CutRounds", "round", "ArrowRight", 2),
    ("12", "SearchTree", "node", "ArrowLeft", 6),
    ("13", "BoundTuning", "step", "ArrowRight", 12),
]


def cold_start(lab):
    with lab.open("01") as lecture:
        lecture.command("notebook:clear-all-cell-outputs")
        started, marks = time.perf_counter(), {}
        lecture.page.evaluate("() => { jupyterapp.commands.execute('notebook:run-all-cells') }")
        for mark, text in [("first picture", "<Figure"), ("k slider", "<RestrictedTour>")]:
            lecture.page.wait_for_function(
                f"""text => [...{lecture.PANEL}.model.cells].some(cell => cell.outputs?.toJSON()
                    .some(output => String(output.data?.['text/plain']).includes(text)))""",
                arg=text,
                polling=50,
            )
            marks[mark] = f"{time.perf_counter() - started:.1f} s"
        announced = sum(str(output.get("text")).count("Compiling") for output in lecture.outputs())
        print(f"lecture 01 with empty caches: {marks}; compiling announced {announced} time(s)")


def slider_times(lab, runs):
    delays = {}
    for number in sorted({run[0] for run in runs}):
        with lab.open(number) as lecture:
            lecture.run_all()
            for _, name, label, key, presses in (run for run in runs if run[0] == number):
                widget = lecture.widget(name)
                lecture.page.wait_for_timeout(1000)
                for _ in range(presses):
                    if delay := widget.press(label, key, patience_ms=5000):
                        delays.setdefault((name, label), []).append(delay)
                    else:
                        print(f"{name} {label}: one step left the picture as it was")
                    lecture.page.wait_for_timeout(150)
    for (name, label), times in delays.items():
        print(
            f"{name:18} {label:14} median {statistics.median(times):4.0f} ms, max {max(times):4.0f}"
        )
    print(f"all: median {statistics.median(t for times in delays.values() for t in times):.0f} ms")


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_sample("sliders")
    options = parser.parse_args(words)
    parser.require("playwright", "dev")
    from tests.browser.lab import running_lab  # here, so that --help works without playwright

    with tempfile.TemporaryDirectory() as folder:
        caches = {"NUMBA_CACHE_DIR": f"{folder}/numba", "MPLCONFIGDIR": f"{folder}/matplotlib"}
        with running_lab(Path(folder), **caches) as lab:
            cold_start(lab)
            slider_times(lab, sample(RUNS, options.sample))


if __name__ == "__main__":
    main()
