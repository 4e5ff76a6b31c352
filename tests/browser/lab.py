"""Drive a real JupyterLab on loopback, with copies of the notebooks and settings of its own."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.oracles import ROOT

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
PATIENCE_MS = 180_000


@contextmanager
def running_lab(folder, **environment):
    for part in "notebooks", "data":
        shutil.copytree(ROOT / part, folder / part)
    settings = folder / "settings" / "@jupyterlab" / "apputils-extension"
    settings.mkdir(parents=True)
    (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTERLAB_WORKSPACES_DIR"):
        environment[name] = str(folder / name)
    environment["JUPYTERLAB_SETTINGS_DIR"] = str(folder / "settings")
    environment["PYTHONSTARTUP"] = ""  # these kernels must be the ones that a lecturer gets
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"),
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
            yield Lab(browser, info["url"], info["token"])
            browser.close()
    finally:
        server.terminate()
        server.wait(60)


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
    def __init__(self, browser, url, token):
        self.browser, self.url, self.token = browser, url, token

    @contextmanager
    def open(self, number, theme="Light"):
        (notebook,) = (ROOT / "notebooks").glob(f"{number}-*.ipynb")
        page = self.browser.new_page(viewport={"width": 1280, "height": 720})
        page.set_default_timeout(PATIENCE_MS)
        page.goto(f"{self.url}lab/tree/notebooks/{notebook.name}?token={self.token}&reset")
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
        widget = Widget(cell.locator(".tspkit-widget"))
        expect(widget.picture).to_have_js_property("complete", True, timeout=PATIENCE_MS)
        widget.root.evaluate("node => node.scrollIntoView({block: 'center'})")
        return widget

    def widgets(self):
        cells = self.page.evaluate(f"{self.PANEL}.model.toJSON().cells")
        code = "".join(cell["source"] for cell in cells if cell["cell_type"] == "code")
        for name in dict.fromkeys(re.findall(r"widgets\.(\w+)\(", code)):
            yield self.widget(name)

    def settle(self):
        """Wait for the kernel's answers. It works in order, and a slider holds one value back."""
        request = "requestExecute({code: '', silent: true}).done.then(() => null)"
        for _ in range(3):
            self.page.evaluate(f"{self.PANEL}.sessionContext.session.kernel.{request}")
            self.page.wait_for_timeout(60)

    def drag_every_slider(self, widget):
        """Drag each quickly to both ends. The picture must be the one that slow steps give."""
        for handle in widget.root.locator(".noUi-handle").all():
            for pixels in -1280, 1280:
                widget.drag_handle(handle, pixels)
                self.settle()
                expect(widget.caption).not_to_contain_text("could not be drawn")
            dragged = widget.pixels()
            if handle.get_attribute("aria-valuemin") != handle.get_attribute("aria-valuemax"):
                for key in "ArrowLeft", "ArrowRight":
                    handle.press(key)
                    self.settle()
                assert widget.pixels() == dragged


class Widget:
    def __init__(self, root):
        self.root = root
        self.picture, self.caption = root.locator("img"), root.locator(".tspkit-caption")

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

    def press(self, label, key, patience_ms=PATIENCE_MS):
        """Press a key on a slider. Return the milliseconds until a new picture loads, or None."""
        self.slider(label).focus()
        self.picture.evaluate(
            """(image, patience) => {
                let pressed;
                const options = {capture: true, once: true};
                addEventListener('keydown', () => pressed = performance.now(), options);
                window.pictureDelay = new Promise(resolve => {
                    const loaded = () => resolve(performance.now() - pressed);
                    image.addEventListener('load', loaded, options);
                    setTimeout(() => resolve(null), patience);
                });
            }""",
            patience_ms,
        )
        self.root.page.keyboard.press(key)
        return self.root.page.evaluate("window.pictureDelay")

    def pixels(self):
        return self.picture.evaluate(
            """async image => {
                await image.decode();
                const canvas = document.createElement('canvas');
                Object.assign(canvas, {width: 960, height: 440});
                canvas.getContext('2d').drawImage(image, 0, 0);
                return canvas.toDataURL();
            }"""
        )

    def says(self, text):
        expect(self.caption).to_contain_text(text, timeout=PATIENCE_MS)
