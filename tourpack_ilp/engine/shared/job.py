"""What a step is given, and what it hands back."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tourpack_ilp.engine.shared.budget import Budget
from tourpack_ilp.engine.shared.lp import Relaxation
from tourpack_ilp.engine.shared.network import Lists
from tourpack_ilp.engine.shared.part import Bound, Packing, Part
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.jit import Array


class Found(NamedTuple):
    """By one slice of a step, which read `work` cells. The planner offers it to the part when the turn ends.

    `packing` lists the step's `size` cycles. It is called only after the last slice of a turn.
    """

    work: int
    size: int = 0
    packing: Callable[[], Lists] | None = None
    order: Array | None = None
    is_best: bool = False  # whether the subset recurrence says that of `order`
    proof: Bound | None = None  # of the job's ν or ν₃, from above
    tree: Bound | None = None  # of τ, from below
    relaxation: Relaxation | None = None
    windows: Sequence[Packing] = ()


Slices = Iterator[Found]


@dataclass(eq=False)
class Job:
    """One step on one part. Two may run at once, so a step changes nothing that another reads.

    `side` is the packing that it works on. `goals` has the names of the numbers that are still wanted.
    `work` is about how long the present turn is.
    """

    part: Part
    side: Packing
    goals: set[str]
    budget: Budget
    rng: Array
    n: int  # of the whole graph
    work: int = 0

    @property
    def deadline(self) -> Deadline:
        return self.budget.deadline

    @property
    def wants_tau(self) -> bool:
        return "tau" in self.goals and self.side is self.part.nu and self.part.certified_tau < self.part.upsets

    @property
    def wants_bound(self) -> bool:
        """On the number of its side."""
        return self.side.name in self.goals and self.side.gap > 0 and not self.side.is_one_arc_over

    @property
    def gives_way(self) -> bool:
        """To τ: the packing is within 0.4% of its bound, and yet too many cycles short to meet it."""
        return self.wants_tau and 20 < self.side.gap < 0.004 * self.side.upper

    @property
    def most(self) -> int:
        """Cycles that are worth finding: no more exist, or there is no time to check more."""
        return min(self.side.upper, self.side.size + self.budget.more_visits(self.n) // 3)
