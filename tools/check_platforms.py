"""Check that each platform can install the course without a compiler, as docs/installing.md says.

Needs the network, and the extra "platforms".
It resolves with uv, because `pip --platform` evaluates markers for this machine, not the target.
"""

import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PYTHONS = ["3.11", "3.12", "3.13", "3.14"]
PLATFORMS = {
    "Linux, x86-64": "x86_64-manylinux_2_28",
    "Linux, ARM": "aarch64-manylinux_2_28",
    "macOS, Intel": "x86_64-apple-darwin",
    "macOS, ARM": "aarch64-apple-darwin",
    "Windows, x86-64": "x86_64-pc-windows-msvc",
    "Windows, ARM": "aarch64-pc-windows-msvc",
}
WHEELS_ONLY = "--only-binary=:all:"


class Unresolved(Exception):
    """No set of versions meets the requirements."""


def resolve(requirements: list[str], platform: str, python: str, *options: str) -> set[str]:
    """Return pins such as "numba==0.62.1"."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "-", "--no-header", "--no-annotate"]
    command += ["--quiet", f"--python-platform={platform}", f"--python-version={python}", *options]
    done = subprocess.run(
        command, input="\n".join(requirements), capture_output=True, encoding="utf-8"
    )
    if "No solution found" in done.stderr:
        raise Unresolved(done.stderr)
    if done.returncode != 0:
        sys.exit(f"uv failed, so nothing is known about {platform}:\n{done.stderr}")
    return set(done.stdout.split())


def has_wheel(pin: str, platform: str, python: str) -> bool:
    try:
        return bool(resolve([pin], platform, python, WHEELS_ONLY, "--no-deps"))
    except Unresolved:
        return False


def verdict(requirements: list[str], platform: str, python: str) -> str:
    try:
        wheels = resolve(requirements, platform, python, WHEELS_ONLY)
    except Unresolved as error:
        numba = "\n".join(line for line in requirements if line.startswith("numba"))
        if not has_wheel(numba, platform, python):
            return "no numba"
        print(error, file=sys.stderr)
        return "no wheels"
    # uv steps back from a wheel whose dependency has none. pip keeps it, and builds the dependency.
    newest = resolve(requirements, platform, python)
    names = {pin.split("==")[0] for pin in wheels}
    for pin in sorted(newest):
        if pin.split("==")[0] not in names and not has_wheel(pin, platform, python):
            return f"pip builds {pin}"
    for pin in sorted(newest - wheels):
        if pin.split("==")[0] in names and has_wheel(pin, platform, python):
            return f"pip takes {pin}, and builds what it needs"
    return "yes" if "pyscipopt" in names else "without SCIP"


def main() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    requirements = project["dependencies"] + project["optional-dependencies"]["dev"]
    page = (ROOT / "docs" / "installing.md").read_text("utf-8")
    print(f"| Python | {' | '.join(PYTHONS)} |")
    differing = []
    for name, platform in PLATFORMS.items():
        row = f"| {name} | {' | '.join(verdict(requirements, platform, v) for v in PYTHONS)} |"
        print(row, flush=True)
        if row not in page:
            differing.append(name)
    if differing:
        sys.exit(f"The table in docs/installing.md says otherwise for: {'; '.join(differing)}.")


if __name__ == "__main__":
    main()
