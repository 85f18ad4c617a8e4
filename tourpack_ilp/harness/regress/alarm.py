"""Limits of time and memory on a function that runs in our own process."""

import os
import select
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal

from tourpack_ilp.harness.regress.guard import memory_of
from tourpack_ilp.harness.regress.process import MEMORY_POLL_SECONDS

Limit = Literal["time", "memory"]

_DEAF_SECONDS = 0.5  # a function that lets no alarm through for this long is in native code


class _Ended(BaseException):
    """Passes through the solver's own `except Exception`."""


class Alarm:
    """Interrupts a block after `seconds`, or once it has taken `memory` bytes. `passed` then says which.

    A library may turn the interruption into an error of its own, or swallow it, so `passed` is what counts.
    """

    def __init__(self, seconds: float, memory: int | None) -> None:
        self.passed: Limit | None = None
        self.was_deaf = False
        self._seconds = seconds
        self._memory = memory
        self._held = memory_of(os.getpid()) if memory else 0
        self._start = self._last_ring = time.monotonic()

    @contextmanager
    def set(self) -> Iterator[None]:
        """Python delivers signals to the main thread only, and this one on POSIX."""
        is_main = threading.current_thread() is threading.main_thread()
        if not is_main or self._seconds > 1e8 or not hasattr(signal, "setitimer"):
            yield
            return
        handler = signal.signal(signal.SIGALRM, self._ring)
        start, (pending, interval) = time.monotonic(), signal.setitimer(signal.ITIMER_REAL, 0)
        try:
            first = min(self._seconds, MEMORY_POLL_SECONDS) if self._memory else self._seconds
            signal.setitimer(signal.ITIMER_REAL, max(first, 1e-6), MEMORY_POLL_SECONDS if self._memory else 0.5)
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, handler)
            if pending:  # somebody else's alarm, such as a test runner's
                signal.setitimer(signal.ITIMER_REAL, max(pending - (time.monotonic() - start), 1e-6), interval)

    def scout(self, call: Callable[[], object]) -> Limit | None:
        """The limit that the call passes in a copy of this process, which can be ended even in native code.

        Not every library works in such a copy, so nothing else that happens there counts.
        """
        if sys.platform != "linux":
            return None
        reading, writing = os.pipe()
        with warnings.catch_warnings(action="ignore"):  # about our threads, which the copy does not need
            copy = os.fork()
        if not copy:
            try:
                signal.signal(signal.SIGALRM, signal.SIG_DFL)
                signal.alarm(int(min(self._seconds, 1e8)) + 2)  # in case we are killed
                call()
            finally:
                os._exit(0)
        os.close(writing)
        try:
            while not select.select([reading], [], [], MEMORY_POLL_SECONDS)[0]:
                if limit := self._limit_of(copy):
                    return limit
            return None
        finally:
            os.close(reading)
            os.kill(copy, signal.SIGKILL)
            os.waitpid(copy, 0)

    def _limit_of(self, process: int) -> Limit | None:
        if time.monotonic() - self._start >= self._seconds:
            return "time"
        return "memory" if self._memory and memory_of(process) - self._held > self._memory else None

    def _ring(self, *_: object) -> None:
        self.was_deaf |= bool(self._memory) and time.monotonic() - self._last_ring > _DEAF_SECONDS
        self._last_ring = time.monotonic()
        self.passed = self.passed or self._limit_of(os.getpid())
        if self.passed:
            raise _Ended
