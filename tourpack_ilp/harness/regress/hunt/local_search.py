"""The heuristics that solvers start from, compiled. They measure how hard a graph is, and improve a witness.

A graph is its matrix of weights, with 0 where there is no arc.
"""

import numpy as np

from tourpack_ilp.native.jit import Array, below, compiled

# Sweeps of every other descent that also make moves which gain nothing. Without them, the cores only hide their best
# ranking on a plateau, and such a search finds it ten times as often as ours.
_LEVEL_SWEEPS = 10
_SCORE_START = 0.1  # what it adds to the share of hits if the descent from the order of the scores is one
_STEPS_PER_CYCLE = 12  # the length of one run of swaps, for each listed cycle
_MOST_CYCLES = 20_000


@compiled
def descend(margins: Array, order: Array, level_sweeps: int, rng: Array) -> int:
    """Move each vertex to its best place until none gains. Returns the sum of the margins against the order.

    In the first `level_sweeps`, a vertex goes to any one of its best places at random.
    """
    n = len(order)
    gained = True
    while gained or level_sweeps > 0:
        gained = False
        is_level = level_sweeps > 0
        level_sweeps -= 1
        for place in range(n):
            v = order[place]
            best, target, ties = 0, place, 1
            for step in (-1, 1):
                gain, other = 0, place + step
                while 0 <= other < n:
                    gain -= step * margins[v, order[other]]
                    if gain > best:
                        best, target, ties = gain, other, 1
                    elif gain == best and is_level:
                        ties += 1
                        target = target if below(rng, ties) else other
                    other += step
            gained |= best > 0
            step = 1 if target > place else -1
            for other in range(place, target, step):
                order[other] = order[other + step]
            order[target] = v
    against = 0
    for i in range(n):
        for j in range(i):
            against += margins[order[i], order[j]]
    return against


@compiled
def _is_hopeless(hits: int, runs: int, to_beat: float) -> bool:
    return hits > 2 + 1.5 * to_beat * runs


@compiled
def ranking_hits(margins: Array, best: Array, runs: int, to_beat: float, rng: Array) -> float:
    """The share of descents from random orders that end as low as `best`, which is changed to the best order met.

    It stops early once the share is clearly above `to_beat`.
    """
    least = descend(margins, best, 0, rng)
    order = best.copy()
    hits = run = 0
    while run < runs and not _is_hopeless(hits, run, to_beat):
        for i in range(len(order)):
            j = below(rng, i + 1)
            order[i], order[j] = order[j], order[i]
        against = descend(margins, order, _LEVEL_SWEEPS * (run % 2), rng)
        if against < least:
            least, hits = against, 0
            for i in range(len(order)):
                best[i] = order[i]
        hits += against == least
        run += 1
    return hits / run


def ranking_ease(weights: Array, best: Array, runs: int, to_beat: float, rng: Array) -> float:
    """`ranking_hits`, and more where the one descent that most solvers begin with also finds the best."""
    margins = weights - weights.T
    share = ranking_hits(margins, best, runs, to_beat, rng)
    by_score = np.argsort(-margins.sum(axis=1), kind="stable")
    return share + _SCORE_START * (descend(margins, by_score, 0, rng) <= descend(margins, best, 0, rng))


@compiled
def _short_cycles(weights: Array, longest: int, arcs: Array, lengths: Array) -> int:
    """List the cycles of three to `longest` arcs, the shortest first, each arc as n·u + v. Returns their number."""
    n = len(weights)
    count = 0
    path = np.zeros(longest, np.int64)
    for length in range(3, longest + 1):
        for start in range(n):
            path[0], path[1], depth = start, start, 1
            while depth and count < len(lengths):
                path[depth] += 1
                v = path[depth]
                if v == n:
                    depth -= 1
                    continue
                is_new = weights[path[depth - 1], v] > 0
                for i in range(1, depth):
                    is_new &= path[i] != v
                if is_new and depth < length - 1:
                    depth += 1
                    path[depth] = start
                elif is_new and weights[v, start]:
                    for i in range(length):
                        arcs[count, i] = n * path[i] + path[(i + 1) % length]
                    lengths[count] = length
                    count += 1
    return count


@compiled
def _greedy_rest(weights: Array, owner: Array) -> int:
    """How many cycles of any length a greedy choice finds among the arcs that have no owner."""
    n = len(weights)
    is_free = np.empty(n * n, np.bool_)
    for arc in range(n * n):
        is_free[arc] = owner[arc] < 0 and weights[arc // n, arc % n] > 0
    before, queue = np.empty(n, np.int64), np.empty(n, np.int64)
    found = start = 0
    while start < n:  # a shortest cycle through `start`, by a search in breadth
        before[:] = -1
        queue[0], size, done = start, 1, 0
        while done < size and before[start] < 0:
            for v in range(n):
                if before[v] < 0 and is_free[n * queue[done] + v]:
                    before[v] = queue[done]
                    if v != start:
                        queue[size] = v
                        size += 1
            done += 1
        if before[start] < 0:
            start += 1
            continue
        found += 1
        v = start
        while is_free[n * before[v] + v]:
            is_free[n * before[v] + v] = False
            v = before[v]
    return found


@compiled
def packing_hits(
    weights: Array, longest: int, fills: bool, target: int, runs: int, to_beat: float, rng: Array
) -> float:
    """The share of short runs that pack `target` cycles of at most `longest` arcs.

    A run takes any cycle that fits, and swaps one in where only one is in its way. It prefers triangles. If it
    `fills`, it now and then adds longer cycles from what is left.
    """
    arcs, lengths = np.empty((_MOST_CYCLES, longest), np.int64), np.empty(_MOST_CYCLES, np.int64)
    count = _short_cycles(weights, longest, arcs, lengths)
    triangles = 0
    while triangles < count and lengths[triangles] == 3:
        triangles += 1
    hits = run = 0
    while run < runs and not _is_hopeless(hits, run, to_beat):
        owner = np.full(weights.size, -1)
        packed = 0
        for step in range(_STEPS_PER_CYCLE * count):
            cycle = below(rng, triangles if triangles and step % 4 else count)
            other, fits = -1, True
            for i in range(lengths[cycle]):
                if owner[arcs[cycle, i]] >= 0:
                    fits &= other < 0 or other == owner[arcs[cycle, i]]
                    other = owner[arcs[cycle, i]]
            if fits:
                for i in range(lengths[other] if other >= 0 else 0):
                    owner[arcs[other, i]] = -1
                for i in range(lengths[cycle]):
                    owner[arcs[cycle, i]] = cycle
                packed += other < 0
            if packed >= target or (
                fills and (step + 1) % count == 0 and packed + _greedy_rest(weights, owner) >= target
            ):
                hits += 1
                break
        run += 1
    return hits / run
