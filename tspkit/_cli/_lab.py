"""`tspkit lab`: give a student a copy of the lectures and the labs, and open it."""

import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from tspkit._base.saving import as_path, write_whole
from tspkit._cli.handout import student_copy
from tspkit.formats import course_folder

_PARTS = ("notebooks", "docs", "data")  # the lectures link to the other two


def run_lab(words: list[str], copy_only: bool) -> int:
    """Only the first word can be the folder: in `--port 8889`, the number is JupyterLab's."""
    words = [word for word in words if word != "--copy-only"]
    folder = "tspkit-course"
    if words and not words[0].startswith("-"):
        folder = words.pop(0)
    return open_course(as_path(folder), None if copy_only else words)


def _course_files() -> Iterator[tuple[Path, bytes]]:
    for part in _PARTS:
        for original in sorted(filter(Path.is_file, course_folder(part).iterdir())):
            yield Path(part, original.name), original.read_bytes()
    for lab in sorted(course_folder("notebooks").glob("labs/*.ipynb")):
        yield Path("notebooks", "labs", lab.name), student_copy(lab.read_bytes())


def _copy_course(folder: Path) -> None:
    """Copy what is missing. A file that is there already may hold a student's work, and stays."""
    copied = 0
    different = []
    for name, content in _course_files():
        copy = folder / name
        copy.parent.mkdir(parents=True, exist_ok=True)
        if not os.path.lexists(copy):
            write_whole(copy, content)
            copied += 1
        elif not copy.is_file() or copy.read_bytes() != content:
            different.append(copy.name)
    print(f"Copied {copied} files to {folder}.")
    if different:
        print(f"Kept your version of {', '.join(different)}. Rename one to get a fresh copy.")


def open_course(folder: Path, jupyter_options: list[str] | None) -> int:
    """Without `jupyter_options`, only copy."""
    _copy_course(folder)
    if jupyter_options is None:
        return 0
    from tspkit._cli.warm_up import compile_kernels

    compile_kernels()  # now, and not in front of a class
    first = folder.resolve() / "notebooks" / "00-start-here.ipynb"
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={folder.resolve()}"]
    server = subprocess.Popen([*command, str(first), *jupyter_options])
    while True:
        try:
            return server.wait()
        except KeyboardInterrupt:  # JupyterLab gets it too, and asks whether to stop
            continue
