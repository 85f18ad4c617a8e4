"""Improving a packing one region at a time.

A packing of the whole graph in one go ends a few cycles short. Under the LP's prices that loss lies in defects: dear
arcs left free, and cycles that weigh more than 1. So each later try frees only the cycles around one defect, and packs
that region anew. A result that is no worse is kept, which lets the defects wander until they meet and cancel.
In a sparse graph they also wander between tries, as single cycles give way to others of the LP.
"""

from abc import ABC, abstractmethod
from collections.abc import Generator

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.job import Found, Job, Slices
from tourpack_ilp.engine.shared.network import Pool
from tourpack_ilp.native.jit import Array, below, compiled


@compiled
def _swapped(starts: Array, arcs: Array, size: int, m: int, rng: Array) -> Array:
    """The first `size` cycles are packed. Any other may enter where it meets one at most. Returns those then packed."""
    owner, is_packed = np.full(m, -1, np.int32), np.zeros(len(starts) - 1, np.bool_)
    for turn in range(size + tuning.SWAPS * len(is_packed)):
        c, hit, hits = turn if turn < size else below(rng, len(is_packed)), -1, 0
        for i in range(starts[c], starts[c + 1]):
            if owner[arcs[i]] >= 0 and owner[arcs[i]] != hit:
                hit, hits = owner[arcs[i]], hits + 1
        if hits <= 1 and hit != c:
            if hits:
                owner[arcs[starts[hit] : starts[hit + 1]]], is_packed[hit] = -1, False
            owner[arcs[starts[c] : starts[c + 1]]], is_packed[c] = c, True
    return np.flatnonzero(is_packed)


class Repacker(ABC):
    """On one part, from the latest solution of its LP. A subclass says how a region is packed."""

    def __init__(self, job: Job) -> None:
        assert job.side.relaxation is not None
        self._job, self._root, self._network = job, job.side.relaxation, job.side.relaxation.network
        self._rng = np.random.default_rng(below(job.rng, 1 << 30))
        self._packing = Pool.of_trails(self._network)
        self._tries = 0

    def __iter__(self) -> Slices:
        """Try after try. It takes over the part's best packing where it has fallen behind."""
        side = self._job.side
        while True:
            self._root = side.relaxation or self._root
            freed = self._freed() if len(self._packing) or side.size else 1
            if freed < 1 and side.size > len(self._packing):
                self._packing = Pool.of_cycles(self._network, side.cycles)
            distant = np.argsort(self._distances(), kind="stable") if freed < 1 else np.zeros(0, int)
            other = yield from self._filled(self._packing.take(distant[int(len(distant) * freed) :]))
            self._packing, pool = max(other, self._packing, key=len), self._root.pool
            if not self._network.is_dense:
                pool, size = self._packing + pool, len(self._packing)
                self._packing = pool.take(_swapped(pool.starts, pool.arcs, size, self._network.m, self._job.rng))
            self._tries += 1
            work = 4 * tuning.ROUND_WORK + 20 * len(pool.arcs) + 10 * self._network.m
            yield Found(work, len(self._packing), self._packing.cycles)

    @abstractmethod
    def _freed(self) -> float:
        """The part of the packing that the next try frees."""

    @abstractmethod
    def _filled(self, kept: Pool) -> Generator[Found, None, Pool]:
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
        return np.negative(warmth * (0.2 + noise))

    def _defect(self) -> int:
        """An arc, drawn by what it wastes."""
        packing, prices = self._packing, self._root.prices
        waste = prices.copy()
        waste[packing.arcs] = np.repeat(np.maximum(packing.weights(prices) - 1, 0) / packing.lengths, packing.lengths)
        sums = np.cumsum(waste + 1e-9)
        return int(np.searchsorted(sums, self._rng.random() * sums[-1]))
