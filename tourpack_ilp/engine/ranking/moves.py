"""Rankings under any weights, by moving one vertex at a time.

`margins[u, v]` is what it costs to rank v before u. A ranking's cost is `count_upsets(margins, order)`.
"""

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.jit import Array, below, compiled
from tourpack_ilp.engine.shared.ordering import count_upsets, improve_order
from tourpack_ilp.limits import Deadline

_SLICE = 20_000_000  # matrix cells read between two looks at the clock


@compiled
def _move(order: Array, old: int, new: int) -> None:
    v, step = order[old], 1 if new > old else -1
    for place in range(old, new, step):
        order[place] = order[place + step]
    order[new] = v


@compiled
def descend(margins: Array, order: Array, passes: int) -> None:
    """Move each vertex to its best place, until none gains or the passes are used up."""
    n = len(order)
    for _ in range(passes):
        moved = False
        for old in range(n):
            v, new, least = order[old], old, 0
            for step in (-1, 1):
                change = 0
                for place in range(old + step, n if step > 0 else -1, step):
                    change += step * (margins[v, order[place]] - margins[order[place], v])
                    if change < least:
                        new, least = place, change
            _move(order, old, new)
            moved |= new != old
        if not moved:
            break


@compiled
def _shake(margins: Array, order: Array, times: int, passes: int, rng: Array) -> Array:
    """Misplace a few vertices and descend, again and again. A result that is no worse is kept."""
    n, cost = len(order), count_upsets(margins, order)
    for _ in range(times):
        other = order.copy()
        for _ in range(2 + below(rng, 8)):
            _move(other, below(rng, n), below(rng, n))
        descend(margins, other, passes)
        its_cost = count_upsets(margins, other)
        if its_cost <= cost:
            order, cost = other, its_cost
    return order


def passes_for(n: int) -> int:
    return max(2, _SLICE // n**2)


def improved(margins: Array, order: Array, rng: Array, deadline: Deadline) -> Array:
    """A ranking that is no worse, after a fraction of a second at most: by annealing where the margins are small."""
    n = len(order)
    sweeps = max(10, min(20 * n, tuning.MOST_ANNEALING_WORK // n**2))
    if margins.max() <= np.iinfo(np.int8).max and margins.sum() <= tuning.ANNEALED_MARGIN * np.count_nonzero(margins):
        return improve_order(margins, order, sweeps, 0.5 * (sweeps > 50), rng, deadline)
    times = max(1, min(sweeps, _SLICE // n**2) // 10)
    for _ in range(0, sweeps // 10, times):
        if not deadline.expired:
            order = _shake(margins, order, times, passes_for(n), rng)
    return order


def rival(margins: Array, order: Array) -> Array | None:
    """Another ranking of the same cost, where one move leads to it."""
    for old, v in enumerate(order):
        lead = margins[v, order].astype(np.int64) - margins[order, v]
        for step, others in ((1, lead[old + 1 :]), (-1, lead[:old][::-1])):
            if len(level := np.flatnonzero(np.cumsum(others) == 0)):
                return np.insert(np.delete(order, old), old + step * (level[0] + 1), v)
    return None
