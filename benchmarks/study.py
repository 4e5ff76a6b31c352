"""Run the experiment of lecture 15, and write the results that it reads to data/study.csv."""

import csv
import io
import os
import platform
import re
from pathlib import Path

import numba

from benchmarks._command import Parser, sample
from tspkit._base.saving import write_whole
from tspkit._cli.warm_up import compile_kernels
from tspkit.widgets import _study

RESULTS = Path(__file__).parents[1] / "data" / "study.csv"


def processor():
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text("utf-8")) if info.exists() else None
    return named[1] if named else platform.processor()


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_sample("instances")
    parser.add_argument("--output", metavar="FILE", type=Path, help="write to this file instead")
    options = parser.parse_args(words)
    if options.sample and not options.output:
        parser.error("--sample needs --output, since the lecture needs every instance")
    output = options.output or RESULTS
    if output.is_dir() or not output.parent.is_dir():
        parser.error(f"{output} must be a file in a folder that exists")
    compile_kernels()
    rows = list(_study.measurements(sample(_study.INSTANCES, options.sample)))
    text = io.StringIO()
    command = f"{parser.prog} --sample {options.sample}" if options.sample else parser.prog
    text.write(
        f"# command: {command}\n"
        f"# hardware: {processor()}, one of {os.cpu_count()} cores\n"
        f"# software: {platform.system()}, Python {platform.python_version()}, "
        f"numba {numba.__version__}\n"
        f"# limit: {_study.SECONDS} s for each run, without compiling\n"
    )
    table = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    table.writeheader()
    table.writerows(rows)
    write_whole(output, text.getvalue().encode())
    print(f"{len(rows)} runs written to {output}")


if __name__ == "__main__":
    main()
