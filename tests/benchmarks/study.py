"""Write the results that lecture 15 reads: python -m tests.benchmarks.study"""

import csv
import io
import os
import platform
import re
from pathlib import Path

import numba

from tests.oracles import ROOT
from tspkit._base.saving import write_whole
from tspkit._cli.warm_up import compile_kernels
from tspkit.widgets import _study


def processor():
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text("utf-8")) if info.exists() else None
    return named[1] if named else platform.processor()


if __name__ == "__main__":
    compile_kernels()
    rows, text = list(_study.measurements(_study.INSTANCES)), io.StringIO()
    text.write(
        "# command: python -m tests.benchmarks.study\n"
        f"# hardware: {processor()}, one of {os.cpu_count()} cores\n"
        f"# software: {platform.system()}, Python {platform.python_version()}, "
        f"numba {numba.__version__}\n"
        f"# limit: {_study.SECONDS} s for each run, without compiling\n"
    )
    table = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    table.writeheader()
    table.writerows(rows)
    write_whole(ROOT / "data" / "study.csv", text.getvalue().encode())
