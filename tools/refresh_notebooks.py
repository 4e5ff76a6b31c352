"""Run the notebooks and store their outputs, with a still picture in place of each widget."""

import base64
import io
import sys
from pathlib import Path

import nbformat
from lecture_length import STATED, sentence
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from PIL import Image

from tspkit._base.saving import write_whole
from tspkit._cli.warm_up import compile_kernels

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"
ALL = [*sorted(NOTEBOOKS.glob("*.ipynb")), *sorted(NOTEBOOKS.glob("labs/*.ipynb"))]
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
    # Larger letters on slides, for the back of the room.
    "@deathbeds/jupyterlab-fonts": {
        "styles": {
            ":root": {
                "body[data-jp-deck-mode='presenting'] &": {
                    "--jp-content-presentation-font-size1": "20px",
                    "--jp-code-presentation-font-size": "17px",
                    "--jp-content-font-size1": "20px",
                    "--jp-code-font-size": "17px",
                    "& .jp-RenderedMarkdown table": {"font-size": "18px"},
                }
            }
        }
    },
}


def refresh(path: Path) -> None:
    notebook = executed(nbformat.read(path, as_version=4), path.parent)
    for cell in notebook.cells:
        if {"check", "drawing"} & set(cell.metadata.get("tags", [])):
            cell.metadata["jupyter"] = {"source_hidden": True}
    if not is_lab(notebook):
        for cell in notebook.cells:
            give_a_slide(cell)
        opening = notebook.cells[0]
        opening.source = STATED.sub(lambda _: sentence(notebook), opening.source)
    write_whole(path, (nbformat.writes(notebook) + "\n").encode())


def is_lab(notebook: nbformat.NotebookNode) -> bool:
    return any("nbgrader" in cell.metadata for cell in notebook.cells)


def give_a_slide(cell: nbformat.NotebookNode) -> None:
    tags = cell.metadata.get("tags", [])
    kind = "slide" if cell.source.startswith("## ") else "subslide"
    default = nbformat.from_dict({"slide_type": "skip" if "check" in tags else kind})
    cell.metadata.setdefault("slideshow", default)


def executed(notebook: nbformat.NotebookNode, folder: Path) -> nbformat.NotebookNode:
    NotebookClient(
        notebook,
        kernel_name="python3",
        resources={"metadata": {"path": folder}},
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
    ).execute()
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if not is_progress_bar(output)]
            for output in cell.outputs:
                data = output.get("data", {})
                data.pop(WIDGET_VIEW, None)
                if "image/png" in data:
                    data["image/png"] = with_palette(data["image/png"])
    return notebook


def is_progress_bar(output: nbformat.NotebookNode) -> bool:
    data = output.get("data", {})
    return WIDGET_VIEW in data and "image/png" not in data


def with_palette(encoded_png: str) -> str:
    """256 colours are plenty for a diagram, and take a third of the space."""
    image, buffer = Image.open(io.BytesIO(base64.b64decode(encoded_png))), io.BytesIO()
    image.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE).save(
        buffer, "png", optimize=True
    )
    return base64.b64encode(buffer.getvalue()).decode()


def main(names: list[str]) -> None:
    paths = [Path(name) for name in names] or ALL
    # Compile now, or the announcement would end up in a notebook.
    compile_kernels()
    for path in paths:
        try:
            refresh(path)
        except (CellExecutionError, OSError) as error:
            sys.exit(f"{path.name} was left as it was:\n{error}")
        print(f"{path.name}: {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main(sys.argv[1:])
