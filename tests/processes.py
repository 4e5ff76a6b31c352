"""Run a program in a fresh Python, for what can happen only once in a process."""

import os
import subprocess
import sys

from tests.oracles import ROOT


def run_python(program, *words, folder=ROOT, encoding="utf-8", **variables):
    environment = os.environ | {"PYTHONIOENCODING": encoding} | variables
    command = [sys.executable, "-c", program, *map(str, words)]
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding=encoding, timeout=600
    )
