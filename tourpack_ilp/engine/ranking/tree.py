"""Branch and bound on the order of pairs. The tree is the proof.

The nodes with the lowest bound are split first, so a tree that is cut short still proves a bound. They go to two cores
in batches of a fixed size, and what a batch teaches is used only after it, so that timing decides nothing.
"""

import heapq
import itertools
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tourpack_ilp import checker
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking.node import Relaxed
from tourpack_ilp.engine.shared.ascent import Ascent
from tourpack_ilp.engine.shared.budget import Load
from tourpack_ilp.engine.shared.improving import Improver
from tourpack_ilp.engine.shared.leaf import CutList, Leaf
from tourpack_ilp.engine.shared.network import Lists
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.jit import Array
from tourpack_ilp.results import Json


@dataclass
class _Node:
    """`leaf` proves `bound` for the rankings that keep the pairs of `path`. An open node keeps its LP's `start`."""

    path: Array
    value: float
    bound: int
    leaf: Leaf
    start: tuple[Ascent, Lists | None, float] | None
    children: list["_Node"] = field(default_factory=list)


class _Plan(NamedTuple):
    sides: list[Relaxed]  # none at the deadline
    trials: list[tuple[int, Array]]  # each arc tried, with what its two sides gained for each unit of price moved
    order: Array
    work: int


class Tree:
    """Grows from a root whose LP is solved, towards proving that no ranking costs less than `goal`.

    `size` counts what the tree holds in its leaves and open nodes, and `work` the array cells read.
    """

    def __init__(self, root: Relaxed, goal: int, improver: Improver) -> None:
        self.goal = goal
        self.size = self.work = self.splits = 0
        self._network, self._improver = root.network, improver
        self._gains, self._tried = np.zeros((2, root.network.m), np.float32), np.zeros(root.network.m, np.float32)
        self._mean_gain, self._trials = np.ones(2), 0
        self._open: list[tuple[int, float, int, _Node]] = []
        self._numbers = itertools.count()
        self._has_cuts = root.recipes is not None
        self._root = self._node(root)
        self._keep(self._root, 0)

    @property
    def bound(self) -> int:
        return min(self.goal, self._open[0][0]) if self._open else self.goal

    @property
    def value(self) -> float:
        """The bound before it is rounded up."""
        return self._open[0][1] if self._open else self.goal

    @property
    def root_value(self) -> float:
        return self._root.value

    @property
    def root_leaf(self) -> Leaf:
        return self._root.leaf

    @property
    def load(self) -> Load:
        return Load.of_leaves(self.size, self._network.n, self._has_cuts)

    @property
    def can_grow(self) -> bool:
        return self.bound < self.goal and len(self._open[0][-1].path) < checker.MAX_DEPTH

    @property
    def batch_size(self) -> int:
        return max(2, min(tuning.BATCH, len(self._open) // 2))

    def grow(self, cores: Executor, deadline: Deadline) -> list[Array]:
        """Split one batch of nodes. Returns rankings that their LPs suggest."""
        level, size, batch = self.bound, self.batch_size, list[_Node]()
        while len(batch) < size and self.can_grow:
            batch.append(heapq.heappop(self._open)[-1])
        plans = list(cores.map(lambda node: self._choose(node, deadline), batch))
        sides = [[cores.submit(self._settled, side, deadline) for side in plan.sides] for plan in plans]
        settled = [[side.result() for side in pair] for pair in sides]
        for node, (pair, trials, _, work), children in zip(batch, plans, settled, strict=True):
            self.size -= self._size_of(node)
            self.work += work + sum(side.work for side in pair)
            self.splits += 1
            if children:
                node.children, node.start = children, None
            for child in node.children or [node]:
                self._keep(child, level)
            for arc, gains in trials:
                self._gains[:, arc] += gains
                self._tried[arc] += 1
                self._trials += 1
                self._mean_gain += (gains - self._mean_gain) / self._trials
        return [plan.order for plan in plans]

    def proof(self, names: Array, bound: int) -> Json:
        """The least part of the tree that proves `bound`, with vertex v called `names[v]`, and its cuts."""
        cuts = CutList(names)

        def below(node: _Node) -> Json:
            if node.bound >= bound:
                return node.leaf.proof(names, cuts)
            before, after = node.children
            return {"pair": names[before.path[-1]].tolist(), "before": below(before), "after": below(after)}

        proof = below(self._root)
        return {"cuts": cuts.to_json(), "proof": proof} if self._has_cuts else {"proof": proof}

    def _keep(self, node: _Node, level: int) -> None:
        """Its LP may not have reached the `level` that the tree had proved without it."""
        self.size += self._size_of(node)
        if node.bound < self.goal:
            heapq.heappush(self._open, (max(level, node.bound), node.value, next(self._numbers), node))

    def _size_of(self, node: _Node) -> int:
        """An open node also holds a price for each arc."""
        return node.leaf.size + (self._network.m // tuning.PRICES_PER_CYCLE if node.start else 0)

    def _node(self, relaxed: Relaxed) -> _Node:
        bound = min(relaxed.bound, self.goal)
        start = (relaxed.ascent, relaxed.recipes, relaxed.guess) if bound < self.goal else None
        return _Node(relaxed.path, relaxed.value, bound, relaxed.leaf(bound), start)

    def _settled(self, side: Relaxed, deadline: Deadline) -> _Node:
        side.settle(self.goal, deadline)
        return self._node(side)

    def _choose(self, node: _Node, deadline: Deadline) -> _Plan:
        """Strong branching: a short ascent on both sides of the likeliest pairs."""
        assert node.start is not None
        parent = Relaxed.at(self._network, node.path, *node.start)
        arcs, stirs = parent.undecided()
        expected = stirs * (self._gains[:, arcs] + 1.3 * self._mean_gain[:, None]) / (self._tried[arcs] + 1)
        room, work = self.goal - node.value, 0
        best: list[Relaxed] = []
        most, trials = 0.0, []
        for i in np.argsort(-expected[0] * expected[1], kind="stable")[: tuning.BRANCH_TRIALS]:
            if deadline.expired:
                break
            u, v = int(self._network.tails[arcs[i]]), int(self._network.heads[arcs[i]])
            sides = [parent.child(u, v), parent.child(v, u)]
            for side in sides:
                side.step(tuning.TRIAL_SWEEPS)
                work += side.work
            gains = [max(0.01, side.paid + side.guess - parent.paid - parent.guess) for side in sides]
            trials.append((int(arcs[i]), gains / stirs[:, i]))
            if (score := min(gains[0], room - 0.7) * min(gains[1], room - 0.7)) > most:
                best, most = sides, score
            if min(gains) > room - 0.9:  # both sides seem closed
                break
        order = self._improver.near(self._network, parent.prices, len(parent.ascent.arcs), deadline)
        return _Plan(best, trials, order, work)
