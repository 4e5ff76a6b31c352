"""What pip and conda are asked for. .ci/conda and tools/check_platforms.py try it for real."""

import re
import shutil
import subprocess
import sys
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from tests.oracles import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
ENVIRONMENT = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))
CONDA_NAMES = {"matplotlib": "matplotlib-base", "nbconvert": "nbconvert-core"}
ONLY_IN_CONDA = {"python", "pip", "scip"}
ONLY_IN_PIP = {"jupyterlab-slideshow", "pyvrp"}
INTEL_MAC, WINDOWS_ON_ARM = ("darwin", "x86_64"), ("win32", "ARM64")
PLATFORMS = [
    ("linux", "x86_64"),
    ("linux", "aarch64"),
    INTEL_MAC,
    ("darwin", "arm64"),
    ("win32", "AMD64"),
    WINDOWS_ON_ARM,
]


def pip_bounds(*platforms):
    """The bounds on each package that hold on all these platforms at once."""
    bounds = {}
    for need in map(Requirement, PROJECT["dependencies"]):
        places = [{"sys_platform": name, "platform_machine": cpu} for name, cpu in platforms]
        if not need.marker or any(map(need.marker.evaluate, places)):
            bounds[need.name] = bounds.get(need.name, SpecifierSet()) & need.specifier
    return bounds


def conda_bounds():
    *lines, last = ENVIRONMENT["dependencies"]
    assert last == {"pip": ["-e ."]}
    return dict(re.fullmatch(r"([\w.-]+)(.*)", line).groups() for line in lines)


def test_conda_and_pip_agree():
    conda = conda_bounds()
    assert {name: SpecifierSet(conda[name]) for name in conda.keys() - ONLY_IN_CONDA} == {
        CONDA_NAMES.get(name, name): bounds
        for name, bounds in pip_bounds(*PLATFORMS).items()
        if name not in ONLY_IN_PIP
    }
    assert conda.keys() >= ONLY_IN_CONDA
    assert ENVIRONMENT["channels"] == ["conda-forge", "nodefaults"]


def test_binder_can_read_the_version_of_python():
    pin = re.fullmatch(r"=(3\.\d+)", conda_bounds()["python"])
    assert pin and pin[1] in SpecifierSet(PROJECT["requires-python"])


@pytest.mark.parametrize("platform", PLATFORMS, ids="-".join)
def test_only_a_platform_that_lacks_a_wheel_is_held_back(platform):
    bounds = pip_bounds(platform)
    assert "0.62.1" in bounds["numba"]
    assert ("0.63.0" in bounds["numba"]) == (platform != INTEL_MAC)
    assert ("pyscipopt" in bounds) == (platform != WINDOWS_ON_ARM)
    assert ("pyvrp" in bounds) == (platform not in (INTEL_MAC, WINDOWS_ON_ARM))
    assert ("nbconvert" in bounds) == (platform in (INTEL_MAC, WINDOWS_ON_ARM))


@pytest.mark.skipif(sys.platform == "win32", reason="the script is for Unix")
def test_without_micromamba_the_conda_check_says_that_it_is_skipped(tmp_path):
    (tmp_path / "dirname").symlink_to(shutil.which("dirname"))
    command = [shutil.which("bash"), ROOT / ".ci" / "conda"]
    said = subprocess.check_output(command, env={"PATH": str(tmp_path)}, text=True)
    assert "Skipped" in said and "micromamba" in said
