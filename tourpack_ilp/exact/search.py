"""Local search for a packing among listed cycles, guided by the LP's prices.

Under prices w, a packing's size is Σw minus its waste: the price of each arc that it leaves free, and what each of
its cycles weighs above 1. So the search looks only at those defects. It picks one, and puts in the best cycle through
it in place of all that this hits. Where no cycle gains, the defect's penalty grows until one does; penalties fade.
"""

from dataclasses import dataclass

import numpy as np

from tourpack_ilp.exact.cycles import Pool, list_cycles
from tourpack_ilp.exact.native import Array, below, compiled
from tourpack_ilp.limits import Deadline

_NOTICEABLE = 1e-4
_SLICE = 10_000_000  # arcs of cycles read between two looks at the clock
_STEP, _DEFECTS, _SIZE, _BEST = range(4)  # places in `counters`


@compiled
def _mark(arc: int, is_defect: bool, defects: Array, place: Array, counters: Array) -> None:
    if is_defect and place[arc] < 0:
        defects[counters[_DEFECTS]], place[arc] = arc, counters[_DEFECTS]
        counters[_DEFECTS] += 1
    elif not is_defect and place[arc] >= 0:
        counters[_DEFECTS] -= 1
        last = defects[counters[_DEFECTS]]
        defects[place[arc]], place[last] = last, place[arc]
        place[arc] = -1


@compiled
def _search(
    cycles: tuple[Array, Array, Array],
    arcs_of: tuple[Array, Array, Array],
    state: tuple[Array, Array, Array, Array, Array, Array, Array, Array, Array],
    growth: float,
    memory: int,
    goal: int,
    work: int,
    rng: Array,
) -> None:
    """Search until the packing has `goal` cycles or the work is done. `worth` is that of a cycle in the packing."""
    starts, arcs, excess = cycles
    firsts, through, prices = arcs_of
    owner, best_owner, defects, place, penalty, value, worth, barred, counters = state
    while work > 0 and counters[_BEST] < goal:
        counters[_STEP] += 1
        step = counters[_STEP]
        if step % memory == 0:
            for arc in range(len(owner)):
                if owner[arc] >= 0:
                    worth[owner[arc]] -= 0.1 * penalty[arc]
                penalty[arc] *= 0.9
            for cycle in range(len(value)):
                fade = 0.1 * (1 - excess[cycle] - value[cycle])
                value[cycle] += fade
                worth[cycle] += fade
        defect = defects[below(rng, counters[_DEFECTS])] if counters[_DEFECTS] else below(rng, len(owner))
        chosen, most = -1, 0.0
        work -= 8
        for entry in range(firsts[defect], firsts[defect + 1]):
            cycle = through[entry]
            work -= 3
            if barred[cycle] > step or cycle == owner[defect]:
                continue
            gain = value[cycle] + 1e-6 * (1 + ((cycle * 31 + step * 17) & 63))
            first = starts[cycle]
            if starts[cycle + 1] == first + 3:  # the usual case, unrolled; worth[-1] is a spare 0
                a, b, c = arcs[first], arcs[first + 1], arcs[first + 2]
                x, y, z = owner[a], owner[b], owner[c]
                gain += penalty[a] + penalty[b] + penalty[c]
                gain -= worth[x] + worth[y] * (y != x) + worth[z] * ((z != x) & (z != y))
            else:
                for i in range(first, starts[cycle + 1]):
                    hit = owner[arcs[i]]
                    for j in range(first, i):
                        if owner[arcs[j]] == hit:
                            hit = -1
                    gain += penalty[arcs[i]] - worth[hit]
            if gain > most:
                chosen, most = cycle, gain
        if chosen < 0:
            if owner[defect] < 0:
                penalty[defect] += growth * np.sqrt(prices[defect] / 3)
            else:
                value[owner[defect]] -= growth * excess[owner[defect]]
                worth[owner[defect]] -= growth * excess[owner[defect]]
            continue
        worth[chosen] = value[chosen]
        for i in range(starts[chosen], starts[chosen + 1]):
            hit = owner[arcs[i]]
            if hit >= 0:
                counters[_SIZE] -= 1
                barred[hit] = step + 3 + below(rng, 4)
                for j in range(starts[hit], starts[hit + 1]):
                    owner[arcs[j]] = -1
                    _mark(arcs[j], prices[arcs[j]] > _NOTICEABLE, defects, place, counters)
            owner[arcs[i]] = chosen
            worth[chosen] += penalty[arcs[i]]
            _mark(arcs[i], excess[chosen] > _NOTICEABLE and prices[arcs[i]] > _NOTICEABLE, defects, place, counters)
        counters[_SIZE] += 1
        if counters[_SIZE] > counters[_BEST]:
            counters[_BEST] = counters[_SIZE]
            for arc in range(len(owner)):
                best_owner[arc] = owner[arc]


@dataclass(frozen=True)
class Tactic:
    """Which cycles to search among, and how restlessly."""

    excess: float  # what a cycle may weigh above 1
    longer: float  # cycles of four arcs or more to sample, as a multiple of the LP's own
    growth: float  # of a penalty, for each step that finds no gain
    memory: int  # steps between two fadings


PLAIN = Tactic(excess=0, longer=0, growth=0.2, memory=1000)


def candidates(adjacent: Array, known: Pool, prices: Array, tactic: Tactic, rng: Array, deadline: Deadline) -> Pool:
    """The known cycles that are light enough, and a sample of the light cycles with four arcs, or else more."""
    limit = 1 + tactic.excess + _NOTICEABLE
    pool = known.take(np.flatnonzero(known.weights(prices) < limit))
    if tactic.longer:
        longest = 4 if len(adjacent) > 40 else 5
        listed = list_cycles(np.where(adjacent, prices, np.inf), limit, longest, 1_000_000, deadline)
        if listed is not None:
            longer = np.random.default_rng(below(rng, 1 << 30)).permutation(np.flatnonzero(listed.lengths > 3))
            pool += listed.take(longer[: int(tactic.longer * len(pool)) + 1])
    return pool


def search(pool: Pool, prices: Array, tactic: Tactic, goal: int, work: int, rng: Array, deadline: Deadline) -> Array:
    """The largest packing met, starting from none, as places in the pool."""
    if not len(pool):
        return np.zeros(0, np.int32)
    names, arcs = np.unique(pool.arcs, return_inverse=True)
    through = np.repeat(np.arange(len(pool), dtype=np.int32), pool.lengths)[np.argsort(arcs, kind="stable")]
    firsts = np.concatenate([[0], np.cumsum(np.bincount(arcs))])
    excess, own_prices = np.maximum(pool.weights(prices) - 1, 0), prices.ravel()[names]
    priced = np.flatnonzero(own_prices > _NOTICEABLE)
    owner, best_owner, defects, place = (np.full(len(names), -1, np.int32) for _ in range(4))
    defects[: len(priced)], place[priced] = priced, np.arange(len(priced))
    counters = np.array([0, len(priced), 0, 0])
    scores = np.zeros(len(names)), 1 - excess, np.zeros(len(pool) + 1), np.zeros(len(pool), np.int64)
    state = (owner, best_owner, defects, place, *scores, counters)
    cycles = pool.starts.astype(np.int32), arcs.astype(np.int32), excess
    while work > 0 and counters[_BEST] < goal and not deadline.expired:
        _search(
            cycles, (firsts, through, own_prices), state, tactic.growth, tactic.memory, goal, min(work, _SLICE), rng
        )
        work -= _SLICE
    return np.unique(best_owner[best_owner >= 0])
