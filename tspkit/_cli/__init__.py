"""The `tspkit` command: run a subcommand, and turn an error into a line and an exit code."""

import io
import os
import sys
from collections.abc import Sequence

from tspkit._base.errors import InputError
from tspkit._cli import _arguments
from tspkit._cli._commands import run_check, run_solve
from tspkit._cli._lab import run_lab
from tspkit._cli._messages import in_one_line


def main(words: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a console may lack a letter of a file's name
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        words = list(sys.argv[1:] if words is None else words)
        arguments, others = _arguments.parser().parse_known_args(words)
        if arguments.command == "lab":
            return run_lab(words[1:], arguments.copy_only)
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
