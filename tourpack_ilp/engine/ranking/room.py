"""What is left of the time limit and of the checker's limits, while a certificate gathers proofs and rankings."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from tourpack_ilp import checker
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking.steps import Forest
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Json

_PAIR_STEPS, _PAIR_SECONDS = 40, 1.5e-6  # what the checker spends on one wanted pair of a case, at one leaf
_BRANCH_STEPS = 5_000  # the same for a branch, which lists the pairs that are fixed
_VERTEX_SECONDS, _WEIGHT_SECONDS = 1.5e-6, 1e-7  # to write down and check one ranking
_PLACES_PER_TRIANGLE = 5  # in memory, since a ranking needs no list for each few numbers
_PAIRS_PER_TRIANGLE = 2  # in memory
_KEPT_SHARE = 1 / 3  # of the time and of the size, at most, for what is added last
_MOST_STEPS = checker.MAX_WORK // 2  # the rest is for the proof of τ


class Load(NamedTuple):
    """Of a piece of a certificate: its size in triangles, and the checker's steps and seconds."""

    size: int = 0
    steps: int = 0
    seconds: float = 0.0

    def plus(self, other: "Load") -> "Load":
        return Load(self.size + other.size, self.steps + other.steps, self.seconds + other.seconds)

    @classmethod
    def of_case(cls, pairs: int) -> "Load":
        """That wants so many pairs, at one leaf. The checker holds them all in memory."""
        return cls(pairs // _PAIRS_PER_TRIANGLE, pairs * _PAIR_STEPS, pairs * _PAIR_SECONDS)

    @classmethod
    def of_ranking(cls, n: int, weights: int) -> "Load":
        return cls(n // _PLACES_PER_TRIANGLE, 2 * weights, n * _VERTEX_SECONDS + weights * _WEIGHT_SECONDS)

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
        seconds = 2 * size * tuning.LEAF_CYCLE_SECONDS + leaves * pairs * _PAIR_SECONDS
        return cls(size, leaves * (pairs * _PAIR_STEPS + _BRANCH_STEPS) + 3 * size, seconds)


class Room:
    """`is_full` says that something was refused for its size, and not for lack of time."""

    def __init__(self, deadline: Deadline, taken: Load) -> None:
        """The certificate already holds `taken`."""
        self._limit = deadline
        self.is_full = False
        self._taken = taken
        self._granted = taken.seconds  # seconds: these stay granted after a Ctrl-C, or a search that ended late

    @classmethod
    def beside(cls, forest: Forest, deadline: Deadline, taken: Load) -> "Room":
        """The certificate also holds the proofs of this forest."""
        size = sum(prover.size for prover in forest.provers.values())
        return cls(forest.time_to_search(deadline), taken.plus(Load(size)))

    @property
    def deadline(self) -> Deadline:
        return self.deadline_with(0)

    def deadline_with(self, size: int) -> Deadline:
        """For a search that holds a proof of this size."""
        if self._taken.size + size > tuning.MOST_TREE_SIZE:
            self.is_full = True
            return Deadline.after(0)
        return self._limit.sparing(self._taken.seconds + 2 * size * tuning.LEAF_CYCLE_SECONDS)

    def take(self, load: Load, instead_of: Load | None = None) -> bool:
        """Whether there was room."""
        old = instead_of or Load()
        size, steps = self._taken.size + load.size - old.size, self._taken.steps + load.steps - old.steps
        seconds = self._taken.seconds + load.seconds - old.seconds
        if size > tuning.MOST_TREE_SIZE or steps > _MOST_STEPS:
            self.is_full = True
            return False
        if seconds > max(self._granted, self._limit.remaining + tuning.LATE_SECONDS):
            return False
        self._taken, self._granted = Load(size, steps, seconds), max(self._granted, seconds)
        return True

    @contextmanager
    def keeping(self, load: Load, count: int) -> Iterator[None]:
        """Meanwhile keep back room for so many of these, or for as many as leave most of it."""
        size = min(count * load.size, int(_KEPT_SHARE * tuning.MOST_TREE_SIZE))
        kept = Load(size, 0, min(count * load.seconds, _KEPT_SHARE * self._limit.remaining))
        is_kept = self.take(kept)
        yield
        if is_kept:
            self.take(Load(), instead_of=kept)
