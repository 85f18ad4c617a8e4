"""Time limits and Ctrl-C. A search polls its `Deadline` and, once that has passed, returns what it has."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from tourpack_ilp.errors import InputError

DEFAULT_TIME_LIMIT = 60.0

_interrupt = threading.Event()


@dataclass(frozen=True)
class Deadline:
    """A moment on this process's monotonic clock. Ctrl-C under `graceful_interrupt` ends every deadline."""

    at: float = math.inf

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        if not seconds >= 0:
            raise InputError(f"the time limit must be zero or more seconds, not {seconds}")
        return cls(time.monotonic() + seconds)

    @property
    def remaining(self) -> float:
        """Seconds left: never negative, possibly infinite."""
        return 0.0 if _interrupt.is_set() else max(0.0, self.at - time.monotonic())

    @property
    def expired(self) -> bool:
        return self.remaining == 0

    def share(self, fraction: float) -> "Deadline":
        """The moment at which `fraction` of the time now left has gone."""
        return self.capped(self.remaining * fraction)

    def capped(self, seconds: float) -> "Deadline":
        return Deadline(min(self.at, Deadline.after(min(self.remaining, seconds)).at))


def interrupted() -> bool:
    return _interrupt.is_set()


@contextmanager
def graceful_interrupt() -> Iterator[None]:
    """Make the first Ctrl-C end every deadline, so that searches wind up. A second raises KeyboardInterrupt."""

    def on_signal(_number: int, _frame: object) -> None:
        if _interrupt.is_set():
            raise KeyboardInterrupt
        _interrupt.set()

    previous = signal.signal(signal.SIGINT, on_signal)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
        _interrupt.clear()
