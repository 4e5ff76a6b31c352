"""The package as a lecturer gets it: built, installed elsewhere, and used outside the checkout."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from tests.oracles import ROOT
from tspkit._cli import main

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]
SOLVE = "import tspkit as tk; print(tk.__file__, tk.solve(tk.load('nine-towns')).status)"


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, ROOT)
    run(*PIP, "install", *OFFLINE, "--target", folder / "site", *folder.glob("*.whl"))
    return folder / "site"


def test_the_wheel_carries_the_course(installed, tmp_path):
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(installed)}}
    run(installed / "bin" / "tspkit", "lab", "--copy-only", **options)
    for pattern in "notebooks/*.ipynb", "notebooks/labs/*.ipynb", "docs/*.md", "data/*.csv":
        copies = {file.name for file in (tmp_path / "tspkit-course").glob(pattern)}
        assert copies == {file.name for file in ROOT.glob(pattern)}
    assert (installed / "tspkit" / "formats" / "published.json").exists()


@pytest.mark.parametrize("has_home", [True, False])
def test_an_install_that_cannot_be_written_to_compiles_once(installed, tmp_path, has_home):
    # Root may write anywhere, so a file stands in the way of each folder.
    for cache in [folder / "__pycache__" for folder in installed.glob("tspkit/**/")]:
        shutil.rmtree(cache, ignore_errors=True)
        if cache.parent.is_dir():
            cache.touch()
    home = tmp_path / "home"
    home.mkdir() if has_home else home.touch()
    places = {"PYTHONPATH": installed, "HOME": home, "XDG_CACHE_HOME": home, "TMPDIR": tmp_path}
    environment = os.environ | {name: str(path) for name, path in places.items()}
    environment.pop("NUMBA_CACHE_DIR", None)
    first, second = (run(sys.executable, "-c", SOLVE, cwd=tmp_path, env=environment) for _ in "12")
    assert first.stdout == second.stdout == f"{installed / 'tspkit' / '__init__.py'} optimal\n"
    assert "Compiling" in first.stderr and "Compiling" not in second.stderr


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is no git checkout")
def test_from_a_git_url(tmp_path):
    run(*PIP, "install", *OFFLINE, "--target", tmp_path, f"git+{ROOT.as_uri()}")
    program = "import tspkit as tk; print(tk.__file__, tk.load('santa-catarina').n)"
    assert run(sys.executable, "-c", program, cwd=tmp_path).stdout.endswith(
        os.path.join(tmp_path.name, "tspkit", "__init__.py") + " 15\n"
    )


def test_the_commands_in_the_docs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "data", "data")
    text = "".join(
        page.read_text("utf-8") for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    )
    commands = [
        shlex.split(line, comments=True) for line in re.findall(r"^tspkit (\w.*)", text, re.M)
    ]
    assert {words[0] for words in commands} == {"solve", "check", "lab"}
    for words in commands:
        assert main(words + ["--copy-only"] * (words[0] == "lab")) == 0, words
