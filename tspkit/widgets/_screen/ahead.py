"""Work that is done while the kernel is idle, and is dropped as soon as it is wanted.

It runs on the kernel's own event loop, because matplotlib is not safe in a second thread.
"""

import asyncio
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import zmq
from ipykernel.kernelbase import Kernel

from tspkit._search.budget import interrupt

_PAUSE = 0.03  # seconds, so that the browser has the processor for the picture that it just got
_PAUSE_FOR_A_HAND = 0.3  # which may be in the middle of a drag


class _Wanted(threading.Event):
    """Set once a cell or a control is waiting. A search takes that for an Interrupt."""

    def __init__(self, kernel: Any) -> None:
        super().__init__()
        self._kernel = kernel

    def is_set(self) -> bool:
        if threading.current_thread() is threading.main_thread():  # the socket is only for that
            # Flushing only moves a message from the socket into the kernel's queue.
            arrived = self._kernel.shell_stream.flush(zmq.POLLIN, limit=1)
            if arrived or not self._kernel.msg_queue.empty():
                self.set()
        return super().is_set()


def give_way() -> None:
    """Call this between the parts of a job."""
    if (wanted := interrupt.get()) and wanted.is_set():
        raise KeyboardInterrupt


def start(jobs: Callable[[], Iterator[None]], after_a_hand: bool) -> "asyncio.Task[None] | None":
    """Run `jobs`, from the beginning after each break. Outside Jupyter, do nothing."""
    kernel: Any = Kernel.instance() if Kernel.initialized() else None
    if not hasattr(kernel, "msg_queue") or threading.current_thread() != threading.main_thread():
        return None
    pause = _PAUSE_FOR_A_HAND if after_a_hand else _PAUSE
    return kernel.io_loop.asyncio_loop.create_task(_work(kernel, jobs, pause))


async def _work(kernel: Kernel, jobs: Callable[[], Iterator[None]], pause: float) -> None:
    while True:
        await asyncio.sleep(pause)
        interrupt.set(_Wanted(kernel))  # for this task alone
        with suppress(KeyboardInterrupt):
            give_way()
            for _ in jobs():
                await asyncio.sleep(0.001)
                give_way()
            return
