"""Write the course as static pages and slides: python run.py export [FOLDER] [NOTEBOOK ...]"""

import re
import shutil
import sys
from pathlib import Path

import nbformat
from nbconvert import HTMLExporter, SlidesExporter
from nbformat import NotebookNode, v4
from refresh_notebooks import NOTEBOOKS, executed

from tspkit._base.saving import write_whole
from tspkit._cli.warm_up import compile_kernels

ROOT = NOTEBOOKS.parent
# Run before each lecture, so that a widget with a Play button also gives an animation.
ANIMATE = """
import base64 as _base64
from tspkit.widgets._explorer import Explorer as _Explorer

def _as_gif(widget):
    if gif := widget.animation():
        source = "data:image/gif;base64," + _base64.b64encode(gif).decode()
        return f'<img alt="{type(widget).__name__}" style="max-width: 100%" src="{source}">'

_ = get_ipython().display_formatter.formatters["text/html"].for_type(_Explorer, _as_gif)
"""


def with_page_links(text: str) -> str:
    return re.sub(r"(\]\([\w./-]+)\.(?:ipynb|md)\b", r"\1.html", text)


def for_the_web(path: Path) -> NotebookNode:
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.insert(0, v4.new_code_cell(ANIMATE))
    cells = []
    for cell in executed(notebook, path.parent).cells[1:]:
        if cell.cell_type == "code":
            cells.append(cell)
            continue
        # One cell can hold several sections, and each starts a slide.
        for index, section in enumerate(re.split(r"\n(?=##+ )", with_page_links(cell.source))):
            slide = {"slideshow": {"slide_type": "slide"}} if index else cell.metadata
            cells.append(v4.new_markdown_cell(section, metadata=slide))
    notebook.cells = cells
    return notebook


def write_page(file: Path, notebook: NotebookNode, exporter: HTMLExporter) -> None:
    title = notebook.cells[0].source.splitlines()[0].lstrip("# ").replace("\\", "")
    page, _ = exporter.from_notebook_node(notebook, {"metadata": {"name": title}})
    file.parent.mkdir(parents=True, exist_ok=True)
    write_whole(file, page.encode())


def main(folder: Path, lectures: list[Path]) -> None:
    compile_kernels()
    quiet = {"exclude_input_prompt": True, "exclude_output_prompt": True}
    pages, slides = HTMLExporter(**quiet), SlidesExporter(reveal_scroll=True, **quiet)
    for path in lectures:
        notebook = for_the_web(path)
        write_page(folder / "notebooks" / f"{path.stem}.html", notebook, pages)
        write_page(folder / "notebooks" / f"{path.stem}.slides.html", notebook, slides)
        print(path.stem, flush=True)
    for path in ROOT / "README.md", ROOT / "data" / "README.md", *ROOT.glob("docs/*.md"):
        text = with_page_links(path.read_text("utf-8"))
        name = path.relative_to(ROOT).with_suffix(".html")
        if path.parent == ROOT:
            text = re.sub(
                r"\]\((notebooks/[\w-]+)\.html\)", r"\g<0> ([slides](\1.slides.html))", text
            )
        write_page(folder / name, v4.new_notebook(cells=[v4.new_markdown_cell(text)]), pages)
    shutil.copyfile(folder / "README.html", folder / "index.html")
    for picture in ROOT.glob("docs/*.gif"):
        write_whole(folder / "docs" / picture.name, picture.read_bytes())
    print(f"Open {folder / 'index.html'}")


if __name__ == "__main__":
    target, *names = sys.argv[1:] or ["site"]
    main(Path(target), [Path(name) for name in names] or sorted(NOTEBOOKS.glob("*.ipynb")))
