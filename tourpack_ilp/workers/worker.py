"""A worker process, from both ends: `Worker` in the parent and `serve` in the child.

The child is a fresh interpreter. It inherits no thread or lock of a native solver, as a fork would, and it never
imports the caller's `__main__`, as multiprocessing's spawn would.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from multiprocessing.connection import Connection, Pipe
from typing import Any

from tourpack_ilp.limits import graceful_interrupt, interrupted

# After this long a worker hands back the rest of its batch, so that slow items spread over all workers.
SLICE_SECONDS = 2.0
_GRACE_SECONDS = 1.0
_BOOT = f"import sys; sys.path[:] = sys.argv[3:]; from {__name__} import serve; serve(*map(int, sys.argv[1:3]))"


@dataclass(frozen=True)
class Lost:
    """In place of a result: the worker died or raised."""

    reason: str


@dataclass(frozen=True)
class Reply:
    """The results of the first items of a batch, and the time they took."""

    results: list[Any]
    seconds: float


@dataclass(frozen=True)
class Note:
    """What a function says of its progress while it runs."""

    value: Any


_listener: ContextVar[Callable[[Any], object] | None] = ContextVar("listener", default=None)


def tell(value: Any) -> None:
    """From the thread of a function that a local pool runs, to the `watcher` of that run."""
    if listener := _listener.get():
        listener(value)


def request(function: Callable[[Any], Any], items: Sequence[Any]) -> bytes:
    return pickle.dumps((function, items), pickle.HIGHEST_PROTOCOL)


def has_processes() -> bool:
    """Whether this system can run a `Worker`, which takes POSIX's signals and inherited descriptors."""
    return os.name == "posix" and hasattr(signal, "SIGUSR1") and hasattr(signal, "pthread_sigmask")


def _for_the_parent() -> tuple[int, ...]:
    """These may reach the whole group, or the parent alone. So it decides: SIGUSR1 says wind up, SIGUSR2 end."""
    return signal.SIGINT, signal.SIGTERM, signal.SIGHUP


def answer_here(message: bytes, watcher: Callable[[Any], object] | None = None) -> Reply | Lost:
    """What a `Worker` would answer, from this process."""
    token = _listener.set(watcher)
    try:
        with redirect_stdout(sys.stderr):
            reply = _unpickled(_answer(message))
    finally:
        _listener.reset(token)
    assert not isinstance(reply, Note)
    return reply


def _unpickled(message: bytes) -> Reply | Lost | Note:
    try:
        reply: Reply | Lost | Note = pickle.loads(message)
    except Exception as error:
        return _raised(error)
    return reply


def _raised(error: Exception) -> Lost:
    return Lost(f"{type(error).__name__}: {error}")


class Worker:
    """One child process that answers one request at a time."""

    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        their_lifeline, self._lifeline = Pipe(duplex=False)
        descriptors = (theirs.fileno(), their_lifeline.fileno())
        # The child inherits the mask, so these signals wait until it has its handlers.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {*_for_the_parent(), signal.SIGUSR1})
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-c", _BOOT, *map(str, (*descriptors, *sys.path))],
                stdin=subprocess.DEVNULL,
                stdout=2,  # what a native library prints must not land among the JSON lines
                pass_fds=descriptors,
                env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
            )
        finally:
            theirs.close()
            their_lifeline.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def send(self, message: bytes) -> None:
        with suppress(OSError):  # `receive` reports the death
            self.connection.send_bytes(message)

    def receive(self) -> Reply | Lost:
        """The answer, past any notes."""
        while isinstance(message := self.hear(), Note):
            pass
        return message

    def hear(self) -> Reply | Lost | Note:
        try:
            message = self.connection.recv_bytes()
        except (EOFError, OSError):
            self._reap()
            code = self._process.returncode
            how = (
                f"was ended by signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exited with status {code}"
            )
            return Lost(f"the worker {how}")
        return _unpickled(message)

    def wind_up(self) -> None:
        """End every deadline in the child, for good. Call it once."""
        self._process.send_signal(signal.SIGUSR1)

    def close(self) -> None:
        self._process.send_signal(signal.SIGUSR2)
        self._reap()
        self.connection.close()
        self._lifeline.close()

    def _reap(self) -> None:
        try:
            self._process.wait(_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()


def serve(channel: int, lifeline: int) -> None:
    """The child's whole life."""
    _die_with_parent(lifeline)
    os.set_inheritable(channel, False)
    connection = Connection(channel)
    _listener.set(lambda value: connection.send_bytes(pickle.dumps(Note(value))))
    with graceful_interrupt():
        signal.signal(signal.SIGUSR1, signal.getsignal(signal.SIGINT))
        for number in _for_the_parent():
            signal.signal(number, lambda *_: None)
        # Unwinding lets the function end any process that it started.
        signal.signal(signal.SIGUSR2, lambda number, _: sys.exit(128 + number))
        sys.unraisablehook = _exit_all_the_same
        status = 0
        try:
            signal.pthread_sigmask(signal.SIG_SETMASK, ())
            while True:
                connection.send_bytes(_answer(connection.recv_bytes()))
        except SystemExit as stop:
            status = stop.code if isinstance(stop.code, int) else 1
        finally:
            os._exit(status)  # no waiting for a solver's threads


def _exit_all_the_same(unraisable: sys.UnraisableHookArgs) -> None:
    """A finalizer or a callback from native code, as while numba compiles, would print SystemExit and go on."""
    if isinstance(stop := unraisable.exc_value, SystemExit) and isinstance(stop.code, int):
        os._exit(stop.code)
    sys.__unraisablehook__(unraisable)


def _die_with_parent(lifeline: int) -> None:
    """Exit when the pipe's other end closes, which it does however the parent ends."""

    def watch() -> None:
        os.read(lifeline, 1)
        os._exit(1)

    os.set_inheritable(lifeline, False)
    threading.Thread(target=watch, daemon=True).start()
    # The thread needs the GIL, which native code may hold for long. On Linux SIGIO ends the process without it.
    with suppress(ImportError, AttributeError, OSError):
        import fcntl

        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def _answer(message: bytes) -> bytes:
    try:
        return pickle.dumps(_work(*pickle.loads(message)), pickle.HIGHEST_PROTOCOL)
    except Exception as error:
        return pickle.dumps(_raised(error))


def _work(function: Callable[[Any], Any], items: Sequence[Any]) -> Reply:
    start = time.monotonic()
    results = []
    for item in items:
        try:
            results.append(function(item))
        except Exception as error:
            results.append(_raised(error))
        if interrupted() or time.monotonic() - start > SLICE_SECONDS:
            break
    return Reply(results, time.monotonic() - start)
