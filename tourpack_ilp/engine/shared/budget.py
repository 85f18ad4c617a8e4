"""The time limit and the checker's limits, and what the certificate so far takes of them.

This is the one reserve: the search ends so much before the limit as it will take to write and check what is held.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from tourpack_ilp import checker
from tourpack_ilp.engine import tuning
from tourpack_ilp.limits import Deadline, clock
from tourpack_ilp.results import Json

_PAIR_STEPS, _PAIR_SECONDS = 40, 1.5e-6  # what the checker spends on one wanted pair of a case, at one leaf
_BRANCH_STEPS = 5_000  # the same for a branch, which lists the pairs that are fixed
_KEPT_SHARE = 1 / 3  # of the time and of the size, at most, for what is added last
_SURE_VISITS = 300_000  # arcs that packings may have whatever the limit: half a second for the checker
MOST_STEPS = checker.MAX_WORK // 2  # for the proofs whose steps are estimated. The rest is for the proof of τ


class Load(NamedTuple):
    """Of a piece of a certificate: its size in triangles, and the checker's steps and seconds.

    The seconds include writing the piece down. The benchmark `shapes` shows how well they keep to the limit.
    """

    size: int = 0
    steps: int = 0
    seconds: float = 0.0
    visits: int = 0  # arcs of packed cycles

    def plus(self, other: "Load", times: int = 1) -> "Load":
        size, steps, seconds, visits = other
        return Load(
            self.size + times * size,
            self.steps + times * steps,
            self.seconds + times * seconds,
            self.visits + times * visits,
        )

    @classmethod
    def of_packing(cls, visits: int, n: int) -> "Load":
        """Whose cycles have so many arcs in all. The checker's rows of bits take longer in a large graph."""
        return cls(4 * visits // 9, 0, visits * (7e-7 + n * 1e-10), visits)

    @classmethod
    def of_weights(cls, steps: int) -> "Load":
        """A proof about cycles that takes the checker so many steps."""
        return cls(0, steps, steps * 2.5e-8)

    @classmethod
    def of_triangles(cls, triangles: int, arcs: int) -> "Load":
        """That the checker lists under a proof about triangles."""
        return cls(4 * triangles // 3, 0, (triangles + arcs) * 2e-6)

    @classmethod
    def of_leaves(cls, size: int, n: int, has_cuts: bool) -> "Load":
        """Fewer sequences share each pair in a large part, and cuts take longer still, as measured on LOLIB."""
        return cls(size, 0, size * 1.7e-6 * min(1 + n / 1000, 2) * (2.3 if has_cuts else 1))

    @classmethod
    def of_case(cls, pairs: int) -> "Load":
        """That wants so many pairs, at one leaf. The checker holds them all in memory."""
        return cls(pairs // 2, pairs * _PAIR_STEPS, pairs * _PAIR_SECONDS)

    @classmethod
    def of_places(cls, arcs: int) -> "Load":
        """The checker follows each arc from both ends, and the search lists it twice."""
        return cls(arcs // 3, 10 * arcs, arcs * 1.5e-6)

    @classmethod
    def of_ranking(cls, n: int, weights: int) -> "Load":
        return cls(n // 5, 2 * weights, n * 1.5e-6 + weights * 1e-7)

    @classmethod
    def of_tree(cls, fields: Json, pairs: int) -> "Load":
        """Whose cases want so many pairs in all."""
        size = sum(len(cut["steps"]) + len(cut["sequences"]) for cut in fields.get("cuts", ()))
        leaves, nodes = 0, [fields["proof"]]
        for node in nodes:
            if "pair" in node:
                nodes += node["before"], node["after"]
            else:
                leaves += 1
                size += sum(map(len, node["sequences"])) // 4 + 3 * len(node.get("cuts", ()))
        cases = cls(0, leaves * (pairs * _PAIR_STEPS + _BRANCH_STEPS) + 3 * size, leaves * pairs * _PAIR_SECONDS)
        return cls.of_leaves(size, 1000, has_cuts=False).plus(cases)


NOTHING = Load()


class Budget:
    """`is_full` says that something was refused for its size, and not for lack of time."""

    def __init__(self, limit: Deadline, seed: int = 0) -> None:
        self.limit, self.seed = limit, seed
        self.held = NOTHING
        self.is_full = False
        self._seconds = limit.remaining
        self._started = clock.now(), time.process_time()

    @property
    def deadline(self) -> Deadline:
        """For the search."""
        return self._leaving(self.held)

    def deadline_with(self, load: Load, instead_of: Load = NOTHING) -> Deadline:
        """For a search that is building this. It has passed where the certificate has no room for more."""
        total = self.held.plus(load).plus(instead_of, -1)
        return self._leaving(total) if self.has_room_for(total) else Deadline.after(0)

    def _leaving(self, load: Load) -> Deadline:
        """On a busy machine the checker will be slowed as much as the search has been."""
        passed, worked = clock.now() - self._started[0], time.process_time() - self._started[1]
        return self.limit.sparing(load.seconds * max(1.0, passed / (worked + 0.1)))

    def has_room_for(self, total: Load) -> bool:
        has_room = total.size <= tuning.MOST_SIZE and total.steps <= MOST_STEPS
        self.is_full |= not has_room
        return has_room

    def has_time_for(self, load: Load, instead_of: Load = NOTHING) -> bool:
        """What is no more than what it replaces is always in time, also after a Ctrl-C."""
        more = load.seconds - instead_of.seconds
        return more <= 0 or self.held.seconds + more <= self.limit.remaining + tuning.LATE_SECONDS

    def more_visits(self, n: int) -> int:
        """By how many arcs the packings may grow. That follows the limit and not the clock, to give a sure floor."""
        each, others = Load.of_packing(9, n), self.held.plus(Load.of_packing(self.held.visits, n), -1)
        in_time = tuning.PACKING_SHARE * (self._seconds - others.seconds) / each.seconds
        most = 9 * min((tuning.MOST_SIZE - others.size) / each.size, in_time)
        return max(0, int(max(most, _SURE_VISITS)) - self.held.visits)

    def hold(self, load: Load, instead_of: Load = NOTHING) -> None:
        self.held = self.held.plus(load).plus(instead_of, -1)

    def take(self, load: Load, instead_of: Load = NOTHING) -> bool:
        """Hold it if there is room and time, and say whether there was."""
        if fits := self.has_room_for(self.held.plus(load).plus(instead_of, -1)) and self.has_time_for(load, instead_of):
            self.hold(load, instead_of)
        return fits

    @contextmanager
    def keeping(self, load: Load, count: int) -> Iterator[None]:
        """Meanwhile keep back room for so many of these, or for as many as leave most of it."""
        size = min(count * load.size, int(_KEPT_SHARE * tuning.MOST_SIZE))
        kept = Load(size, 0, min(count * load.seconds, _KEPT_SHARE * self.limit.remaining))
        is_kept = self.take(kept)
        yield
        if is_kept:
            self.hold(NOTHING, instead_of=kept)

    @contextmanager
    def sharing(self, share: float) -> Iterator[None]:
        """Meanwhile search only for this part of the time that is left."""
        limit = self.limit
        self.limit = limit.capped(self.held.seconds + share * self.deadline.remaining)
        yield
        self.limit = limit
