"""Closing the gap on τ for one part: better rankings from above, and the tree from below."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking.moves import improved
from tourpack_ilp.engine.ranking.tree import Tree
from tourpack_ilp.engine.shared.ordering import best_order
from tourpack_ilp.engine.shared.part import Part
from tourpack_ilp.limits import Deadline


@dataclass
class Forest:
    """The trees that go into one certificate. They share its room, and the time that the checker will need."""

    trees: dict[object, Tree] = field(default_factory=dict)

    @property
    def _size(self) -> int:
        return sum(tree.size for tree in self.trees.values())

    def time_to_search(self, deadline: Deadline) -> Deadline:
        cycles = sum(tree.size * min(1 + len(tree.margins) / tuning.DEAR_LEAVES, 3) for tree in self.trees.values())
        return deadline.sparing(cycles * tuning.LEAF_CYCLE_SECONDS)

    def time_to_grow(self, deadline: Deadline) -> Deadline:
        return self.time_to_search(deadline) if self._size < tuning.MOST_TREE_SIZE else Deadline.after(0)


def close_tau(part: Part, forest: Forest, deadline: Deadline, *, quick: bool) -> Iterator[None]:
    """Steps towards τ and its proof. `quick` keeps to about a second of work."""
    if part.least_tau < part.upsets:
        _improve(part, deadline.share(0.2))
        yield
    if part.n <= tuning.MOST_TREE_VERTICES and part.upsets <= tuning.MOST_TREE_UPSETS * part.adjacent.max():
        yield from _grow(part, forest, deadline, tuning.QUICK_TREE_WORK if quick else np.inf)
    while part.least_tau < part.upsets and not quick and not (left := forest.time_to_search(deadline)).expired:
        _improve(part, left)
        yield


def _improve(part: Part, deadline: Deadline) -> None:
    part.offer_order(improved(part.adjacent, part.order, part.rng, deadline))


def _grow(part: Part, forest: Forest, deadline: Deadline, most_work: float) -> Iterator[None]:
    start = part.relaxation.ascent if part.relaxation else None
    tree = forest.trees[id(part)] = Tree(part.adjacent.astype(np.int64), part.upsets, deadline.share(0.6), start)
    for batch in itertools.count():
        if tree.found is not None:
            part.offer_order(tree.found)
        part.tau_proved = tree.bound
        if part.least_tau < part.upsets and tree.work >= 2**part.n * part.n and _suits_the_recurrence(part):
            part.offer_order(best_order(part.adjacent))
            part.tau_lower = part.upsets
        yield
        if not tree.can_grow or tree.work > most_work or (left := forest.time_to_grow(deadline)).expired:
            return
        if part.least_tau < part.upsets and math.isqrt(batch) ** 2 == batch:  # ever more seldom, as hope fades
            _improve(part, left)
        tree.offer(part.order)
        tree.grow(left)


def _suits_the_recurrence(part: Part) -> bool:
    """Its word is no proof, but it is there when a tree as hard as a Paley tournament's is cut short."""
    return part.n <= tuning.RECURRENCE_UP_TO and part.adjacent.dtype == bool
