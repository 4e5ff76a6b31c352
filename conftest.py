"""Choose the tests, share them among the workers, and prepare the kernels for the notebooks."""

import gc
import os
from pathlib import Path

import pytest

# The workers fill the cores already. NumPy reads these when it is first imported.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

# These start first, so that no worker is left alone with one of them at the end.
LONGEST = ("tests/browser/", "tests/test_install.py", "tests/widgets/", "tests/mip/", "notebooks/")
ALL_ADDS = "the browser tests, and the exhaustive sweeps"


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--all", action="store_true", help=f"also run {ALL_ADDS}")


def pytest_sessionstart(session: pytest.Session) -> None:
    from tspkit._cli.warm_up import compile_kernels

    os.environ["PYTHONSTARTUP"] = str(Path(__file__).parent / "tests" / "nbval_startup.py")
    # Compile before the workers start, or the announcement would differ from a stored output.
    if not hasattr(session.config, "workerinput"):
        compile_kernels()


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    if not config.getoption("all"):
        left_out = [item for item in items if item.get_closest_marker("exhaustive")]
        config.hook.pytest_deselected(items=left_out)
        items[:] = [item for item in items if item not in left_out]
    if hasattr(config, "workerinput"):
        items.sort(key=place_in_queue)


def pytest_collection_finish() -> None:
    gc.freeze()  # or each full collection of garbage would walk through all that was imported


def place_in_queue(item: pytest.Item) -> int:
    places = (place for place, start in enumerate(LONGEST) if item.nodeid.startswith(start))
    return next(places, len(LONGEST))


def pytest_terminal_summary(terminalreporter: pytest.TerminalReporter) -> None:
    if not terminalreporter.config.getoption("all"):
        terminalreporter.write_line(f"`python run.py test --all` adds {ALL_ADDS}.")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers(config: pytest.Config) -> int | None:
    """A single file runs without workers. None leaves the number to xdist: one for each core."""
    files = {argument.split("::")[0] for argument in config.args}
    if len(files) == 1 and Path(*files).is_file():
        return 0
    return None


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config: pytest.Config, log: object) -> object:
    from xdist.scheduler import LoadFileScheduling

    class Scheduler(LoadFileScheduling):
        """A file stays in one worker, in order: its cells share a kernel, its tests a cache."""

        def _split_scope(self, nodeid: str) -> str:
            if config.getoption("all") and nodeid.startswith("tests/browser/test_jupyterlab"):
                return nodeid  # too much for one worker, so each opens a browser
            return super()._split_scope(nodeid)

    config.option.loadscopereorder = False  # it would put the file with most tests first
    return Scheduler(config, log)
