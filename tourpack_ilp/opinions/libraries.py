"""How a method ends without an answer: at a limit of time, size or work, or by an exception in a library's call."""

from collections.abc import Iterator
from contextlib import contextmanager

from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.threads import Overrun


class NoAnswer(Exception):
    """The message says why."""


def in_time(deadline: Deadline, when: str) -> None:
    if deadline.expired:
        raise NoAnswer(f"the time ran out {when}")


@contextmanager
def calling(library: str, strict: bool) -> Iterator[None]:
    """Around calls of a library. For `solve`, an exception there leaves the bounds so far, with its text as the reason.

    An audit is `strict` and gets the exception itself: a method that cannot run must not look like one that is slow.
    """
    try:
        yield
    except NoAnswer:
        raise
    except Overrun:
        raise NoAnswer(f"the time ran out inside {library}") from None
    except Exception as error:
        if strict:
            raise
        raise NoAnswer(f"{library} gave no answer ({type(error).__name__}: {error})") from error
