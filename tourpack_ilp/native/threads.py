"""Native solvers that a deadline or Ctrl-C can stop."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from tourpack_ilp.limits import Deadline

_GRACE_SECONDS = 0.7
_Result = TypeVar("_Result")


class Overrun(Exception):
    """A solver ran on past its deadline and was left behind. Its model must not be touched again."""


def stoppable(solve: Callable[[], _Result], stop: Callable[[], object], deadline: Deadline) -> _Result:
    """Run a native solver in a thread, since Python sees no signal while its main thread is inside one.

    HiGHS can go for many seconds without a look at its clock or at `stop`. Then this raises Overrun, and the thread
    ends when the solver next looks.
    """
    pool = ThreadPoolExecutor(1)
    running = pool.submit(solve)
    pool.shutdown(wait=False)
    try:
        while not wait([running], timeout=0.02).done and not deadline.expired:
            pass
    finally:
        if not running.done():
            stop()
    if not wait([running], timeout=_GRACE_SECONDS).done:
        stop()
        raise Overrun
    return running.result()
