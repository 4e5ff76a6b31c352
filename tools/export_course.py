"""Write the course as a site that needs no Python: python run.py export [FOLDER] [NOTEBOOK ...]"""

import os
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import nbformat
from nbformat import NotebookNode, v4
from pages.markup import page
from refresh_notebooks import ALL, NOTEBOOKS, executed, is_lab

from tspkit._base.saving import write_whole
from tspkit._cli.handout import student_copy, student_source
from tspkit._cli.warm_up import compile_kernels

ROOT = NOTEBOOKS.parent
PRELUDE = f"""
import sys
sys.path.append({str(ROOT / "tools")!r})
__import__("pages.recording").recording.record_widgets()
"""
ABOUT_A_LAB = (
    '> A lab needs Python: <a href="{}" download>save the notebook</a>, and open it in JupyterLab. '
    "The pictures on this page are those of a finished lab."
)


def write_page(folder: Path, name: Path, cells: list[NotebookNode]) -> None:
    file = folder / name.with_suffix(".html")
    file.parent.mkdir(parents=True, exist_ok=True)
    write_whole(file, page(cells, home="../" * (len(name.parts) - 1) + "index.html").encode())


def write_lecture(folder: Path, path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    shown = [cell for cell in notebook.cells if "check" not in cell.metadata.get("tags", [])]
    notebook.cells = [v4.new_code_cell(PRELUDE), *shown]
    cells, name = executed(notebook, path.parent).cells[1:], Path("notebooks", path.name)
    if is_lab(notebook):
        name = Path("notebooks", "labs", path.name)
        cells = [cells[0], v4.new_markdown_cell(ABOUT_A_LAB.format(path.name)), *cells[1:]]
        for cell in cells:
            if "nbgrader" in cell.metadata:
                cell.source, cell.outputs = student_source(cell.source), []
    write_page(folder, name, cells)
    if is_lab(notebook):
        write_whole(folder / name, student_copy(path.read_bytes()))
    print(path.stem, flush=True)


def write_docs(folder: Path) -> None:
    for path in ROOT / "README.md", ROOT / "data" / "README.md", *ROOT.glob("docs/*.md"):
        text, name = path.read_text("utf-8"), path.relative_to(ROOT)
        if path.parent == ROOT:
            lecture = r"\]\((notebooks/[\w-]+\.ipynb)\)"
            text = re.sub(lecture, r"\g<0> ([slides](\1#slide-1))", text)
            write_page(folder, Path("index"), [v4.new_markdown_cell(text)])
        write_page(folder, name, [v4.new_markdown_cell(text)])
    for picture in ROOT.glob("docs/*.gif"):
        write_whole(folder / "docs" / picture.name, picture.read_bytes())


def main(folder: Path, lectures: list[Path]) -> None:
    if missing := [str(path) for path in lectures if not path.is_file()]:
        sys.exit(f"There is no notebook {', '.join(missing)}.")
    compile_kernels()
    write_docs(folder)
    with ProcessPoolExecutor(min(os.cpu_count() or 1, 4), get_context("spawn")) as pool:
        list(pool.map(partial(write_lecture, folder), lectures))
    print(f"Open {folder / 'index.html'}")


if __name__ == "__main__":
    target, *names = sys.argv[1:] or ["site"]
    main(Path(target), [Path(name) for name in names] or ALL)
