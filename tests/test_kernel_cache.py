"""Compiled code is reused exactly when it is sound and current."""

import os
import time

import pytest

from tests.clock import on_batch
from tests.oracles import ROOT
from tests.processes import run_python
from tspkit._cli.warm_up import compile_kernels

SOURCE = """
from inner import amount
from tspkit._base.kernels import kernel

@kernel
def add(x):
    return x + amount()
"""
INNER = (
    "from tspkit._base.kernels import inner_kernel\n@inner_kernel\ndef amount():\n    return {}\n"
)
PROGRAM = """
from outer import add
from tspkit._search.compiling import run_kernel
from tspkit._search.budget import Budget
print(run_kernel(Budget(), "a sum", add, 1))
"""


@pytest.fixture
def start(tmp_path):
    """Return a function that gives the answer of a new process, and whether it compiled."""

    def run():
        places = {"PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        done = run_python(PROGRAM, folder=tmp_path, PYTHONDONTWRITEBYTECODE="1", **places)
        assert done.returncode == 0, done.stderr
        return int(done.stdout), "Compiling" in done.stderr

    (tmp_path / "outer.py").write_text(SOURCE, "utf-8")
    (tmp_path / "inner.py").write_text(INNER.format(1), "utf-8")
    assert run() == (2, True)
    return run


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_file_is_replaced(start, tmp_path, suffix):
    for damage in lambda whole: whole[: len(whole) // 2], lambda _: b"", lambda whole: whole[::-1]:
        (file,) = tmp_path.rglob(f"*.{suffix}")
        file.write_bytes(damage(file.read_bytes()))
        assert start() == (2, True)
    assert start() == (2, False)


def test_the_text_of_the_sources_counts_and_not_their_dates(start, tmp_path):
    for file in tmp_path.glob("*.py"):
        os.utime(file, (time.time() + 10**7,) * 2)
    assert start() == (2, False)
    (tmp_path / "inner.py").write_text(INNER.format(5), "utf-8")
    os.utime(tmp_path / "inner.py", (10**9,) * 2)
    assert start() == (6, True)


def test_a_fast_folder_is_renewed_with_the_plain_files_above_it(start, tmp_path):
    (tmp_path / "_fast").mkdir()
    (tmp_path / "_fast" / "adding.py").write_text(SOURCE, "utf-8")
    (tmp_path / "outer.py").write_text("from _fast.adding import add")
    assert start() == (2, True)
    (tmp_path / "inner.py").write_text(INNER.format(5), "utf-8")
    assert start() == (6, True)


def test_interrupt_ends_the_command_without_waiting_for_the_compiler():
    program = """
import _thread, sys, threading
from numba.core.dispatcher import Dispatcher
from tspkit._cli import main

def compile_for_ever(*_):
    _thread.interrupt_main()
    threading.Event().wait()

Dispatcher.compile = compile_for_ever
sys.exit(main(["solve", "data/santa-catarina.json", "--method", "ils"]))
"""
    done = run_python(program)
    assert "interrupted" in done.stdout and "Traceback" not in done.stderr


def test_interrupt_ends_the_warm_up_and_not_just_one_of_its_searches(monkeypatch):
    def interrupt(budget):
        raise KeyboardInterrupt

    on_batch(monkeypatch, 1, interrupt)
    with pytest.raises(KeyboardInterrupt):
        compile_kernels()
