"""Improving a packing one region at a time.

A packing of the whole graph in one go ends a few cycles short. Under the LP's prices that loss lies in defects: dear
arcs left free, and cycles that weigh more than 1. So each later try frees only the cycles around one defect, and packs
that region anew. A result that is no worse is kept, which lets the defects wander until they meet and cancel.
"""

from abc import ABC, abstractmethod

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.jit import Array
from tourpack_ilp.engine.shared.lp import Relaxation
from tourpack_ilp.engine.shared.network import Pool
from tourpack_ilp.graph import Cycle
from tourpack_ilp.limits import Deadline


class Repacker(ABC):
    """On one graph, from the solution of its LP. A subclass says how a region is packed."""

    def __init__(self, root: Relaxation, seed: int) -> None:
        self._network, self._root = root.network, root
        self._rng = np.random.default_rng(seed)
        self._packing = Pool.of_trails(root.network)
        self._work = self._tries = 0
        self.last_work = 0  # of the last `advance`, which ends with a whole try

    def advance(self, known: list[Cycle], goal: int, work: int, deadline: Deadline) -> Pool:
        """The packing after this much more work, or once it has `goal` cycles. It takes over from `known` if behind."""
        before = self._work
        while self._work < before + work and len(self._packing) < goal and not deadline.expired:
            freed = self._freed() if len(self._packing) or known else 1
            if freed < 1 and len(known) > len(self._packing):
                self._packing = Pool.of_cycles(self._network, known)
            distant = np.argsort(self._distances(), kind="stable") if freed < 1 else np.zeros(0, int)
            other = self._filled(self._packing.take(distant[int(len(distant) * freed) :]), deadline)
            self._packing = max(other, self._packing, key=len)
            self._tries += 1
        self.last_work = self._work - before
        return self._packing

    @abstractmethod
    def _freed(self) -> float:
        """The part of the packing that the next try frees."""

    @abstractmethod
    def _filled(self, kept: Pool, deadline: Deadline) -> Pool:
        """`kept` and more cycles."""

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
