"""The search for a proof that no ranking of a network costs less than a goal.

First the LP is solved at the root. Then two ways to go on get the same work: a tree of cheap nodes, and cuts at the
root. If the cuts get further, a tree of nodes with cuts takes over. Meanwhile annealing looks for cheaper rankings.
"""

from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking.dive import dived
from tourpack_ilp.engine.ranking.leaf import NO_LEAF, Leaf
from tourpack_ilp.engine.ranking.node import NO_PAIRS, Relaxed
from tourpack_ilp.engine.ranking.tree import Tree
from tourpack_ilp.engine.shared.ascent import Ascent, starting_from
from tourpack_ilp.engine.shared.improving import Improver
from tourpack_ilp.engine.shared.jit import Array
from tourpack_ilp.engine.shared.network import Network, Pool
from tourpack_ilp.engine.shared.ordering import crossed
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Json


class Prover:
    """`order` is the cheapest ranking met. Where one costs less than `goal`, its cost becomes the goal.

    `root_leaf` is the best packing of the network's own cycles, and `work` counts the array cells read for the proof.
    """

    def __init__(
        self, network: Network, order: Array, goal: int, improver: Improver, start: Ascent | None = None
    ) -> None:
        self.network, self.order, self.goal = network, order, goal
        self.root_leaf: Leaf = NO_LEAF
        self.work = 0
        self.is_finished = False
        self._improver = improver
        self._trees: list[Tree] = []  # the last one grows
        self._deadline = Deadline()
        self._steps = self._search(start or starting_from(Pool.of_trails(network)))

    @property
    def bound(self) -> int:
        return max((tree.bound for tree in self._trees), default=0)

    @property
    def size(self) -> int:
        """What the largest proof holds, in triangles or as many vertices."""
        return max((tree.size for tree in self._trees), default=0)

    @property
    def can_grow(self) -> bool:
        return self.bound < self.goal and not self.is_finished

    def offer(self, order: Array) -> None:
        self.order = crossed(self.network, order, self.order)
        self.goal = min(self.goal, self.network.cost(self.order))
        for tree in self._trees:
            tree.goal = self.goal

    def advance(self, deadline: Deadline) -> None:
        """One step: a round of the LP, or a batch of nodes."""
        self._deadline = deadline
        self.is_finished = next(self._steps, True) is not None

    def proof(self, names: Array, bound: int) -> Json:
        """The fields `proof` and `cuts` of a certificate, with vertex v called `names[v]`."""
        enough = (tree for tree in reversed(self._trees) if tree.bound >= bound)
        return next(enough).proof(names, bound)

    def _search(self, start: Ascent) -> Iterator[None]:
        with ThreadPoolExecutor(2) as cores:
            root = Relaxed.at(self.network, NO_PAIRS, start, None)
            yield from self._ascend(root, cores)
            self._dive(root)
            yield
            yield from self._race(root, cores)
            while self._trees[-1].can_grow:
                self._grow(cores)
                yield

    def _ascend(self, root: Relaxed, cores: Executor) -> Iterator[None]:
        """The LP at the root, until more rounds would gain little. A tree of one leaf holds the best so far."""
        best, gains = -1.0, [np.inf] * tuning.ROOT_MEMORY
        while True:
            before, last_work = root.work, root.work // (len(gains) - tuning.ROOT_MEMORY or 1)
            if last_work < tuning.SHARED_FROM:
                root.advance()
            else:
                round_ = cores.submit(root.advance)
                self._anneal(last_work)
                round_.result()
            self.work += root.work - before
            gains.append(max(0.0, root.value - best))
            if root.value > best:
                best = root.value
                self._trees = [Tree(root, self.goal, self._improver)]
                self.root_leaf = self._trees[0].root_leaf
            is_over = self._is_slow(root, gains)
            if self.bound < self.goal and (is_over or len(gains) % tuning.ROUNDING_EVERY == 0):
                self.offer(self._improver.near(root.network, root.prices, len(gains), self._deadline))
            yield
            if is_over:
                return

    def _is_slow(self, root: Relaxed, gains: list[float]) -> bool:
        """Whether the LP's recent pace is nothing beside what it lacks, or beside what one branch would gain."""
        pace = sum(gains[-tuning.ROOT_MEMORY :]) / tuning.ROOT_MEMORY
        return pace * tuning.ROOT_PATIENCE < min(self.goal - 1 - root.value + 1e-3, self.network.typical_margin)

    def _race(self, root: Relaxed, cores: Executor) -> Iterator[None]:
        plain = self._trees[0]
        while plain.can_grow and plain.work < tuning.HEAD_START:
            self._grow(cores)
            yield
        cutting = root.with_cuts()
        best, gains = replace(cutting), [np.inf] * tuning.CUT_MEMORY
        while sum(gains[-tuning.CUT_MEMORY :]) * tuning.CUT_ROOT_PATIENCE > self.goal - cutting.value:
            before, round_ = cutting.work, cores.submit(cutting.advance)
            if plain.value < best.value and before > tuning.HEAD_START:
                self._anneal(before // len(gains))
            while plain.can_grow and plain.work < before and plain is self._trees[-1] and not self._deadline.expired:
                self._grow(cores)
            round_.result()
            self.work += cutting.work - before
            gains.append(max(0.0, cutting.value - best.value))
            if cutting.value > best.value:
                best = replace(cutting)
                if (best.value > plain.value and before > tuning.HEAD_START) or best.bound >= self.goal:
                    self._trees = [plain, Tree(best, self.goal, self._improver)]
            if len(gains) % tuning.ROUNDING_EVERY == 0:
                self._dive(cutting)
            yield
        if best.value > plain.value or not plain.can_grow:
            self._trees = [plain, Tree(best, self.goal, self._improver)]

    def _grow(self, cores: Executor) -> None:
        """One batch of nodes. Annealing has a share of the work, which shrinks as its last gain grows old."""
        tree = self._trees[-1]
        before = tree.work
        for order in tree.grow(cores, self._deadline):
            self.offer(order)
        self.work += tree.work - before
        improver = self._improver
        if improver.work + improver.next_work < tuning.ANNEALING_SHARE * self.work + 2 * improver.gained_at:
            self._anneal(0)

    def _dive(self, node: Relaxed) -> None:
        if not self.network.is_dense:
            prices, work = dived(node.network, node.ascent, node.capacity, self.work, self._deadline)
            self._improver.work += work
            self.offer(self._improver.near(node.network, prices, work, self._deadline))

    def _anneal(self, work: int) -> None:
        self.offer(self._improver.improved(self.order, self._deadline, work))
