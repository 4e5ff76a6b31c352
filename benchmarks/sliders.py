"""Time the widgets from an event to the paint, in a real JupyterLab, beside a bare round trip.

It needs Chromium, and playwright from the extra "dev".
"""

import io
import os
import subprocess
import tarfile
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks._command import Parser, sample

PACE_MS = 500  # between a lecturer's key presses
TEN_STOPS = 'tk.load("ten-stops"), [*range(11), 0]'
# Each widget's arguments, and its runs of key presses. They reach new values only.
WIDGETS = {
    "ElectricVan": (
        'tk.load("santa-catarina"), clock=True',
        [("time", 8), ("battery", 15), ("recharge time", 3), ("k", -6)],
    ),
    "RestrictedTour": ('tk.load("twelve-towns"), k=3', [("k", 8)]),
    "GStarLayers": ('tk.load("nine-towns")', [("layer", 5), ("k", 1), ("n", -3), ("k", -3)]),
    "PermutationEditor": ("[1, 3, 6, 2, 4, 8, 5, 7]", [("position i", 5)]),
    "WindowWidth": ('tk.load("deliveries")', [("window width", 8)]),
    "ParetoLabels": ('tk.load("santa-catarina")', [("label", 5), ("served", 5)]),
    "MoveLab": (TEN_STOPS, [("position j", 5)]),
    "NeighbourhoodMap": (TEN_STOPS, [("moves made", 3)]),
    "SearchPlayer": ('tk.load("busy-day"), seed=1', [("step", -8), ("seed", 6)]),
    "Configurations": ('tk.load("busy-day")', [("seeds", 2)]),
    "LinearProgram": ("", [("desktop profit", 6)]),
    "CoverSteps": ("[(v, (v + 1) % 9) for v in range(9)]", [("edges taken", 2)]),
    "TourSteps": ('tk.load("sixteen-towns")', [("step", 8)]),
    "FleetCapacity": ('tk.load("parcels")', [("capacity", -8)]),
    "RideTime": ('tk.load("minibuses")', [("longest ride", -8)]),
    "Lift": ('tk.load("lift")', [("time", 8), ("capacity", 2)]),
    "StackedTruck": ('tk.load("pallets")', [("time", 8), ("capacity", 8), ("stacks", 2)]),
    "CutRounds": ('tk.load("crates")', [("round", 2)]),
    "SearchTree": ('tk.load("crates")', [("node", -6)]),
    "BoundTuning": ('tk.load("wide-windows")', [("step", 8)]),
}
DRAGS = {"ElectricVan": "Tijucas", "RestrictedTour": "5", "WindowWidth": "4 opens"}
BARE = """import ipywidgets
slider, image = ipywidgets.IntSlider(description="k"), ipywidgets.HTML("<img width=9 height=9>")
slider.observe(lambda _: setattr(image, "value", f"<img width=9 height=9>{slider.value}"), "value")
ipywidgets.VBox([slider, image]).add_class("tspkit-widget")"""

# In the page: the milliseconds from the next event to the paint after the picture's next change.
# `redrawn` counts only new shapes, and not old ones that move.
STOPWATCH = """(root, [event, redrawn]) => {
    const once = {capture: true, once: true};
    let began;
    addEventListener(event, ({timeStamp}) => began = timeStamp, once);
    const painted = resolve => requestAnimationFrame(
        () => setTimeout(() => resolve(performance.now() - began)));
    const svg = root.querySelector('svg'), bitmap = root.querySelector('img[src]');
    const changes = {childList: true, subtree: !redrawn};
    if (!redrawn) changes.attributeFilter = ['transform'];
    (window.delays ??= []).push(new Promise(resolve => {
        setTimeout(() => resolve(null), 5000);
        if (bitmap) return bitmap.addEventListener('load', () => painted(resolve), once);
        new MutationObserver((_, watcher) => began && (watcher.disconnect(), painted(resolve)))
            .observe(svg ?? root.querySelector('.widget-html'), changes);
    }));
}"""
COUNT_FRAMES = """async root => {
    const seen = [], end = performance.now() + 3000;
    while (await new Promise(requestAnimationFrame) < end) {
        const shapes = [...root.querySelectorAll('img, [data-track]')];
        seen.push(shapes.map(shape => shape.src ?? shape.getAttribute('transform')).join());
    }
    return seen.filter((each, at) => at && each !== seen[at - 1]).length / 3;
}"""


def show(notebook, name):
    widget = notebook.show(f"widgets.{name}({WIDGETS[name][0]})")
    notebook.page.wait_for_timeout(1500)
    return widget


def delays(widget):
    return widget.page.evaluate("Promise.all(window.delays.splice(0))")


def presses(widget, label, steps):
    widget.slider(label).focus()
    times = []
    for _ in range(abs(steps)):
        widget.root.evaluate(STOPWATCH, ["keydown", False])
        widget.page.keyboard.press("ArrowRight" if steps > 0 else "ArrowLeft")
        times += delays(widget)
        widget.page.wait_for_timeout(PACE_MS)
    if None in times:
        print(f"  {label}: {times.count(None)} steps left the picture as it was")
    return list(filter(None, times))


def slider_times(notebook, names):
    print(f"bare round trip: median {median(presses(notebook.show(BARE), 'k', 20)):.0f} ms")
    everything = []
    for name in names:
        widget, times = show(notebook, name), {}
        for label, steps in WIDGETS[name][1]:
            times.setdefault(label, []).extend(presses(widget, label, steps))
        figures = (f"{label} {median(ms):.0f} ({max(ms):.0f})" for label, ms in times.items())
        print(f"{name:18} median (slowest) ms: {', '.join(figures)}", flush=True)
        everything += [each for ms in times.values() for each in ms]
    print(f"all {len(everything)} presses: median {median(everything):.0f} ms")


def frame_rates(notebook, is_live):
    for name in "ElectricVan", "Lift", "StackedTruck":
        widget = show(notebook, name)
        if is_live:  # the other kind of Play stands still while a cell runs
            notebook.start("import time; t = time.time()\nwhile time.time() < t + 4: pass")
        widget.root.get_by_role("button", name="Play").click()
        busy = " while a cell runs" if is_live else ""
        rate = widget.root.evaluate(COUNT_FRAMES)
        print(f"{name:18} plays {rate:.0f} frames a second{busy}")
        widget.root.get_by_role("button", name="Pause").click()


def drag_times(notebook):
    for name, mark in DRAGS.items():
        widget, mouse, times = show(notebook, name), notebook.page.mouse, []
        x, y = widget.centre(mark)
        mouse.move(x, y)
        mouse.down()
        for step in range(1, 13):
            for redrawn in False, True:
                widget.root.evaluate(STOPWATCH, ["pointermove", redrawn])
            mouse.move(x - 6 * step, y - 3 * step)
            times.append(delays(widget))
            widget.page.wait_for_timeout(100)
        mouse.up()
        follows, solved = zip(*times, strict=True)
        print(
            f"{name:18} drag: the mark after {median(follows):.0f} ms, "
            f"the route after {median(solved):.0f} ms (slowest {max(solved):.0f})"
        )


def cell_delays(notebook):
    """Time a cell's start just after a step, when the kernel works ahead, and when it rests."""
    run = f"""async () => {{
        const value = `__import__('time').time() * 1000 - ${{Date.now()}}`;
        const reply = await {notebook.KERNEL}
            .requestExecute({{code: '', user_expressions: {{value}}}}).done;
        return Number(reply.content.user_expressions.value.data['text/plain']);
    }}"""
    for name, label in ("ElectricVan", "battery"), ("RideTime", "longest ride"):
        widget, times = show(notebook, name), {"working ahead": [], "at rest": []}
        for step in range(12):
            widget.slider(label).press("ArrowRight")
            notebook.page.wait_for_timeout(80 + 5 * step)
            times["working ahead"].append(notebook.page.evaluate(run))
            notebook.page.wait_for_timeout(1200)
            times["at rest"].append(notebook.page.evaluate(run))
        figures = (f"{state} {median(ms):.0f} ({max(ms):.0f})" for state, ms in times.items())
        print(f"{name:18} a cell starts after, median (slowest) ms: {', '.join(figures)}")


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


def measure(notebook, names):
    for name in {*names, *DRAGS}:  # so that nothing is compiled or loaded on the clock
        first = notebook.show(f"widgets.{name}({WIDGETS[name][0]})")
    is_live = bool(first.root.locator("svg").count())
    slider_times(notebook, names)
    frame_rates(notebook, is_live)
    if is_live:
        drag_times(notebook)
        cell_delays(notebook)


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_sample("widgets")
    parser.add_argument("--against", metavar="COMMIT", help="also time the widgets of this commit")
    options = parser.parse_args(words)
    parser.require("playwright", "dev")
    from tests.browser.lab import running_lab  # here, so that --help works without playwright

    names = sample(list(WIDGETS), options.sample)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        versions = {"these widgets": {}}
        if options.against:
            archive = subprocess.check_output(["git", "archive", options.against])
            with tarfile.open(fileobj=io.BytesIO(archive)) as files:
                files.extractall(folder / "old", filter="data")
            versions[f"those of {options.against}"] = {"PYTHONPATH": os.fspath(folder / "old")}
        for title, environment in versions.items():
            print(title)
            with running_lab(folder / title, **environment) as lab, lab.open("blank") as notebook:
                measure(notebook, names)
        caches = {"NUMBA_CACHE_DIR": f"{folder}/numba", "MPLCONFIGDIR": f"{folder}/matplotlib"}
        with running_lab(folder / "cold", **caches) as lab:
            cold_start(lab)


if __name__ == "__main__":
    main()
