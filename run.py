"""Set up the course in .venv, then open it. Needs only Python 3.11 or later.

python run.py              open JupyterLab on the first notebook
python run.py test         run the tests, the doctests and the notebooks
python run.py notebooks    refresh the outputs stored in the notebooks
python run.py export       write static pages and slides to site/
python run.py setup        only install and compile

Further arguments go to JupyterLab or pytest, or name the notebooks to refresh.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
FIRST_NOTEBOOK = ROOT / "notebooks" / "00-start-here.ipynb"
OLDEST_PYTHON = (3, 11)

COMMANDS = {
    "lab": ["-m", "jupyterlab", f"--ServerApp.root_dir={ROOT}", str(FIRST_NOTEBOOK)],
    "test": ["-m", "pytest"],
    "notebooks": [str(ROOT / "tools" / "refresh_notebooks.py")],
    "export": [str(ROOT / "tools" / "export_course.py")],
    "setup": [],
}


def run(*command: object) -> int:
    """Run a program to its end. Ctrl-C reaches it too, and is left for it to handle."""
    path = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", "")])
    process = subprocess.Popen(list(map(str, command)), cwd=ROOT, env={**os.environ, "PATH": path})
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue


def step(title: str, advice: str, *command: object) -> None:
    print(f"{title} ...", flush=True)
    if run(*command) != 0:
        sys.exit(f"{title} failed. {advice}")


def set_up() -> None:
    # An editable install points at this folder, so moving the folder also calls for a new one.
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = VENV / "installed.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    if not PYTHON.exists() or run(PYTHON, "-c", "import pip") != 0:
        advice = "On Debian or Ubuntu, install python3-venv first."
        step("Creating .venv", advice, sys.executable, "-m", "venv", "--clear", VENV)
    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", ".[dev]"]
    advice = "Read the message above, check the network, and try again."
    step("Installing (a few minutes, this once only)", advice, PYTHON, *install)
    step("Preparing the solvers", "Delete .venv and try again.", PYTHON, "-m", "tspkit._warm_up")
    stamp.write_text(wanted)


def main(arguments: list) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"The course needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if not arguments or arguments[0].startswith("-"):
        arguments = ["lab", *arguments]
    name, *rest = arguments
    if name not in COMMANDS:
        sys.exit(f"Unknown command {name!r}.\n\n{__doc__}")
    set_up()
    return run(PYTHON, *COMMANDS[name], *rest) if COMMANDS[name] else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
