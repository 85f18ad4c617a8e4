"""Local search for a packing among listed cycles, guided by prices. It is the quickest where there are very many.

Under prices w, a packing's size is Σw minus its waste: the price of each arc that it leaves free, and what each of
its cycles weighs above 1. So the search looks only at those defects. It picks one, and puts in the best cycle through
it in place of all that this hits. Where no cycle gains, the defect's penalty grows until one does; penalties fade.
"""

from typing import NamedTuple

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.packing.relaxing import light_cycles
from tourpack_ilp.engine.shared.jit import SLOWDOWN, Array, below, compiled
from tourpack_ilp.engine.shared.job import Found, Job, Slices
from tourpack_ilp.engine.shared.network import Lists

_NOTICEABLE = 1e-4
_SLICE = 10_000_000 // SLOWDOWN  # arcs of cycles read between two looks at the clock
_STEP, _SIZE, _BEST = range(3)  # places in `_State.counters`


class _Cycles(NamedTuple):
    """Cycle c has the arcs `arcs[starts[c] : starts[c + 1]]`, and weighs `excess[c]` above 1."""

    starts: Array
    arcs: Array
    excess: Array


class _Arcs(NamedTuple):
    """Arc a lies on the cycles `through[firsts[a] : firsts[a + 1]]`."""

    firsts: Array
    through: Array
    prices: Array


class _Defects(NamedTuple):
    """The set `arcs[: size[0]]`, in which arc a stands at `place[a]`, or nowhere for −1."""

    arcs: Array
    place: Array
    size: Array


class _State(NamedTuple):
    owner: Array  # for each arc, the packed cycle on it or −1
    best_owner: Array  # the same, of the largest packing met
    penalty: Array  # for each arc, what covering it gains
    value: Array  # for each cycle, what packing it gains before the penalties of its arcs
    worth: Array  # for each packed cycle, its value and those penalties; a spare 0 at the end serves owner −1
    barred: Array  # for each cycle, the step before which it may not come back
    counters: Array


@compiled
def _mark(arcs: Array, place: Array, size: Array, arc: int, is_defect: bool) -> None:
    """Takes the fields of `_Defects`: unpacking them here would count references, at a tenth of the search's time."""
    if is_defect and place[arc] < 0:
        arcs[size[0]], place[arc] = arc, size[0]
        size[0] += 1
    elif not is_defect and place[arc] >= 0:
        size[0] -= 1
        last = arcs[size[0]]
        arcs[place[arc]], place[last] = last, place[arc]
        place[arc] = -1


@compiled
def _search(cycles: _Cycles, by_arc: _Arcs, defects: _Defects, state: _State, goal: int, work: int, rng: Array) -> None:
    """Search until the packing has `goal` cycles or the work is done."""
    starts, arcs, excess = cycles.starts, cycles.arcs, cycles.excess
    firsts, through, prices = by_arc.firsts, by_arc.through, by_arc.prices
    owner, penalty, value, worth = state.owner, state.penalty, state.value, state.worth
    barred, counters, best_owner = state.barred, state.counters, state.best_owner
    marked, place, size = defects.arcs, defects.place, defects.size
    growth, memory = tuning.PENALTY_GROWTH, tuning.PENALTY_MEMORY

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
        defect = marked[below(rng, size[0])] if size[0] else below(rng, len(owner))
        chosen, most = -1, 0.0
        work -= 8
        for entry in range(firsts[defect], firsts[defect + 1]):
            cycle = through[entry]
            work -= 3
            if barred[cycle] > step or cycle == owner[defect]:
                continue
            gain = value[cycle] + 1e-6 * (1 + ((cycle * 31 + step * 17) & 63))
            first = starts[cycle]
            if starts[cycle + 1] == first + 3:  # the usual case, unrolled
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
                    _mark(marked, place, size, arcs[j], prices[arcs[j]] > _NOTICEABLE)
            owner[arcs[i]] = chosen
            worth[chosen] += penalty[arcs[i]]
            _mark(marked, place, size, arcs[i], excess[chosen] > _NOTICEABLE and prices[arcs[i]] > _NOTICEABLE)
        counters[_SIZE] += 1
        if counters[_SIZE] > counters[_BEST]:
            counters[_BEST] = counters[_SIZE]
            for arc in range(len(owner)):
                best_owner[arc] = owner[arc]


def search(job: Job) -> Slices:
    """It starts from no cycles."""
    root = job.side.relaxation
    assert root is not None
    pool, prices = light_cycles(job, root, tuning.XS), root.prices
    names, arcs = np.unique(pool.arcs, return_inverse=True)
    through = np.repeat(np.arange(len(pool), dtype=np.int32), pool.lengths)[np.argsort(arcs, kind="stable")]
    firsts = np.concatenate([[0], np.cumsum(np.bincount(arcs))])
    excess, own_prices = np.maximum(pool.weights(prices) - 1, 0), prices[names]
    cycles = _Cycles(pool.starts.astype(np.int32), arcs.astype(np.int32), excess)
    by_arc, defects, state = _Arcs(firsts, through, own_prices), _all_priced(own_prices), _empty(len(names), excess)

    def best() -> Lists:
        return pool.take(np.unique(state.best_owner[state.best_owner >= 0])).cycles()

    yield Found(600 * len(pool))
    while len(pool):
        _search(cycles, by_arc, defects, state, job.most, work := min(job.work // 8, _SLICE), job.rng)
        yield Found(8 * work, int(state.counters[_BEST]), best)


def _all_priced(prices: Array) -> _Defects:
    priced = np.flatnonzero(prices > _NOTICEABLE)
    arcs, place = np.full((2, len(prices)), -1, np.int32)
    arcs[: len(priced)], place[priced] = priced, np.arange(len(priced))
    return _Defects(arcs, place, np.array([len(priced)]))


def _empty(arcs: int, excess: Array) -> _State:
    return _State(
        owner=np.full(arcs, -1, np.int32),
        best_owner=np.full(arcs, -1, np.int32),
        penalty=np.zeros(arcs),
        value=1 - excess,
        worth=np.zeros(len(excess) + 1),
        barred=np.zeros(len(excess), np.int64),
        counters=np.zeros(3, np.int64),
    )
