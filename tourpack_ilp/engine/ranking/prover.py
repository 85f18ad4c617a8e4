"""The search for a proof that no ranking of a network costs less than a goal.

First the LP is solved at the root. Then two ways to go on get the same work: a tree of cheap nodes, and cuts at the
root. If the cuts get further, a tree of nodes with cuts takes over. Meanwhile annealing looks for cheaper rankings.
"""

from collections.abc import Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking.node import NO_PAIRS, Relaxed
from tourpack_ilp.engine.ranking.tree import Tree
from tourpack_ilp.engine.shared.ascent import Ascent, starting_from
from tourpack_ilp.engine.shared.budget import NOTHING, Load
from tourpack_ilp.engine.shared.cutting import dived
from tourpack_ilp.engine.shared.improving import Improver
from tourpack_ilp.engine.shared.leaf import NO_LEAF, Leaf
from tourpack_ilp.engine.shared.network import Network, Pool
from tourpack_ilp.engine.shared.ordering import crossed
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.jit import Array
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
        self.has_solved_its_root = self.is_finished = False
        self._improver = improver
        self._trees: list[Tree] = []  # the last one grows
        self._deadline = Deadline()
        self._steps = self._search(start or starting_from(Pool.of_trails(network)))

    @property
    def bound(self) -> int:
        return max((tree.bound for tree in self._trees), default=0)

    @property
    def load(self) -> Load:
        """Of the largest proof."""
        return max((tree.load for tree in self._trees), default=NOTHING)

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
        with ThreadPoolExecutor(2) as self._cores:  # no thread outlives a step
            self.is_finished = next(self._steps, True) is not None

    def close(self) -> None:
        """Let go of the search's memory at once."""
        self._steps.close()

    def proof(self, names: Array, bound: int) -> Json:
        """The fields `proof` and `cuts` of a certificate, with vertex v called `names[v]`."""
        enough = (tree for tree in reversed(self._trees) if tree.bound >= bound)
        return next(enough).proof(names, bound)

    def _search(self, start: Ascent) -> Generator[None, None, None]:
        root = Relaxed.at(self.network, NO_PAIRS, start, None)
        yield from self._ascend(root)
        plain, self.has_solved_its_root = self._trees[0], True
        if self.network.is_dense:  # annealing has most likely found the best ranking
            yield from self._grow(tuning.HEAD_START)
        self._dive(root)
        yield
        yield from self._grow(tuning.HEAD_START)
        yield from self._race(plain, root.with_cuts())
        yield from self._grow(np.inf)

    def _ascend(self, root: Relaxed) -> Iterator[None]:
        """The LP at the root, until more rounds would gain little. A tree of one leaf holds the best so far."""
        values, last_work = [0.0], 0
        while True:
            last_work = self._round(root, last_work)
            if root.value > values[-1] or not self._trees:
                self._trees = [Tree(root, self.goal, self._improver)]
                self.root_leaf = self._trees[0].root_leaf
            values.append(max(root.value, values[-1]))
            # The pace must be nothing beside what the LP lacks, and beside what one branch would gain.
            lack = max(self.goal - 1 - values[-1], 0) + tuning.LEAF_MARGIN
            is_over = _pace(values) * tuning.ROOT_PATIENCE < min(lack, self.network.typical_margin)
            if self.bound < self.goal and (is_over or len(values) % tuning.ROUNDING_EVERY == 0):
                self._round_off(root)
            yield
            if is_over:
                return

    def _race(self, plain: Tree, cutting: Relaxed) -> Iterator[None]:
        """Cuts at the root, until more would gain little. The plain tree keeps pace until it is clearly behind."""
        best, values, last_work = replace(cutting), [0.0], 0
        while _pace(values) * tuning.CUT_ROOT_PATIENCE > self.goal - best.value:
            last_work = self._round(cutting, last_work)
            if cutting.value > best.value:
                best = replace(cutting)
                if best.bound > self.bound:
                    self._trees = [plain, Tree(best, self.goal, self._improver)]
            values.append(max(cutting.value, values[-1]))  # the first rounds fall below the start
            if len(values) % tuning.ROUNDING_EVERY == 0:
                self._round_off(cutting)
            yield
            if plain is self._trees[-1]:
                yield from self._grow(cutting.work)
        self._dive(best)
        least_gain = tuning.LEAST_CUT_GAIN * min(self.goal - 1 - plain.root_value, self.network.typical_margin)
        is_ahead = best.value > max(plain.value, plain.root_value + least_gain) or not plain.can_grow
        self._trees = [plain, Tree(best, self.goal, self._improver)] if is_ahead else [*self._trees[1:], plain]
        yield

    def _round(self, root: Relaxed, last_work: int) -> int:
        """One round, with annealing on the other core if the last was long enough. Returns its work."""
        before = root.work
        annealing = self._anneal(last_work) if last_work >= tuning.SHARED_FROM else None
        root.advance()
        if annealing:
            self.offer(annealing.result())
        self.work += root.work - before
        return root.work - before

    def _grow(self, until: float) -> Iterator[None]:
        """Batches of nodes, until the last tree has had so much work. Annealing gets a share beside them."""
        tree, improver = self._trees[-1], self._improver
        while tree.can_grow and tree.work < until:
            is_quick = tree.value - tree.root_value > tuning.SLOW_BELOW * (self.goal - tree.root_value)
            share = tuning.ANNEALING_SHARES[is_quick or tree.work < tuning.SLOW_AFTER]
            due = share * self.work + tuning.AFTER_A_GAIN * improver.gained_at - improver.work
            before, batch_work = tree.work, tree.batch_size * tree.work // (tree.splits or 1)
            annealing = (
                self._anneal(int(min(due, batch_work))) if min(due, batch_work) > tuning.LEAST_ANNEALING else None
            )
            orders = tree.grow(self._cores, self._deadline)
            for order in [*orders, annealing.result()] if annealing else orders:
                self.offer(order)
            self.work += tree.work - before
            yield

    def _anneal(self, work: int) -> Future[Array]:
        return self._cores.submit(self._improver.improved, self.order, self._deadline, work)

    def _round_off(self, node: Relaxed) -> None:
        self.offer(self._improver.near(node.network, node.prices, node.work, self._deadline))

    def _dive(self, node: Relaxed) -> None:
        prices, work = dived(node.network, node.ascent, node.capacity, self.work, self._deadline)
        self.work += work
        self.offer(self._improver.near(node.network, prices, work, self._deadline))


def _pace(values: list[float]) -> float:
    """The gain in one round, over the last few or the last third: a long ascent has its plateaus."""
    rounds = max(tuning.ROOT_MEMORY, len(values) // 3)
    return (values[-1] - values[-1 - rounds]) / rounds if len(values) > rounds else np.inf
