"""Diving: pack the cycles with the largest shares in the LP, solve it again on the arcs that are left, and so on.

A dive over the whole graph ends a few cycles short. Under the LP's prices that loss lies in defects: dear arcs left
free, and cycles that weigh more than 1. So each later dive frees only the cycles around one defect, and packs that
region anew. A result that is no worse is kept, which lets the defects wander until they meet and cancel.
"""

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.ascent import FINE, Ascent
from tourpack_ilp.engine.shared.jit import Array, compiled
from tourpack_ilp.engine.shared.lp import Relaxation, round_work
from tourpack_ilp.engine.shared.network import Pool
from tourpack_ilp.graph import Cycle
from tourpack_ilp.limits import Deadline

_WHOLE = 0.95  # a cycle with this share is packed whatever the stride


@compiled
def _take(ascent: Ascent, ranked: Array, count: int, free: Array) -> Array:
    """Take the arcs of the first `count` cycles that fit out of `free`, not counting whole ones. Marks those taken."""
    starts, arcs = ascent.starts, ascent.arcs
    taken = np.zeros(len(ranked), np.bool_)
    for c in ranked:
        fits = count > 0
        for i in range(starts[c], starts[c + 1]):
            fits &= free[arcs[i]] > 0
        if fits:
            for i in range(starts[c], starts[c + 1]):
                free[arcs[i]] = 0
            taken[c] = True
            count -= ascent.amounts[c] <= _WHOLE
    return taken


class Dives:
    """Dives on one graph, from the solution of its LP."""

    def __init__(self, root: Relaxation, seed: int) -> None:
        self._network, self._root = root.network, root
        self._rng = np.random.default_rng(seed)
        self._packing = Pool.of_trails(root.network)
        self._work = 0
        self.last_work = tuning.FIRST_DIVE_WORK * len(root.ascent.arcs)  # of the last `advance`

    def advance(self, known: list[Cycle], goal: int, work: int, deadline: Deadline) -> Pool:
        """The packing after this much more work, or once it has `goal` cycles. It takes over from `known` if behind."""
        before, until = self._work, self._work + work
        if not self._work:
            self._packing = self._dive(self._packing, *tuning.DIVE_STYLES[0], deadline)
        if len(known) > len(self._packing):
            self._packing = Pool.of_cycles(self._network, known)
        while self._work < until and len(self._packing) < goal and not deadline.expired:
            distant = np.argsort(self._distances(), kind="stable")
            freed = int(len(distant) * self._rng.uniform(*tuning.DIVE_REGION))
            style = tuning.DIVE_STYLES[self._rng.integers(len(tuning.DIVE_STYLES))]
            other = self._dive(self._packing.take(distant[freed:]), *style, deadline)
            self._packing = max(other, self._packing, key=len)
        self.last_work = self._work - before
        return self._packing

    def _dive(self, kept: Pool, greed: float, rounds: int, stride: float, deadline: Deadline) -> Pool:
        """`kept` and more cycles. It gives up where they plainly cannot be as many as in the present packing."""
        network, ascent, free = self._network, self._root.ascent, np.ones(self._network.m, np.int64)
        free[kept.arcs] = 0
        more = 2  # the first LP is the furthest from its start
        while True:
            for _ in range(rounds + more):
                if deadline.expired:
                    return kept
                done = self._root.graph.ascend(ascent, free, tuning.SWEEPS, greed)
                ascent = done.ascent
                self._work += round_work(done)
            rest, more, shares = done.packed / FINE, 0, ascent.amounts
            if rest < 0.5 or len(kept) + max(1.01 * rest, rest + 0.6) < len(self._packing):
                return kept
            scores = shares * (1 + tuning.DIVE_NOISE * self._rng.random(len(shares))) + (shares > _WHOLE)
            taken = _take(ascent, np.argsort(-scores), max(1, int(stride * rest)), free)
            kept += Pool(network, ascent.starts, ascent.arcs).take(np.flatnonzero(taken))

    def _distances(self) -> Array:
        """How far each packed cycle is from a random defect: along the ranking, or through the LP's cycles."""
        packing, tails, noise = self._packing, self._network.tails, self._rng.random(len(self._packing))
        defect = self._defect()
        if self._rng.random() < tuning.DIVE_ALONG:
            middle = (tails[defect] + self._network.heads[defect]) / 2
            distances: Array = packing.sums(np.abs(tails[packing.arcs] - middle)) / packing.lengths
            return distances * (1 + noise)
        pool, heat = self._root.pool, np.zeros(len(tails))
        heat[defect] = 1
        for _ in range(tuning.DIVE_HOPS):
            heat += np.bincount(pool.arcs, np.repeat(pool.weights(heat) * self._root.shares, pool.lengths), len(heat))
            warmth = packing.weights(heat)
            heat[packing.arcs] = np.repeat(warmth, packing.lengths)
        self._work += tuning.DIVE_HOPS * len(pool.arcs)
        return np.negative(warmth * (0.2 + noise))

    def _defect(self) -> int:
        """An arc, drawn by what it wastes."""
        packing, prices = self._packing, self._root.prices
        waste = prices.copy()
        waste[packing.arcs] = np.repeat(np.maximum(packing.weights(prices) - 1, 0) / packing.lengths, packing.lengths)
        sums = np.cumsum(waste + 1e-9)
        return int(np.searchsorted(sums, self._rng.random() * sums[-1]))
