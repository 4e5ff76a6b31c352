"""Set up the course in .venv, then open it. Needs only Python 3.11 or later.

python run.py              open JupyterLab on the first notebook
python run.py test         run the tests, the doctests and the notebooks
python run.py test --all   also run the exhaustive tests
python run.py notebooks    refresh the outputs stored in the notebooks
python run.py export       write pages and slides that need no Python to site/
python run.py setup        only install and compile
python run.py setup --dev  also install the tools for testing and linting

Further arguments go to JupyterLab or pytest, or name the notebooks to refresh.
"""

import hashlib
import os
import re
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
    "test": ["-m", "pytest", "--numprocesses=auto", "--maxprocesses=8"],
    "notebooks": [str(ROOT / "tools" / "refresh_notebooks.py")],
    "export": [str(ROOT / "tools" / "export_course.py")],
    "setup": [],
}
# What can be installed: the course, or the course with an extra. Each includes those before it.
TARGETS = [".", ".[export]", ".[test]", ".[dev]"]

# What pip says, and what to do about it. The first match counts: a full disk or a lost connection
# also makes a build fail. A retry that is not pip's last says nothing, as the next may succeed.
CAUSES = {
    r"Operation cancelled by user": "It was interrupted. Run the same command to go on.",
    r"No space left|quota exceeded|WinError 112": "The disk is full. Free 2 GB, and try again.",
    r"Long Path|WinError 206": (
        "A path is too long for Windows. Move this folder to a short one, such as C:\\tspkit."
    ),
    r"Permission denied|Read-only file system|WinError (5|32)\]": (
        "A file could not be written. Close any JupyterLab that runs from .venv, "
        "or move this folder to one that you may write to."
    ),
    r"CERTIFICATE_VERIFY_FAILED": (
        "pip does not trust the server's certificate. "
        "Behind a proxy that inspects traffic, set PIP_CERT to the proxy's certificate file."
    ),
    # hatchling is fetched first and suits every platform, so only the index can be at fault.
    r"Retry\(total=0|Max retries|Read timed out\.$|incomplete-download|found for hatchling": (
        "pip could not reach its package index. Check the network and any proxy, and try again."
    ),
    r"No matching distribution|[Ff]ailed (building|to build)|metadata-generation-failed"
    r"|subprocess-exited-with-error": (
        "A package named above seems to have no wheel for this Python on this computer. "
        "Delete .venv, and try Python 3.13 (64-bit). docs/installing.md lists the platforms."
    ),
    r"ResolutionImpossible": "The versions named above conflict. Delete .venv, and try again.",
}


def run(*command: object, errors: "list[str] | None" = None) -> int:
    """Run a program to its end. Ctrl-C reaches it too, and is left for it to handle.

    `errors` receives a copy of the lines that it writes to stderr.
    """
    path = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", "")])
    process = subprocess.Popen(
        list(map(str, command)),
        cwd=ROOT,
        env={**os.environ, "PATH": path},
        stderr=None if errors is None else subprocess.PIPE,
        errors="replace",
    )
    while True:
        try:
            if process.stderr and errors is not None:
                for line in process.stderr:
                    errors.append(line)
                    print(line, end="", file=sys.stderr, flush=True)
            return process.wait()
        except KeyboardInterrupt:
            continue


def step(title: str, advice: str, *command: object) -> None:
    print(f"{title} ...", flush=True)
    status = run(*command)
    if status == 130:
        sys.exit(f"{title} was interrupted. Run the same command to go on.")
    if status != 0:
        sys.exit(f"{title} failed. {advice}")


def advice_on(errors: str) -> str:
    found = (advice for sign, advice in CAUSES.items() if re.search(sign, errors, re.MULTILINE))
    return next(found, "pip's message above says why.")


def install(target: str) -> None:
    what = "the course" if target == "." else "the course and its tools"
    print(f"Installing {what} (a few minutes, this once only) ...", flush=True)
    # An older wheel is better than a newer source package, which would need a compiler.
    options = ["--quiet", "--disable-pip-version-check", "--prefer-binary"]
    errors: list[str] = []
    if run(PYTHON, "-m", "pip", "install", *options, "-e", target, errors=errors) != 0:
        sys.exit(f"Installing failed. {advice_on(''.join(errors))}")


def set_up(target: str) -> None:
    # An editable install points at this folder, so moving the folder also calls for a new one.
    version = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    enough = [f"{version} {each}" for each in TARGETS[TARGETS.index(target) :]]
    stamp = VENV / "installed.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text("utf-8") in enough:
        return
    if not PYTHON.exists() or run(PYTHON, "-c", "import pip") != 0:
        advice = "On Debian or Ubuntu, install python3-venv first."
        step("Creating .venv", advice, sys.executable, "-m", "venv", "--clear", VENV)
    install(target)
    step(
        "Preparing the solvers", "Delete .venv and try again.", PYTHON, "-m", "tspkit._cli.warm_up"
    )
    stamp.write_text(f"{version} {target}", "utf-8")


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
    if name == "test":
        set_up(".[test]")
    elif name == "export":
        set_up(".[export]")
    elif name == "setup" and "--dev" in rest:
        set_up(".[dev]")
    else:
        set_up(".")
    return run(PYTHON, *COMMANDS[name], *rest) if COMMANDS[name] else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
