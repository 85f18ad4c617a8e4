"""Rankings with few upsets: the subset recurrence for small graphs, annealed insertion for the others."""

import numpy as np

from tourpack_ilp.engine.shared.jit import Array, below, compiled
from tourpack_ilp.limits import Deadline

_SLICE = 20_000_000  # matrix cells read between two looks at the clock


@compiled
def best_order(adjacent: Array) -> Array:
    """A ranking with τ upsets, in time and memory 2ⁿ.

    fewest[S] is the least number of upsets within S. Whoever ranks last in S upsets all that it beats there.
    """
    n = len(adjacent)
    beats = np.zeros(n, np.int64)
    for u in range(n):
        for v in range(n):
            if adjacent[u, v]:
                beats[u] |= 1 << v
    size = np.zeros(1 << n, np.uint8)
    fewest = np.zeros(1 << n, np.uint8)  # below half of the arcs, so a byte serves up to n = 32
    for subset in range(1, 1 << n):
        size[subset] = size[subset >> 1] + (subset & 1)
        least = 255
        rest = subset
        while rest:
            last = rest & -rest
            rest ^= last
            least = min(least, fewest[subset ^ last] + size[beats[size[last - 1]] & subset])
        fewest[subset] = least
    order = np.empty(n, np.int64)
    subset = (1 << n) - 1
    for place in range(n - 1, -1, -1):
        for v in range(n):
            if subset >> v & 1 and fewest[subset] == fewest[subset ^ (1 << v)] + size[beats[v] & subset]:
                order[place] = v
                subset ^= 1 << v
                break
    return order


@compiled
def _reinsert(lead: Array, order: Array, moves: int, ratio: float, rng: Array) -> int:
    """Move random vertices, each to a place drawn with odds `ratio` ** (upsets there). Returns the change in upsets."""
    n = len(order)
    odds = np.ones(16)
    for excess in range(1, 16):
        odds[excess] = odds[excess - 1] * ratio
    odds[15] = 0.0
    cost = np.zeros(n, np.int64)
    change = 0
    for _ in range(moves):
        old = below(rng, n)
        v = order[old]
        least = 0
        for place in range(1, n):
            cost[place] = cost[place - 1] + lead[v, order[place - 1 if place <= old else place]]
            least = min(least, cost[place])
        total = 0.0
        for place in range(n):
            total += odds[min(cost[place] - least, 15)]
        draw = total * (below(rng, 1 << 30) + 0.5) / (1 << 30)
        new = old
        for place in range(n):
            draw -= odds[min(cost[place] - least, 15)]
            if draw < 0:
                new = place
                break
        change += cost[new] - cost[old]
        step = 1 if new > old else -1
        for place in range(old, new, step):
            order[place] = order[place + step]
        order[new] = v
    return change


@compiled
def count_upsets(adjacent: Array, order: Array) -> int:
    count = 0
    for place in range(len(order)):
        for earlier in range(place):
            count += adjacent[order[place], order[earlier]]
    return count


def by_score(adjacent: Array) -> Array:
    return np.argsort(adjacent.sum(axis=0) - adjacent.sum(axis=1), kind="stable")


def improve_order(adjacent: Array, start: Array, sweeps: int, heat: float, rng: Array, deadline: Deadline) -> Array:
    """The best ranking met while cooling from `heat` (0 is plain descent) over so many moves for each vertex."""
    n = len(start)
    lead = adjacent.astype(np.int8) - adjacent.T.astype(np.int8)
    order, best = start.copy(), start
    above_best = 0
    moves = sweeps * n
    chunk = max(1, min(_SLICE // (3 * n), moves // 30))
    for done in range(0, moves, chunk):
        if deadline.expired:
            break
        above_best += _reinsert(lead, order, chunk, heat * max(0.0, 1 - 1.25 * done / moves), rng)
        if above_best <= 0:
            best, above_best = order.copy(), 0
    return best
