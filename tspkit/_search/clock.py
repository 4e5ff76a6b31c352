"""The stopwatch of a search, which does not count the time spent compiling."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock
from time import perf_counter


class Clock:
    """A stopwatch that stands still while any thread has paused it."""

    def __init__(self) -> None:
        self._started = self._paused_at = perf_counter()
        self._pauses = 0
        self._lock = Lock()

    def read(self) -> float:
        with self._lock:
            return (self._paused_at if self._pauses else perf_counter()) - self._started

    @contextmanager
    def paused(self) -> Iterator[None]:
        with self._lock:
            if self._pauses == 0:
                self._paused_at = perf_counter()
            self._pauses += 1
        try:
            yield
        finally:
            with self._lock:
                self._pauses -= 1
                if self._pauses == 0:
                    self._started += perf_counter() - self._paused_at
