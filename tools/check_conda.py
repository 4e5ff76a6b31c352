"""Check the conda environment that runs this, with the lectures named. See .ci/conda."""

import json
import re
import sys
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def replaced_by_pip(prefix: Path) -> list[str]:
    """Name conda's packages that pip has removed, or has installed a second time."""
    by_pip = {
        re.sub(r"[_.]", "-", package.name.lower())
        for package in distributions(path=list(map(str, prefix.glob("lib/*/site-packages"))))
        if (package.read_text("INSTALLER") or "").strip() == "pip"
    }
    replaced = []
    for file in sorted(prefix.glob("conda-meta/*.json")):
        record = json.loads(file.read_text("utf-8"))
        metadata = [name for name in record["files"] if name.endswith(("/METADATA", "/PKG-INFO"))]
        is_removed = not all((prefix / name).exists() for name in metadata)
        if is_removed or (not metadata and record["name"].replace("_", "-") in by_pip):
            replaced.append(record["name"])
    return replaced


class Listener(NotebookClient):
    """A widget raises nothing when it fails. It says so in a caption, which is not an output."""

    complaints: list[str]

    def process_message(self, msg: dict[str, Any], *arguments: Any) -> Any:
        state = msg["content"].get("data", {}).get("state", {})
        for value in state.values():
            self.complaints += re.findall(r"[^<>]*could not be drawn[^<>]*", str(value))
        return super().process_message(msg, *arguments)


def faults(path: Path) -> list[str]:
    """Run a lecture in a fresh kernel, and say what went wrong."""
    notebook = nbformat.read(path, as_version=4)
    client = Listener(
        notebook, kernel_name="python3", timeout=600, resources={"metadata": {"path": path.parent}}
    )
    client.complaints = []
    try:
        client.execute()
    except CellExecutionError as error:
        return [str(error)]
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    if not any(WIDGET_VIEW in data and "image/png" in data for data in shown):
        return ["no widget was shown"]
    return list(dict.fromkeys(client.complaints))


def main(names: list[str]) -> None:
    if replaced := replaced_by_pip(Path(sys.prefix)):
        sys.exit(f"pip replaced conda's {', '.join(replaced)}: see the bounds in pyproject.toml.")
    for name in names:
        if found := faults(Path(name)):
            sys.exit("\n".join([f"{name} failed:", *found]))
        print(f"{name} ran, and its widgets were drawn.", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
