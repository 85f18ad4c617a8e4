"""Odd sets of long sequences for {0,½}-cuts, by Gaussian elimination modulo 2 (Koster, Zymolka and Kutschka, 2009).

Each nearly tight sequence is a row, with a bit for each of its pairs whose price is fractional. A sum of rows weighs
their slacks, plus the rounding of each pair that it has an odd number of times. If it weighs less than 1 and its right
side is odd, the prices break its cut. The most doubtful pairs are eliminated first, each by the lightest row.
"""

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.jit import Array, compiled
from tourpack_ilp.engine.shared.network import Lists, Pool


def odd_sums(pool: Pool, by_step: Array, salt: int) -> tuple[Lists, int]:
    """Lists of the pool's sequences, and the work. `by_step` has the price of each step."""
    network, rng = pool.network, np.random.default_rng(salt)
    slacks = np.maximum(pool.weights(by_step) - 1, 0)
    rows = np.flatnonzero(slacks < tuning.HEAVIEST_EDGE)
    rows = rows[np.argsort(slacks[rows] + 0.02 * rng.random(len(rows)))[: tuning.MOST_ELIMINATED]]
    pool = pool.take(rows)
    arcs = np.maximum(pool.arcs, ~pool.arcs)
    doubts = np.minimum(by_step, 1 - by_step)[: network.m]
    doubtful = np.unique(arcs[doubts[arcs] > 1e-3])
    doubtful = doubtful[np.argsort(-doubts[doubtful] * (1 + 0.1 * rng.random(len(doubtful))))]
    place = np.full(network.m, -1)
    place[doubtful] = np.arange(len(doubtful))
    # The right side of a sequence is 1. Each step that is rounded up to 1 takes 1 off it.
    is_up = (by_step[arcs] > 0.5) ^ (pool.arcs < 0)
    is_odd = pool.sums(is_up.astype(np.int64)) % 2 == 0
    starts, members, work = _eliminate(pool.starts, place[arcs], doubts[doubtful], slacks[rows], is_odd)
    return Lists(starts, rows[members].astype(np.int32)), work


@compiled
def _eliminate(starts: Array, places: Array, doubts: Array, slacks: Array, is_odd: Array) -> tuple[Array, Array, int]:
    """Row r has the bits `places[starts[r] : starts[r + 1]]` but −1. Further bits say which rows it sums."""
    count, width = len(slacks), (len(doubts) + 31) // 32
    bits = np.zeros((count, width + (count + 31) // 32), np.uint32)
    for r in range(count):
        for place in places[starts[r] : starts[r + 1]]:
            if place >= 0:
                bits[r, place >> 5] ^= 1 << (place & 31)
        bits[r, width + (r >> 5)] = 1 << (r & 31)
    sums, sizes = slacks.copy(), np.ones(count, np.int64)  # both count a row that has cancelled out, too
    is_left, holders = np.ones(count, np.bool_), np.empty(count, np.int64)
    found_starts, found = np.zeros(count + 1, np.int64), np.empty(count * tuning.MOST_SUMMED, np.int64)
    total, work = 0, count * len(doubts)
    for place in range(len(doubts)):
        held, pivot = 0, -1
        for r in range(count):
            if is_left[r] and bits[r, place >> 5] >> (place & 31) & 1:
                holders[held] = r
                held += 1
                if pivot < 0 or sums[r] + 0.01 * sizes[r] < sums[pivot] + 0.01 * sizes[pivot]:
                    pivot = r
        for r in holders[:held]:
            is_left[r] = r != pivot
            if r == pivot:
                continue
            for word in range(bits.shape[1]):
                bits[r, word] ^= bits[pivot, word]
            sums[r], sizes[r], is_odd[r] = sums[r] + sums[pivot], sizes[r] + sizes[pivot], is_odd[r] ^ is_odd[pivot]
            work += bits.shape[1] + 50
            if is_odd[r]:
                weight = _weight(bits[r, :width], doubts, found[:0])[0]
                if weight > tuning.HEAVIEST_SUM:
                    continue
                end = found_starts[total]
                slack, size = _weight(bits[r, width:], slacks, found[end : end + tuning.MOST_SUMMED])
                if weight + slack < tuning.HEAVIEST_SUM and size <= tuning.MOST_SUMMED:
                    total += 1
                    found_starts[total], is_left[r] = end + size, False
    return found_starts[: total + 1], found[: found_starts[total]], work


@compiled
def _weight(words: Array, weights: Array, listed: Array) -> tuple[float, int]:
    """The weights of the set bits added up until they pass 1, and their number. `listed` takes the first of them."""
    total, size = 0.0, 0
    for word in range(len(words)):
        for bit in range(32 if words[word] and total < 1 else 0):
            if words[word] >> bit & 1:
                if size < len(listed):
                    listed[size] = 32 * word + bit
                total, size = total + weights[32 * word + bit], size + 1
    return total, size
