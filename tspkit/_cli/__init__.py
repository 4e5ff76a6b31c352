"""The `tspkit` command."""

import io
import json
import math
import os
import re
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from tspkit._base.errors import InputError
from tspkit._base.saving import as_path
from tspkit._cli import _arguments
from tspkit._cli._commands import run_check, run_solve
from tspkit._cli._lab import open_course
from tspkit._cli._messages import in_one_line
from tspkit.solve import solve


def main(words: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a console may lack a letter of a file's name
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        words = list(sys.argv[1:] if words is None else words)
        arguments, others = _arguments.parser().parse_known_args(words)
        if arguments.command == "lab":
            return _lab([word for word in words[1:] if word != "--copy-only"], arguments.copy_only)
        if others:
            raise InputError(f"unknown arguments: {' '.join(others)} (see tspkit --help)")
        return run_solve(arguments) if arguments.command == "solve" else run_check(arguments)
    except BrokenPipeError:  # the reader has gone, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 2
    except KeyboardInterrupt:
        print("tspkit: interrupted", file=sys.stderr)
        return 130
    except (InputError, OSError, MemoryError, ImportError) as error:
        print(f"tspkit: {in_one_line(str(error) or 'out of memory')}", file=sys.stderr)
        return 2


def _lab(words: list[str], copy_only: bool) -> int:
    """Only the first word can be the folder: in `--port 8889`, the number is JupyterLab's."""
    folder = words.pop(0) if words and not words[0].startswith("-") else "tspkit-course"
    return open_course(as_path(folder), None if copy_only else words)
