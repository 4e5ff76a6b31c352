"""Run a step that cannot look at the clock in a thread, so that whoever waits for it can."""

import ctypes
from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Thread
from typing import TypeVar

Value = TypeVar("Value")

POLL_SECONDS = 0.02


def start(step: Callable[..., Value], *arguments: object, daemon: bool = True) -> Future[Value]:
    """Begin `step`. Unlike an executor's thread, a daemon does not keep Python from ending."""
    job: Future[Value] = Future()
    Thread(target=_work, args=(job, step, *arguments), daemon=daemon).start()
    return job


def wait_for(job: Future[Value], look: Callable[[], object] = lambda: None) -> Value:
    """Return the job's result. `look` is called often, and may raise to end the wait.

    The wait is in short pieces, because on Windows an Interrupt does not wake a sleeping thread.
    """
    while wait([job], POLL_SECONDS).not_done:
        look()
    return job.result()


def run_until_stopped(step: Callable[[], Value], look: Callable[[], object]) -> Value:
    """Like `wait_for`, but the end of the wait also ends the step, even in an endless loop."""
    job: Future[Value] = Future()
    thread = Thread(target=_work, args=(job, step), daemon=True)
    try:
        thread.start()
        return wait_for(job, look)
    finally:
        if not job.done():
            start(_end, thread, job)


def _work(job: Future[Value], step: Callable[..., Value], *arguments: object) -> None:
    try:
        job.set_result(step(*arguments))
    except BaseException as error:
        if not job.done():
            job.set_exception(error)


def _end(thread: Thread, job: Future[Value]) -> None:
    """Raise SystemExit inside a thread: unlike an alarm signal, this exists on every platform."""
    while thread.ident and thread.is_alive() and not job.done():  # again, if the step caught it
        ctypes.pythonapi.PyThreadState_SetAsyncExc(
            ctypes.c_ulong(thread.ident), ctypes.py_object(SystemExit)
        )
        thread.join(5 * POLL_SECONDS)
