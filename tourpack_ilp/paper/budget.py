"""What a computation may use: time, steps of search, and memory."""

import math
from dataclasses import dataclass, field

from tourpack_ilp.limits import Deadline

TABLE_BYTES = 100_000_000  # for each table of a search
_POLL_STEPS = 200  # between two looks at the clock, each of which takes as long as several steps


class Exhausted(Exception):
    """A limit was reached. The message names it."""


@dataclass
class Budget:
    """A deadline, and a number of steps for the searches. Unlike seconds, steps are the same on every machine.

    A step is about one operation on a table. Polynomial work only polls, so `spent` is the searches' own.
    Ctrl-C ends every deadline, so work that must finish has none.
    """

    deadline: Deadline | None = None
    steps: float = math.inf
    spent: int = 0
    _next_poll: int = field(default=0, init=False, repr=False, compare=False)

    def poll(self) -> None:
        if self.deadline and self.deadline.expired:
            raise Exhausted("the time limit")

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > self.steps:
            raise Exhausted("the work limit")
        if self.spent >= self._next_poll:
            self.poll()
            self._next_poll = self.spent + _POLL_STEPS
