"""Drive a real JupyterLab on loopback, with copies of the notebooks and settings of its own."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import nbformat
from nbformat import v4
from playwright.sync_api import expect, sync_playwright

from tests.oracles import ROOT

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
PATIENCE_MS = 180_000
expect.set_options(timeout=PATIENCE_MS)


@contextmanager
def running_lab(folder, **environment):
    for part in "notebooks", "data":
        shutil.copytree(ROOT / part, folder / part)
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    blank = v4.new_notebook(cells=[v4.new_code_cell()], metadata=kernel)
    nbformat.write(blank, folder / "notebooks" / "blank.ipynb")
    settings = folder / "settings" / "@jupyterlab" / "apputils-extension"
    settings.mkdir(parents=True)
    (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTERLAB_WORKSPACES_DIR"):
        environment[name] = str(folder / name)
    environment["JUPYTERLAB_SETTINGS_DIR"] = str(folder / "settings")
    environment["PYTHONSTARTUP"] = ""  # these kernels must be the ones that a lecturer gets
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"),
        f"--port={_free_port()}",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    with (folder / "server.log").open("w") as log:
        server = subprocess.Popen(
            command, cwd=folder, env=os.environ | environment, stdout=log, stderr=log
        )
    try:
        info = _server_info(server, folder)
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
            yield Lab(browser, folder, info["url"], info["token"])
            browser.close()
    finally:
        server.terminate()
        server.wait(60)


def _free_port():
    """Two workers that start together would both find the default port free, and one would fail."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _server_info(server, folder):
    for _ in range(600):
        log = (folder / "server.log").read_text("utf-8", errors="replace")
        if "is running at" in log:
            return json.loads(
                next((folder / "JUPYTER_RUNTIME_DIR").glob("jpserver-*.json")).read_text("utf-8")
            )
        if server.poll() is not None:
            break
        time.sleep(0.1)
    raise RuntimeError(f"JupyterLab did not start:\n{log}")


class Lab:
    def __init__(self, browser, folder, url, token):
        self.browser, self.folder, self.url, self.token = browser, folder, url, token

    @contextmanager
    def open(self, number, theme="Light", **screen):
        """Open a lecture by its number, a lab as "labs/1", or with "blank", an empty notebook."""
        (notebook,) = (self.folder / "notebooks").glob(f"{number}[-.]*ipynb")
        path = notebook.relative_to(self.folder).as_posix()
        page = self.browser.new_page(**{"viewport": {"width": 1280, "height": 720}} | screen)
        page.set_default_timeout(PATIENCE_MS)
        page.goto(f"{self.url}lab/tree/{path}?token={self.token}&reset")
        lecture = Lecture(page)
        lecture.wait_until_idle()
        lecture.command("apputils:change-theme", theme=f"JupyterLab {theme}")
        try:
            yield lecture
        finally:
            page.evaluate(f"{Lecture.PANEL}.sessionContext.shutdown()")
            page.close()


class Lecture:
    PANEL = "window.jupyterapp?.shell.currentWidget"
    KERNEL = f"{PANEL}.sessionContext.session.kernel"

    def __init__(self, page):
        self.page = page

    def wait_until_idle(self):
        self.page.wait_for_function(
            f"{self.PANEL}?.sessionContext?.session?.kernel?.status == 'idle'"
        )

    def command(self, name, **arguments):
        """Run a JupyterLab command to its end."""
        self.page.evaluate(
            "call => jupyterapp.commands.execute(...call).then(() => null)", [name, arguments]
        )

    def run_all(self):
        self.command("notebook:clear-all-cell-outputs")
        self.command("notebook:run-all-cells")
        self.wait_until_idle()

    def outputs(self):
        cells = self.page.evaluate(f"{self.PANEL}.model.toJSON().cells")
        return [output for cell in cells for output in cell.get("outputs", [])]

    def widget(self, name):
        """Scroll to the first cell that shows a widget of this class."""
        cells = self.page.evaluate(f"{self.PANEL}.model.toJSON().cells")
        index = next(i for i, cell in enumerate(cells) if f"widgets.{name}(" in cell["source"])
        self.page.evaluate(f"{self.PANEL}.content.scrollToItem({index}, 'start')")
        cell = self.page.locator(f'.jp-Cell[data-windowed-list-index="{index}"]')
        return Widget(cell.locator(".tspkit-widget"))

    def show(self, code):
        """Run code in the first cell, and return the first widget that it shows."""
        self.page.evaluate(
            f"""code => {{
                const notebook = {self.PANEL}.content;
                notebook.activeCellIndex = 0;
                notebook.activeCell.model.sharedModel.setSource(code);
            }}""",
            f"import tspkit as tk; from tspkit import widgets\n{code}",
        )
        self.command("notebook:run-cell")
        self.page.mouse.move(0, 0)
        assert not [output for output in self.outputs() if output["output_type"] == "error"]
        return Widget(self.page.locator(".tspkit-widget").first)

    def start(self, code):
        """Give the kernel work, as a cell would, and do not wait for it."""
        self.page.evaluate(f"code => {{ {self.KERNEL}.requestExecute({{code}}) }}", code)

    def value(self, expression):
        """Return the repr of a Python expression in the kernel."""
        answer = self.page.evaluate(
            f"""value => {self.KERNEL}.requestExecute({{code: '', user_expressions: {{value}}}})
                .done.then(reply => reply.content.user_expressions.value)""",
            expression,
        )
        assert answer["status"] == "ok", answer
        return answer["data"]["text/plain"]

    def widgets(self):
        cells = self.page.evaluate(f"{self.PANEL}.model.toJSON().cells")
        code = "".join(cell["source"] for cell in cells if cell["cell_type"] == "code")
        for name in dict.fromkeys(re.findall(r"widgets\.(\w+)\(", code)):
            yield self.widget(name)

    def settle(self):
        """Wait for the kernel's answers. It works in order, and a slider holds one value back."""
        request = "requestExecute({code: '', silent: true}).done.then(() => null)"
        for _ in range(3):
            self.page.evaluate(f"{self.KERNEL}.{request}")
            self.page.wait_for_timeout(60)

    def drag_every_slider(self, widget):
        """Drag each quickly to both ends. The picture must be the one that slow steps give."""
        for handle in widget.root.locator(".noUi-handle").all():
            for pixels in -1280, 1280:
                widget.drag_handle(handle, pixels)
                self.settle()
                expect(widget.caption).not_to_contain_text("could not be drawn")
            dragged = widget.shapes()
            if handle.get_attribute("aria-valuemin") != handle.get_attribute("aria-valuemax"):
                for key in "ArrowLeft", "ArrowRight":
                    handle.press(key)
                    self.settle()
                assert widget.shapes() == dragged


class Widget:
    def __init__(self, root):
        self.root = root
        self.page = root.page
        self.picture, self.caption = (
            root.locator(".tspkit-picture, img"),
            root.locator(".tspkit-caption"),
        )
        self.tip = root.get_by_role("tooltip")
        expect(self.picture).to_be_visible()
        root.evaluate("node => node.scrollIntoView({block: 'center'})")

    def mark(self, name):
        return self.picture.get_by_label(name, exact=True).locator("visible=true").first

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def centre(self, name):
        self.wait()
        box = self.mark(name).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def wait(self):
        expect(self.picture).to_have_attribute("aria-busy", "false")

    def click(self, *names):
        for name in names:
            self.page.mouse.click(*self.centre(name))
        self.wait()

    def carry(self, name, right, down=0):
        x, y = self.centre(name)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + right, y + down, steps=6)
        self.page.mouse.up()
        self.wait()

    def keys(self, name, *keys):
        self.wait()
        self.mark(name).focus()
        for key in keys:
            self.page.keyboard.press(key)
        self.wait()

    def lit(self):
        return self.picture.locator(".tspkit-lit").evaluate_all("all => all.map(m => m.ariaLabel)")

    def slider(self, label):
        row = self.root.locator(".widget-slider", has=self.root.page.get_by_text(label, exact=True))
        return row.locator(".noUi-handle")

    def drag(self, label, pixels):
        self.drag_handle(self.slider(label), pixels)

    def drag_handle(self, handle, pixels):
        mouse = self.root.page.mouse
        handle.hover()
        box = handle.bounding_box()
        mouse.down()
        mouse.move(max(1, min(1279, box["x"] + pixels)), box["y"], steps=25)
        mouse.up()

    def press(self, label, key):
        self.slider(label).press(key)
        self.wait()

    def shapes(self):
        """Return what is drawn, without the order of the attributes or the pointer's traces."""
        self.wait()
        return self.picture.evaluate(
            """svg => [...svg.querySelectorAll('g :is(path, text)')].map(shape => [
                shape.getAttribute('d') ?? shape.textContent,
                shape.getAttribute('transform'),
                shape.style.display,
            ])"""
        )

    def says(self, text):
        expect(self.caption).to_contain_text(text)
