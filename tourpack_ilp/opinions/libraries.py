"""A library that raises, or stops at a limit of its own, has not answered. That is "unknown", and no disagreement."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.threads import Overrun

# The detail of an outcome has one of these where a library, and not our own code, left the question open.
FAILED, STOPPED = "gave no answer", "stopped"

# A limit that only a large graph would meet: on the size of a component, on the cycles listed, on the solver's work,
# or on how far it improves its first solution. An audit has a small graph meet it, to see that the bounds stay true.
Limit = Literal["size", "cycles", "work", "solutions"]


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
        if _is_our_slip(error):
            raise
        raise NoAnswer(f"{library} {FAILED} ({type(error).__name__}: {error})") from error


def _is_our_slip(error: Exception) -> bool:
    """Native code leaves no frame, so its errors seem ours too. But it does not raise these kinds."""
    frame, _ = list(traceback.walk_tb(error.__traceback__))[-1]
    return isinstance(error, IndexError | KeyError | NameError) and frame.f_globals.get("__package__") == __package__
