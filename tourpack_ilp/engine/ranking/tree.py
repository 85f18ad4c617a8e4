"""Branch and bound on the order of pairs. The tree is the proof.

The nodes with the lowest bound are split first, so a tree that is cut short still proves a bound. They go to two cores
in batches of a fixed size, and what a batch teaches is used only after it, so that timing decides nothing.
"""

import heapq
import itertools
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tourpack_ilp import checker
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking.moves import descend, passes_for
from tourpack_ilp.engine.ranking.node import Leaf, Relaxed
from tourpack_ilp.engine.shared.ascent import Ascent, starting_from
from tourpack_ilp.engine.shared.cycles import Pool, triangles
from tourpack_ilp.engine.shared.jit import Array
from tourpack_ilp.engine.shared.ordering import count_upsets
from tourpack_ilp.graph import Arc
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Json


@dataclass
class _Node:
    """`leaf` proves `bound` for the rankings that keep the pairs of `path`. Only an open node keeps its `ascent`."""

    path: tuple[Arc, ...]
    value: float
    bound: int
    leaf: Leaf
    ascent: Ascent | None
    guess: float
    children: list["_Node"] = field(default_factory=list)


class _Split(NamedTuple):
    children: list[_Node]
    trials: list[tuple[int, Array]]  # each arc tried, with what its two sides gained for each unit of price moved
    order: Array
    work: int


class Tree:
    """Proves that no ranking costs less than `goal`, or finds one that does: that becomes `found`, and lowers the goal.

    `size` counts the cycles that the tree holds in its leaves and open nodes, and `work` the array cells read.
    """

    def __init__(self, margins: Array, goal: int, deadline: Deadline, start: Ascent | None = None) -> None:
        self.margins, self.goal = margins, goal
        self.found: Array | None = None
        self._gains, self._tried = np.zeros((2, margins.size), np.float32), np.zeros(margins.size, np.float32)
        self._mean_gain, self._trials = np.ones(2), 0
        self._open: list[tuple[int, float, int, _Node]] = []
        self._numbers = itertools.count()
        self.size = 0
        if start is None:
            listed = triangles(margins > 0, tuning.MOST_LP_TRIANGLES, deadline)
            start = starting_from(listed or Pool.of_trails(len(margins), []))
        root = Relaxed.at(margins, (), start)
        root.settle(goal, tuning.ROOT_PATIENCE, deadline)
        if root.bound < goal:
            self.offer(self._ranking_near(root))
        self.work = root.work
        self._root = self._node((), root)
        self._keep(self._root, 0)

    @property
    def bound(self) -> int:
        return min(self.goal, self._open[0][0]) if self._open else self.goal

    @property
    def root_leaf(self) -> Leaf:
        return self._root.leaf

    @property
    def can_grow(self) -> bool:
        return self.bound < self.goal and len(self._open[0][-1].path) < checker.MAX_DEPTH

    def offer(self, order: Array) -> None:
        if (cost := count_upsets(self.margins, order)) < self.goal:
            self.found, self.goal = order, cost

    def grow(self, deadline: Deadline) -> None:
        """Split one batch of nodes."""
        level, batch = self.bound, list[_Node]()
        while len(batch) < max(2, min(tuning.BATCH, len(self._open) // 2)) and self.can_grow:
            batch.append(heapq.heappop(self._open)[-1])
        with ThreadPoolExecutor(2) as cores:
            splits = list(cores.map(lambda node: self._split(node, deadline), batch))
        for node, split in zip(batch, splits, strict=True):
            self.size -= len(node.leaf.amounts)
            self.work += split.work
            self.offer(split.order)
            if split.children:
                node.children, node.ascent = split.children, None
            for child in node.children or [node]:
                self._keep(child, level)
            for arc, gains in split.trials:
                self._gains[:, arc] += gains
                self._tried[arc] += 1
                self._trials += 1
                self._mean_gain += (gains - self._mean_gain) / self._trials

    def proof(self, names: Array, bound: int) -> Json:
        """The least part of the tree that proves `bound`, with vertex v called `names[v]`."""

        def below(node: _Node) -> Json:
            if node.bound >= bound:
                return node.leaf.proof(names)
            before, after = node.children
            return {"pair": names[list(before.path[-1])].tolist(), "before": below(before), "after": below(after)}

        return below(self._root)

    def _keep(self, node: _Node, level: int) -> None:
        """Its LP may not have reached the `level` that the tree had proved without it."""
        self.size += len(node.leaf.amounts)
        if node.bound < self.goal:
            heapq.heappush(self._open, (max(level, node.bound), node.value, next(self._numbers), node))

    def _node(self, path: tuple[Arc, ...], relaxed: Relaxed) -> _Node:
        bound = min(relaxed.bound, self.goal)
        ascent = relaxed.ascent if bound < self.goal else None
        return _Node(path, relaxed.value, bound, relaxed.leaf(bound), ascent, relaxed.guess)

    def _ranking_near(self, relaxed: Relaxed) -> Array:
        order = relaxed.rounded()
        descend(self.margins, order, passes_for(len(order)))
        return order

    def _split(self, node: _Node, deadline: Deadline) -> _Split:
        """Strong branching: a short ascent on both sides of the likeliest pairs, and a long one for the best."""
        assert node.ascent is not None
        parent = Relaxed.at(self.margins, node.path, node.ascent, node.guess)
        arcs, stirs = parent.undecided()
        expected = stirs * (self._gains[:, arcs] + 1.3 * self._mean_gain[:, None]) / (self._tried[arcs] + 1)
        room, work = self.goal - node.value, 0
        best: dict[Arc, Relaxed] = {}
        most, trials = 0.0, []
        for i in np.argsort(-expected[0] * expected[1], kind="stable")[: tuning.BRANCH_TRIALS]:
            if deadline.expired:
                break
            u, v = divmod(int(arcs[i]), len(self.margins))
            sides = {(u, v): parent.child(u, v), (v, u): parent.child(v, u)}
            for side in sides.values():
                side.step(tuning.TRIAL_SWEEPS)
                work += side.work
            gains = [max(0.01, side.paid + side.guess - parent.paid - parent.guess) for side in sides.values()]
            trials.append((int(arcs[i]), gains / stirs[:, i]))
            if (score := min(gains[0], room - 0.7) * min(gains[1], room - 0.7)) > most:
                best, most = sides, score
            if min(gains) > room - 0.9:  # both sides seem closed
                break
        for side in best.values():
            side.settle(self.goal, tuning.PATIENCE, deadline)
            work += side.work
        children = [self._node((*node.path, pair), side) for pair, side in best.items()]
        return _Split(children, trials, self._ranking_near(parent), work)
