"""Record the README's animations in a real JupyterLab: python -m tools.record_animations"""

import io
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from tests.browser.lab import Lecture, Widget, running_lab
from tspkit import balas
from tspkit._base.saving import write_whole
from tspkit.widgets._screen.images import gif

DOCS = Path(__file__).resolve().parents[1] / "docs"
MILLISECONDS = 120
# A screenshot has no pointer in it.
POINTER = np.array([(0, 0), (0, 25), (6, 19), (11, 29), (15, 27), (11, 18), (19, 18)])


class Film:
    def __init__(self, widget: Widget, height: int) -> None:
        self.widget, self.mouse = widget, widget.page.mouse
        box = widget.root.bounding_box()
        self.corner = np.array([box["x"], box["y"]])
        self.clip = box | {"width": 960, "height": height}
        self.hand = self.corner + np.array([480, 300])
        self.frames: list[Image.Image] = []

    def hold(self, frames: int = 1) -> None:
        self.widget.wait()
        image = Image.open(io.BytesIO(self.widget.page.screenshot(clip=self.clip))).convert("RGB")
        pointer = (POINTER + self.hand - self.corner).ravel().tolist()
        ImageDraw.Draw(image).polygon(pointer, fill="black", outline="white")
        self.frames += [image] * frames

    def go(self, to: tuple[float, float], frames: int = 4) -> None:
        for point in np.linspace(self.hand, to, frames + 1)[1:]:
            self.hand = point
            self.mouse.move(*point)
            self.hold()

    def drag(self, name: str, right: float, down: float) -> None:
        self.go(self.widget.centre(name))
        self.hold(6)
        self.mouse.down()
        self.go(self.hand + np.array([right, down]), frames=12)
        self.mouse.up()
        self.hold(8)

    def click(self, name: str) -> None:
        self.go(self.widget.centre(name), frames=3)
        self.hold(3)
        self.mouse.click(*self.hand)
        self.hold(6)

    def save(self, name: str) -> None:
        self.hold(20)
        write_whole(DOCS / name, gif(self.frames, MILLISECONDS))


def van(notebook: Lecture) -> None:
    film = Film(notebook.show('widgets.ElectricVan(tk.load("santa-catarina"), clock=True)'), 570)
    film.drag("Campo Alegre", 10, 115)
    film.drag("Itajaí opens", -190, 0)
    chart = film.widget.picture.get_by_label("present time").last.bounding_box()
    film.go((chart["x"] + 2, chart["y"] + 80))
    film.mouse.down()
    film.go((chart["x"] + 0.8 * chart["width"], chart["y"] + 80), frames=38)
    film.mouse.up()
    film.save("van.gif")


def g_star(notebook: Lecture) -> None:
    film = Film(notebook.show('widgets.GStarLayers(tk.load("nine-towns"), layer=2)'), 585)
    for node in balas.path_of([1, 3, 2, 5, 4, 7, 6, 8])[1:]:
        film.click(str(node))
    film.save("gstar.gif")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        running_lab(Path(folder)) as lab,
        lab.open("blank", viewport={"width": 1140, "height": 900}) as notebook,
    ):
        notebook.command("application:toggle-left-area")
        notebook.page.add_style_tag(content=".tspkit-widget { width: 960px }")
        van(notebook)
        g_star(notebook)
