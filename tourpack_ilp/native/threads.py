"""Native solvers that a deadline or Ctrl-C can stop, and that can be left behind."""

import ctypes
import functools
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import TypeVar

from tourpack_ilp.limits import Deadline, clock

_POLL_SECONDS = 0.02
_GRACE_SECONDS = 0.4  # a command may end 2 s after its limit, and its start takes about one of them
_NAME = "tourpack-solver"
_Result = TypeVar("_Result")


class Overrun(Exception):
    """A solver ran on past its deadline and was left behind. Its model must not be touched again."""


def stoppable(solve: Callable[[], _Result], stop: Callable[[], object], deadline: Deadline) -> _Result:
    """Run a native solver in a thread, since Python sees no signal while its main thread is inside one.

    HiGHS can go for many seconds without a look at its clock or at `stop`. Then this raises Overrun, and the thread
    ends when the solver next looks, or with the process, whose exit does not wait for it.
    """
    running: Future[_Result] = Future()

    def work() -> None:
        try:
            with _asleep_at_shutdown():
                running.set_result(solve())
        except BaseException as error:
            running.set_exception(error)

    try:
        threading.Thread(target=work, name=_NAME, daemon=True).start()
        while not wait([running], timeout=_POLL_SECONDS).done and not deadline.expired:
            pass
    finally:
        if not running.done():
            stop()
    late = max(0.0, clock.now() - deadline.at)  # solvers that overrun one deadline share its grace
    if not wait([running], timeout=max(_GRACE_SECONDS - late, 5 * _POLL_SECONDS)).done:
        stop()
        raise Overrun
    return running.result()


def any_running() -> bool:
    return any(thread.name == _NAME for thread in threading.enumerate())


@contextmanager
def _asleep_at_shutdown() -> Iterator[None]:
    """Let this thread sleep for good, should it come back from native code while Python shuts down.

    Python ends such a thread with pthread_exit. glibc then unwinds its stack, which the solvers' C++ bindings answer
    by aborting the process. A cleanup handler whose record is not on that stack runs first, and ours is `pause`.
    """
    libc = _glibc()
    if libc is None:
        yield
        return
    record = (ctypes.c_void_p * 4)()  # struct _pthread_cleanup_buffer
    libc._pthread_cleanup_push(record, libc.pause, None)
    try:
        yield
    finally:
        libc._pthread_cleanup_pop(record, 0)


@functools.cache
def _glibc() -> ctypes.CDLL | None:
    libc = ctypes.CDLL(None) if sys.platform == "linux" else None
    return libc if hasattr(libc, "gnu_get_libc_version") and hasattr(libc, "_pthread_cleanup_push") else None
