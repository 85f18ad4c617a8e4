"""One node of the tree: the rankings that keep some pairs in a fixed order, and their LP.

With u fixed before v, the arc u → v can never be an upset, so it has room for any number of cycles. The arc v → u
always is one, so it is paid for and gone. What is left is an LP, whose prices say how far each arc is an upset.
"""

from dataclasses import dataclass, replace

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking.cuts import separate
from tourpack_ilp.engine.shared import ascent as lp
from tourpack_ilp.engine.shared.ascent import ENDLESS, FINE, GONE, LEVEL, Ascent
from tourpack_ilp.engine.shared.leaf import Leaf
from tourpack_ilp.engine.shared.network import NO_LISTS, Incidence, Lists, Network, Pool
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.jit import Array, compiled

NO_PAIRS = np.zeros((0, 2), np.int64)


@compiled
def _implied(incidence: Incidence, path: Array, u: int, v: int, marks: Array, found: Array, steps: Array) -> int:
    """List in `steps` what u before v puts forwards, given the pairs of `path`. Returns their number.

    That is each step from u or a vertex before it, to v or a vertex after it. `marks` and `found` are scratch.
    """
    firsts, others, its_steps = incidence
    found[0], found[1], marks[u], marks[v] = u, v, 1, 2
    count, before = 2, 0
    while count > before:
        before = count
        for i in range(len(path)):
            for side in range(2):  # 0 looks for earlier vertices, and 1 for later ones
                if marks[path[i, 1 - side]] == 1 + side and not marks[path[i, side]]:
                    found[count], marks[path[i, side]] = path[i, side], 1 + side
                    count += 1
    listed = 0
    for a in found[:count]:
        for b in found[: count if marks[a] == 1 else 0]:
            if marks[b] == 2:
                low, high = firsts[a], firsts[a + 1] - 1
                while low < high:
                    middle = (low + high) >> 1
                    low, high = (middle + 1, high) if others[middle] < b else (low, middle)
                steps[listed] = its_steps[low]
                listed += others[low] == b
    for a in found[:count]:
        marks[a] = 0
    return listed


@compiled
def _fix(incidence: Incidence, capacity: Array, path: Array, start: int) -> int:
    """Fix the pairs of `path` from `start` on, with all that follows. Returns the weight that this gives up."""
    marks, found = np.zeros(len(incidence.firsts), np.int8), np.empty(2 * len(path) + 2, np.int64)
    steps, paid = np.empty((len(path) + 1) ** 2 + 1, np.int32), 0
    for i in range(start, len(path)):
        for step in steps[: _implied(incidence, path[:i], path[i, 0], path[i, 1], marks, found, steps)]:
            if step < 0:
                paid += max(capacity[~step], 0)
            capacity[step if step >= 0 else ~step] = ENDLESS if step >= 0 else GONE
    return paid


@compiled
def _stirs(incidence: Incidence, capacity: Array, prices: Array, path: Array, tails: Array, heads: Array) -> Array:
    """For each arc, how far the prices must move to keep it and to give it up, with the pairs that this fixes."""
    marks, found = np.zeros(len(incidence.firsts), np.int8), np.empty(2 * len(path) + 2, np.int64)
    steps, stirs = np.empty((len(path) + 1) ** 2 + 1, np.int32), np.full((2, len(tails)), 0.01)
    for i in range(len(tails)):
        for side in range(2):
            u, v = (heads[i], tails[i]) if side else (tails[i], heads[i])
            for step in steps[: _implied(incidence, path, u, v, marks, found, steps)]:
                arc = step if step >= 0 else ~step
                stirs[side, i] += max(capacity[arc], 0) * (prices[arc] if step >= 0 else max(1 - prices[arc], 0.0))
    return stirs


@dataclass
class Relaxed:
    """A node while its LP is worked on. It costs at least `paid` + `packed` / FINE, and about `paid` + `guess`.

    `recipes` says how the cuts among its columns are made, and is None in a tree without cuts.
    """

    network: Network
    path: Array
    capacity: Array
    paid: int
    ascent: Ascent
    recipes: Lists | None
    packed: int = 0
    guess: float = 0.0
    work: int = 0
    rounds: int = 0
    spare: Pool | None = None  # at a root with cuts, the cycles that its LP had without them

    @classmethod
    def at(cls, network: Network, path: Array, ascent: Ascent, recipes: Lists | None, guess: float = 0.0) -> "Relaxed":
        capacity = np.where(network.margins > 0, network.margins, LEVEL)
        paid = _fix(network.incidence, capacity, path, 0) if len(path) else 0
        return cls(network, path, capacity, paid, ascent, recipes, guess=guess)

    @property
    def value(self) -> float:
        return self.paid + self.packed / FINE

    @property
    def bound(self) -> int:
        return self.paid - (-self.packed // FINE)

    @property
    def prices(self) -> Array:
        return lp.settled_prices(self.ascent.prices, self.capacity)

    def with_cuts(self) -> "Relaxed":
        """This root, ready for cuts. Those gain from the pairs that no arc joins, so a dense network gets them all."""
        network, ascent = self.network, self.ascent
        if network.n**2 <= tuning.COMPLETED_CELLS * network.m:
            network = network.completed()
            arcs, prices = network.numbers(self.network.tails, self.network.heads), np.zeros(network.m)
            prices[network.margins == 0] = network.tails[network.margins == 0] > network.heads[network.margins == 0]
            prices[arcs] = ascent.prices
            ascent = ascent._replace(arcs=arcs[ascent.arcs], prices=prices)
        root = Relaxed.at(network, NO_PAIRS, ascent, NO_LISTS, self.guess)
        return replace(root, packed=self.packed, spare=lp.pool_of(network, ascent))

    def child(self, u: int, v: int) -> "Relaxed":
        capacity, path = self.capacity.copy(), np.concatenate([self.path, [(u, v)]])
        paid = self.paid + _fix(self.network.incidence, capacity, path, len(self.path))
        return Relaxed(self.network, path, capacity, paid, self.ascent, self.recipes, guess=self.guess)

    def step(self, sweeps: int) -> None:
        ways = lp.PAST_UPSETS if self.recipes is None else lp.EITHER_WAY
        new = tuning.NODE_CYCLES if len(self.path) else tuning.NEW_CYCLES
        self._take(lp.ascend(self.network, self.ascent, self.capacity, sweeps, 0.0, ways, new))

    def cut(self) -> None:
        """A round that brings in cuts."""
        assert self.recipes is not None
        tags = self.ascent.tags.copy()
        kept = self.recipes.take(tags[tags >= 0])
        tags[tags >= 0] = np.arange(count := len(kept.starts) - 1)
        columns, recipes, work = separate(self.network, self.ascent, self.prices, len(self.ascent.arcs), self.spare)
        columns = columns._replace(tags=columns.tags + np.int32(count))
        self.recipes, self.work = kept.joined(recipes), self.work + work
        ascent = self.ascent._replace(tags=tags)
        self._take(lp.ascend_with(ascent, columns, self.capacity, tuning.SWEEPS, 0.0, lp.EITHER_WAY))

    def _take(self, done: lp.Round) -> None:
        self.ascent, self.packed, self.guess = done.ascent, done.packed, done.guess
        self.work += done.work + tuning.ROUND_WORK

    def advance(self) -> None:
        """One round of each kind that the node has.

        The price of a very wide arc hardly moves under a small overload. So spells of an ever harder pull take turns
        with gentle ones, in which the amounts settle again.
        """
        is_hard, self.rounds = self.rounds // tuning.SPELL % 2, self.rounds + 1
        pull = tuning.PULL * min(1 + is_hard * self.rounds * tuning.PULL_GROWTH, self.network.spread)
        self.ascent = self.ascent._replace(pull=pull)
        if self.recipes is not None:
            self.cut()
        self.step(tuning.SWEEPS)
        self.ascent = self.ascent._replace(pull=tuning.PULL)

    def settle(self, goal: int, deadline: Deadline) -> None:
        """Ascend until the bound is `goal`, or some more rounds at the present pace would not get it there."""
        patience = tuning.PATIENCE if self.recipes is None else tuning.CUT_PATIENCE
        for _ in range(tuning.ROUNDS_OF_PATIENCE * patience):
            before = self.packed
            self.advance()
            short = goal - 1 - self.value
            is_slow = abs(self.packed - before) / FINE * patience < short and self.paid + self.guess < goal - 1
            if short < -tuning.LEAF_MARGIN or is_slow or deadline.expired:
                break

    def leaf(self, bound: int) -> Leaf:
        """`bound` must be at most the node's."""
        return Leaf.of(self.network, self.ascent, self.recipes or NO_LISTS, self.capacity, bound - self.paid)

    def undecided(self) -> tuple[Array, Array]:
        """The arcs worth a branch, and for each how far the prices must move to keep it and to give it up."""
        network, prices, is_free = self.network, self.prices, self.capacity > 0
        arcs = np.flatnonzero(is_free & (np.abs(prices - 0.5) < 0.48))
        if not len(arcs):  # the LP has not converged, so any arc will do that helps it on
            arcs = np.flatnonzero(is_free)
        if len(arcs) > tuning.MOST_CANDIDATES:
            arcs = arcs[np.argsort(np.abs(prices[arcs] - 0.5), kind="stable")[: tuning.MOST_CANDIDATES]]
        tails, heads = network.tails[arcs].astype(np.int64), network.heads[arcs].astype(np.int64)
        return arcs, _stirs(network.incidence, self.capacity, prices, self.path, tails, heads)
