"""Belief propagation: estimate how likely each listed cycle is in a good packing, take the likeliest, and repeat.

Under prices w, a packing's size is Σw less its waste: the price of each arc that it leaves free, and what each of its
cycles weighs above 1. Give each packing the odds exp(−coldness · waste). Each cycle then tells each of its arcs how
strongly it claims it, judging by the claims on its other arcs. An LP cannot tell apart the thousands of triangles that
are equally good in a random tournament. This can, since it counts the ways in which the rest may still be packed.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.packing.relaxing import MOST_LISTED
from tourpack_ilp.engine.packing.repacking import Repacker
from tourpack_ilp.engine.shared.cycles import triangles
from tourpack_ilp.engine.shared.job import Found
from tourpack_ilp.engine.shared.lp import Relaxation
from tourpack_ilp.engine.shared.network import Pool
from tourpack_ilp.native.jit import SLOWDOWN, Array, below, compiled

_SLICE = 3_000_000 // SLOWDOWN  # arcs of cycles read between two looks at the clock
_FITTING, _PACKED, _WORK = range(3)  # places in `_Cycles.counts`


class _Cycles(NamedTuple):
    """The cycles that still fit, in the first places. Place i has the entries `starts[i] : starts[i + 1]`."""

    numbers: Array  # in the pool
    odds: Array
    starts: Array
    arcs: Array  # for each entry
    claims: Array  # for each entry
    counts: Array


class _Arcs(NamedTuple):
    idle: Array  # the odds of leaving the arc free
    totals: Array  # those and all claims on it
    is_free: Array


@compiled
def _propagate(cycles: _Cycles, by_arc: _Arcs, beliefs: Array) -> None:
    """One pass over the claims. Leaves in `beliefs` the odds that each cycle is packed."""
    starts, arcs, claims, idle, totals = cycles.starts, cycles.arcs, cycles.claims, by_arc.idle, by_arc.totals
    for c in range(cycles.counts[_FITTING]):
        rivals = 1.0
        for i in range(starts[c], starts[c + 1]):
            totals[arcs[i]] = max(totals[arcs[i]] - claims[i], idle[arcs[i]])
            rivals *= totals[arcs[i]]
        beliefs[c] = belief = cycles.odds[c] / (rivals + 1e-280)
        for i in range(starts[c], starts[c + 1]):
            claims[i] += tuning.CLAIM_PACE * (belief * totals[arcs[i]] - claims[i])
            totals[arcs[i]] += claims[i]


@compiled
def _drop_the_blocked(cycles: _Cycles, by_arc: _Arcs) -> None:
    """Also adds up the claims anew, since rounding errors gather in their totals."""
    starts, arcs, claims, totals, is_free = cycles.starts, cycles.arcs, cycles.claims, by_arc.totals, by_arc.is_free
    for arc in range(len(totals)):
        totals[arc] = by_arc.idle[arc]
    count = end = stop = np.uint32(0)
    for c in range(cycles.counts[_FITTING]):
        start, stop, fits = stop, starts[c + 1], True
        for i in range(start, stop):
            fits &= is_free[arcs[i]]
        if fits:
            for i in range(start, stop):
                arcs[end], claims[end] = arcs[i], claims[i]
                totals[arcs[i]] += claims[i]
                end = np.uint32(end + 1)
            cycles.numbers[count], cycles.odds[count] = cycles.numbers[c], cycles.odds[c]
            count = np.uint32(count + 1)
            starts[count] = end
    cycles.counts[_FITTING] = count


@compiled
def _decimate(cycles: _Cycles, by_arc: _Arcs, packed: Array, rng: Array) -> None:
    """Go on for one slice of work. A step deals the cycles into hands, and packs the likeliest of each."""
    starts, arcs, counts, is_free = cycles.starts, cycles.arcs, cycles.counts, by_arc.is_free
    beliefs, until = np.empty(counts[_FITTING]), counts[_WORK] + _SLICE
    while counts[_FITTING] and counts[_WORK] < until:
        for _ in range(tuning.PASSES * (1 if counts[_PACKED] else 3)):
            _propagate(cycles, by_arc, beliefs)
            counts[_WORK] += starts[counts[_FITTING]]
        expected = 0.0
        for c in range(counts[_FITTING]):
            expected += beliefs[c] / (1 + beliefs[c])
        hands = 1 + int(tuning.DECIMATION_STRIDE * expected)
        best, scores = np.zeros(hands, np.int64), np.zeros(hands)
        for c in range(counts[_FITTING]):
            hand = below(rng, hands)
            score = beliefs[c] * (1 + tuning.BELIEF_NOISE * below(rng, 1024) / 1024)
            if score > scores[hand]:
                best[hand], scores[hand] = c, score
        for hand in range(hands):
            c, fits = best[hand], True
            for i in range(starts[c], starts[c + 1]):
                fits &= is_free[arcs[i]]
            if fits:
                for i in range(starts[c], starts[c + 1]):
                    is_free[arcs[i]] = False
                packed[counts[_PACKED]] = cycles.numbers[c]
                counts[_PACKED] += 1
        _drop_the_blocked(cycles, by_arc)


def decimated(pool: Pool, prices: Array, rng: Array) -> Generator[Found, None, Pool]:
    """Returns a packing of cycles of the pool."""
    is_used = np.bincount(pool.arcs, minlength=prices.size) > 0
    arcs = (np.cumsum(is_used) - 1).astype(np.uint32)[pool.arcs]
    odds = np.exp(-tuning.COLDNESS * np.clip(pool.weights(prices) - 1, 0, 9))
    claims, counts = np.full(len(arcs), 0.1), np.array([len(pool), 0, 0])
    cycles = _Cycles(np.arange(len(pool)), odds, pool.starts.astype(np.uint32), arcs, claims, counts)
    idle = np.exp(-tuning.COLDNESS * prices[is_used])
    by_arc, packed = _Arcs(idle, idle.copy(), np.ones(len(idle), bool)), np.empty(len(idle), np.int64)
    _drop_the_blocked(cycles, by_arc)
    while counts[_FITTING]:
        counts[_WORK] = 0
        _decimate(cycles, by_arc, packed, rng)
        yield Found(4 * int(counts[_WORK]))
    return pool.take(packed[: counts[_PACKED]])


class Decimations(Repacker):
    """Among the LP's cycles and the triangles that are nearly as light."""

    _listed_for: Relaxation | None = None

    def _light_triangles(self) -> Pool:
        listed = triangles(self._network, 2 * MOST_LISTED, self._job.deadline) or Pool.of_trails(self._network)
        weights = listed.weights(self._root.prices) + 0.01 * self._rng.random(len(listed))
        near, most = np.flatnonzero(weights < 1 + tuning.TRIANGLE_SLACK), tuning.MOST_NEAR_TRIANGLES
        return listed.take(np.sort(near[np.argpartition(weights[near], most)[:most]]) if len(near) > most else near)

    def _freed(self) -> float:
        return 1 if self._tries % tuning.WHOLE_EVERY == 0 else self._rng.uniform(*tuning.DECIMATION_REGION)

    def _filled(self, kept: Pool) -> Generator[Found, None, Pool]:
        if not self._tries and not self._job.side.is_relaxed:  # the LP is dear, so first have a packing to show
            self._pool = self._root.pool.without_repeats()
        elif self._listed_for is None or (self._listed_for is not self._root and not len(kept)):
            self._pool, self._listed_for = (self._light_triangles() + self._root.pool).without_repeats(), self._root
            yield Found(300 * len(self._pool))
        is_used = np.bincount(kept.arcs, minlength=self._network.m)
        fitting = self._pool.take(np.flatnonzero(self._pool.weights(is_used) == 0))
        yield Found(8 * len(self._pool.arcs))
        return kept + (yield from decimated(fitting, self._root.prices, self._job.rng))
