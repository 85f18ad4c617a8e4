"""Sharing the time: equally among the families, and within each among the sizes that the solver has reached.

So cheap sizes get many runs and dear ones a few, which suits both a rare fault and one that only a long search shows.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from tourpack_ilp.harness.regress.batches import Job


@dataclass(eq=False)
class Rung:
    """The instances of one family, up to `n` vertices and above those of the rung below.

    `spent` has the seconds of its runs, our own share of the work included, and a guess for those still under way.
    """

    n: int
    jobs: Iterator[Job]
    share: float = 1.0
    spent: float = 0.0
    runs: int = 0
    answers: int = 0
    seconds: float = 0.0  # that the finished runs took
    solver_seconds: float = 0.0  # the solver's part of that
    is_empty: bool = False

    @property
    def is_safe(self) -> bool:
        """Whether the solver has answered four in five."""
        return self.runs > 0 and 5 * self.answers >= 4 * self.runs

    @property
    def turn(self) -> float:
        """The lowest goes next. A rung that seldom gets an answer waits longer."""
        return self.spent / self.share * (self.runs + 1) / (self.answers + 1)


@dataclass(eq=False)
class Family:
    """Its first `reached` rungs are open. `largest` is the most vertices that got a verdict."""

    name: str
    rungs: list[Rung]
    share: float = 1.0
    reached: int = 1
    verdicts: int = 0
    largest: int = 0
    ran_out_at: list[int] = field(default_factory=list)

    @property
    def turn(self) -> float:
        return sum(rung.spent for rung in self.rungs) / self.share

    def next_rung(self, is_careful: bool) -> Rung | None:
        """Of those that have had no turn, the highest. With care, none above the highest safe one, if there is any."""
        rungs = [rung for rung in self.rungs[: self.reached] if not rung.is_empty]
        if is_careful and (top := max((rung.n for rung in rungs if rung.is_safe), default=0)):
            rungs = [rung for rung in rungs if rung.is_safe or (rung.n < top and not rung.runs)]
        return min(reversed(rungs), key=lambda rung: rung.turn, default=None)

    def open_above(self, rung: Rung, steps: int = 1) -> None:
        self.reached = max(self.reached, self.rungs.index(rung) + 1 + steps)
