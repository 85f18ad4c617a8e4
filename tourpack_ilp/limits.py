"""Time limits and Ctrl-C. A search polls its `Deadline` and, once that has passed, returns what it has."""

import gc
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


class _Clock:
    """Monotonic time that stands still while any thread compiles, so that a first run gets as far as a later one."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._stops, self._stopped_at, self._lost = 0, 0.0, 0.0

    def now(self) -> float:
        with self._lock:
            return (self._stopped_at if self._stops else time.monotonic()) - self._lost

    @contextmanager
    def stopped(self) -> Iterator[None]:
        with self._lock:
            self._stopped_at = self._stopped_at if self._stops else time.monotonic()
            self._stops += 1
        try:
            yield
        finally:
            with self._lock:
                self._stops -= 1
                self._lost += 0.0 if self._stops else time.monotonic() - self._stopped_at


clock = _Clock()


@dataclass(frozen=True)
class Deadline:
    """A moment on this process's `clock`. Ctrl-C under `graceful_interrupt` ends every deadline."""

    at: float = math.inf

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        if not seconds >= 0:
            raise InputError(f"the time limit must be zero or more seconds, not {seconds}")
        return cls(clock.now() + seconds)

    @property
    def remaining(self) -> float:
        """Seconds left: never negative, possibly infinite."""
        return 0.0 if _interrupt.is_set() else max(0.0, self.at - clock.now())

    @property
    def expired(self) -> bool:
        return self.remaining == 0

    def share(self, fraction: float) -> "Deadline":
        """The moment at which `fraction` of the time now left has gone."""
        return self.capped(self.remaining * fraction)

    def sparing(self, seconds: float) -> "Deadline":
        """So much earlier, to keep time for what follows, but not before now."""
        return self.capped(max(0.0, self.remaining - seconds))

    def capped(self, seconds: float) -> "Deadline":
        return Deadline(min(self.at, Deadline.after(min(self.remaining, seconds)).at))


@contextmanager
def collector_paused() -> Iterator[None]:
    """For a step that makes millions of lists and keeps them. Python's cycle collector would triple its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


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
