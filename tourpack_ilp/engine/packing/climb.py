"""Hill climbing on bit sets, after Stinson's method for triple systems. It lists no triangles, so any number will do.

A step takes a free arc and a triangle through it that has at most one used arc. It adds that triangle, or swaps it for
the one that it hits, so the packing never shrinks. The arc is chosen by the bound that is to be met:

- A ranking's bound needs a triangle on each upset. So the arc is an upset, and the third vertex lies between its ends.
  A triangle with two upsets wastes one, so it is swapped out where that is free.
- The bound of the degrees needs each vertex to use up its arcs in or its arcs out. So the arc leaves a vertex that has
  free arcs of both kinds.

Vertices are numbered in ranking order.
"""

from typing import NamedTuple

import numpy as np

from tourpack_ilp.engine.shared.jit import Array, below, compiled
from tourpack_ilp.graph import Cycle
from tourpack_ilp.limits import Deadline

_OUT, _IN = 0, 1
_SLICE = 20_000_000
_STEP_WORK = 100  # of a step that finds a free arc, apart from the words that it reads


class _Packing(NamedTuple):
    """`arcs[_OUT, v]` and `arcs[_IN, v]` are the neighbours of v as bits, and `free` those by an unused arc."""

    arcs: Array
    free: Array
    counts: Array  # of the bits of each set in `free`
    third: Array  # for a used arc, the other vertex of its triangle


@compiled
def _common(these: Array, those: Array, start: int, stop: int, rng: Array) -> int:
    """A random member of both sets from `start` to `stop` − 1, or −1 for none."""
    if start >= stop:
        return -1
    first, last, full = start >> 6, stop - 1 >> 6, ~np.uint64(0)
    at = first + below(rng, last - first + 1)
    for _ in range(last - first + 1):
        at = first if at == last else at + 1
        word = these[at] & those[at]
        if at == first:
            word &= full << np.uint64(start & 63)
        if at == last:
            word &= full >> np.uint64(-stop & 63)
        if word:
            bit = below(rng, 64)
            while not word >> np.uint64(bit) & np.uint64(1):
                bit = bit + 1 & 63
            return 64 * at + bit
    return -1


@compiled
def _flip(free: Array, counts: Array, third: Array, u: int, v: int, w: int, change: int) -> None:
    """Take the triangle's arcs, with a change of −1, or free them, with 1."""
    for tail, head, other in ((u, v, w), (v, w, u), (w, u, v)):
        free[_OUT, tail, head >> 6] ^= np.uint64(1) << np.uint64(head & 63)
        free[_IN, head, tail >> 6] ^= np.uint64(1) << np.uint64(tail & 63)
        counts[_OUT, tail] += change
        counts[_IN, head] += change
        third[tail, head] = other + 1 if change < 0 else 0


@compiled
def _release_other_upset(free: Array, counts: Array, third: Array, u: int, v: int, rng: Array) -> None:
    """The triangle on the upset u → v holds a second upset. Swap it for one that holds only this, if one is free."""
    w = _common(free[_OUT, v], free[_IN, u], v + 1, u, rng)
    if w >= 0:
        _flip(free, counts, third, u, v, third[u, v] - 1, 1)
        _flip(free, counts, third, u, v, w, -1)


@compiled
def _climb(packing: _Packing, upsets: Array, wanted: int, work: int, rng: Array) -> int:
    """Go on until `wanted` triangles are gained or the work is done. With no `upsets` it aims at the degrees' bound."""
    arcs, free, counts, third = packing
    n, gain = len(third), 0
    while work > 0 and gain < wanted:
        work -= 5
        if len(upsets):
            i = below(rng, len(upsets))
            u, v = upsets[i, 0], upsets[i, 1]
            if third[u, v]:
                if not v < third[u, v] - 1 < u:
                    work -= _STEP_WORK + (u - v) // 32
                    _release_other_upset(free, counts, third, u, v, rng)
                continue
            start, stop = (v + 1, u) if below(rng, 16) else (0, n)  # some upsets have no triangle in between
        else:
            u = below(rng, n)
            if not (counts[_OUT, u] and counts[_IN, u]):
                continue
            v, start, stop = _common(free[_OUT, u], free[_OUT, u], 0, n, rng), 0, n
        work -= _STEP_WORK + (stop - start) // 32
        w = _common(free[_OUT, v], free[_IN, u], start, stop, rng)
        if w >= 0:
            gain += 1
        else:
            last_is_used = below(rng, 2)
            heads, tails = (free[_OUT, v], arcs[_IN, u]) if last_is_used else (arcs[_OUT, v], free[_IN, u])
            w = _common(heads, tails, start, stop, rng)
            if w < 0:
                continue
            tail, head = (w, u) if last_is_used else (v, w)
            _flip(free, counts, third, tail, head, third[tail, head] - 1, 1)
        _flip(free, counts, third, u, v, w, -1)
    return gain


class Climb:
    """A climb on one graph: towards the bound of the ranking `order`, or without one that of the degrees."""

    def __init__(self, adjacent: Array, order: Array | None, rng: Array) -> None:
        n, self._rng = len(adjacent), rng
        if order is None:
            self._names, self._upsets = np.arange(n), np.zeros((0, 2), np.int64)
        else:
            adjacent = adjacent.take(order, 0).take(order, 1)
            self._names, self._upsets = order, np.ascontiguousarray(np.argwhere(np.tril(adjacent)))
        arcs = np.zeros((2, n, (n + 63) // 64 * 8), np.uint8)
        arcs[_OUT, :, : (n + 7) // 8] = np.packbits(adjacent, axis=1, bitorder="little")
        arcs[_IN, :, : (n + 7) // 8] = np.packbits(adjacent, axis=0, bitorder="little").T
        words, counts = arcs.view("<u8"), np.array([adjacent.sum(axis=1), adjacent.sum(axis=0)])
        self._packing = _Packing(words, words.copy(), counts, np.zeros((n, n), np.int16))
        self.size = 0

    def run(self, goal: int, work: int, deadline: Deadline) -> None:
        """One slice of the work is done even after the deadline, so that a time-out has a packing to show."""
        while work > 0 and self.size < goal:
            self.size += _climb(self._packing, self._upsets, goal - self.size, min(work, _SLICE), self._rng)
            work = 0 if deadline.expired else work - _SLICE

    def cycles(self) -> list[Cycle]:
        tails, heads = self._packing.third.nonzero()
        corners = np.array([tails, heads, self._packing.third[tails, heads] - 1])
        return list(zip(*self._names[corners[:, tails == corners.min(axis=0)]].tolist(), strict=True))
