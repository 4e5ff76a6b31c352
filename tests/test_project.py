"""The set-up script, the links and the data."""

import os
import re
import socket
import sys
import tomllib
from pathlib import Path

import pytest

import run
import tspkit as tk
from tests.oracles import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """Point run.py at an empty project, and record what it would run."""
    recorded = []

    def record(*command, errors=None):
        recorded.append(" ".join(map(str, command[1:])))
        if "venv" in command:
            run.PYTHON.parent.mkdir(parents=True)
            run.PYTHON.touch()
        return 0

    (tmp_path / "pyproject.toml").write_text("one")
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(run, "PYTHON", tmp_path / ".venv" / "bin" / "python")
    monkeypatch.setattr(run, "run", record)
    return recorded


def installs(commands):
    return sum("pip install" in command for command in commands)


def targets(commands):
    return [command.split()[-1] for command in commands if "pip install" in command]


def test_installing_happens_only_after_a_change(commands):
    run.main(["test", "-k", "graph"])
    run.main(["notebooks"])
    assert installs(commands) == 1
    assert any(re.fullmatch("-m pytest .* -k graph", command) for command in commands)
    (run.ROOT / "pyproject.toml").write_text("two")
    run.main(["setup"])
    assert installs(commands) == 2


@pytest.mark.parametrize(
    ("words", "target"),
    [
        ([], "."),
        (["notebooks"], "."),
        (["export"], ".[export]"),
        (["setup"], "."),
        (["test"], ".[test]"),
        (["test", "--all"], ".[test]"),
        (["setup", "--dev"], ".[dev]"),
    ],
)
def test_a_command_installs_only_what_it_needs(commands, words, target):
    run.main(words)
    assert targets(commands) == [target]


def test_tools_are_added_once_and_then_serve_every_command(commands):
    for words in 2 * [[], ["test"], [], ["test"], ["setup", "--dev"]]:
        run.main(words)
    assert targets(commands) == [".", ".[test]", ".[dev]"]
    assert sum("-m venv" in command for command in commands) == 1


def test_the_tools_are_extras():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    assert set(extras["dev"]) == {*extras["test"], "deno", "ruff"}
    assert set(extras["export"]) < set(extras["test"])
    assert not re.search("dask|mypy|playwright|ruff|xdist", " ".join(project["dependencies"]))


def test_a_failed_install_is_tried_again(commands, monkeypatch):
    record = run.run
    monkeypatch.setattr(run, "run", lambda *words, **_: record(*words) or "install" in words)
    for _ in range(2):
        with pytest.raises(SystemExit, match="pip's message above says why"):
            run.main([])
    assert installs(commands) == 2


def test_an_older_wheel_is_preferred_to_a_build(commands):
    run.main(["setup"])
    assert any("pip install" in command and "--prefer-binary" in command for command in commands)


RETRY = "WARNING: Retrying (Retry(total={})) after connection broken by '{}': /simple/numba/\n"
NOTHING_FOUND = "ERROR: No matching distribution found for numba>=0.61\n"
BUILD_FAILED = "  ERROR: Failed building wheel for llvmlite\n"


@pytest.mark.parametrize(
    ("errors", "advice"),
    [
        (BUILD_FAILED, "no wheel"),
        (RETRY.format(4, "ReadTimeoutError('Read timed out. (15)')") + BUILD_FAILED, "no wheel"),
        (RETRY.format(0, "NewConnectionError()") + NOTHING_FOUND, "network"),
        (RETRY.format(0, "SSLError(CERTIFICATE_VERIFY_FAILED)") + NOTHING_FOUND, "PIP_CERT"),
        ("ReadTimeoutError: HTTPSConnectionPool(port=443): Read timed out.\n", "network"),
        ("OSError: [Errno 28] No space left on device\n" + BUILD_FAILED, "disk is full"),
        ("OSError: [WinError 5] Acesso negado: 'jupyter-lab.exe'", "Close any JupyterLab"),
        ("HINT: this system does not have Windows Long Path support enabled.", "too long"),
        ("ERROR: ResolutionImpossible: for help visit", "conflict"),
        ("ERROR: Operation cancelled by user", "interrupted"),
    ],
)
def test_the_advice_fits_the_cause(errors, advice):
    assert advice in run.advice_on(errors)
    assert ("network" in run.advice_on(errors)) == (advice == "network")


@pytest.mark.parametrize(
    ("needs", "backend", "has_index", "advice"),
    [
        (["hatchling"], "", True, "Check the network"),
        (["llvmlite"], "", False, "no wheel"),
        ([], "raise RuntimeError('no compiler')", False, "no wheel"),
    ],
)
def test_the_advice_when_pip_really_fails(
    tmp_path, monkeypatch, capfd, needs, backend, has_index, advice
):
    project = f"[build-system]\nrequires = {needs}\nbuild-backend = 'own'\nbackend-path = ['.']"
    (tmp_path / "pyproject.toml").write_text(project, "utf-8")
    (tmp_path / "own.py").write_text(backend, "utf-8")
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "PYTHON", Path(sys.executable))
    for name in [name for name in os.environ if re.search("^PIP_|_PROXY$", name, re.I)]:
        monkeypatch.delenv(name)
    with socket.socket() as index:
        index.bind(("127.0.0.1", 0))  # it never listens
        monkeypatch.setenv("PIP_INDEX_URL", f"http://127.0.0.1:{index.getsockname()[1]}")
        monkeypatch.setenv("PIP_NO_INDEX", str(not has_index))
        monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
        monkeypatch.setenv("PIP_RETRIES", "1")
        monkeypatch.setenv("PIP_TIMEOUT", "2")
        with pytest.raises(SystemExit, match=advice):
            run.install(".")
    assert "error" in capfd.readouterr().err.lower()  # pip's own message is still shown


def test_jupyterlab_opens_the_first_notebook_with_authentication_on(commands):
    run.main([])
    assert commands[-1].startswith("-m jupyterlab")
    assert commands[-1].endswith(NOTEBOOKS[0].name)
    assert not re.search(r"token|password|--ip", commands[-1].replace(str(ROOT), ""))


def test_an_unknown_command_installs_nothing(commands):
    with pytest.raises(SystemExit, match="Unknown command"):
        run.main(["tets"])
    assert commands == []


def test_links_lead_somewhere():
    for page in [
        *ROOT.glob("notebooks/**/[0-9]*.ipynb"),
        *ROOT.glob("*.md"),
        *ROOT.glob("d*/*.md"),
    ]:
        for target in re.findall(r"\]\(([\w./-]+\.(?:md|ipynb|png|gif))", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_every_instance_loads_and_is_described():
    readme = (ROOT / "data" / "README.md").read_text(encoding="utf-8")
    for file in (ROOT / "data").glob("*.json"):
        assert tk.solve(tk.load(file.stem)).status == "optimal"
        assert f"`{file.stem}`" in readme
