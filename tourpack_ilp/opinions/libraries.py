"""A library that raises, or stops at a limit of its own, has not answered. That is "unknown", and no disagreement."""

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
def calling(library: str) -> Iterator[None]:
    """Around calls of a library, and not around our own reasoning, where an exception is a fault."""
    try:
        yield
    except NoAnswer:
        raise
    except Overrun:
        raise NoAnswer(f"the time ran out inside {library}") from None
    except Exception as error:
        raise NoAnswer(f"{library} gave no answer ({type(error).__name__}: {error})") from error
