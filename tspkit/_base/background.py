"""Run a step that cannot look at the clock in a thread, so that whoever waits for it can."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Thread
from typing import TypeVar

Value = TypeVar("Value")

POLL_SECONDS = 0.02


def start(step: Callable[..., Value], *arguments: object, daemon: bool = True) -> Future[Value]:
    """Begin `step`. Unlike an executor's thread, a daemon does not keep Python from ending."""
    job: Future[Value] = Future()

    def work() -> None:
        try:
            job.set_result(step(*arguments))
        except BaseException as error:
            job.set_exception(error)

    Thread(target=work, daemon=daemon).start()
    return job


def wait_for(job: Future[Value], look: Callable[[], object] = lambda: None) -> Value:
    """Return the job's result. `look` is called often, and may raise to end the wait.

    The wait is in short pieces, because on Windows an Interrupt does not wake a sleeping thread.
    """
    while wait([job], POLL_SECONDS).not_done:
        look()
    return job.result()
