"""A ranking from the LP by diving: give up the dearest arcs, solve the LP again without them, and so on.

On a sparse graph this does what annealing cannot. The LP is nearly always whole there, but it spreads the price of a
long cycle over all the arcs that would serve, so one rounding is not enough.
"""

from collections.abc import Iterator

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared import ascent as lp
from tourpack_ilp.engine.shared.ascent import FINE, GONE, Ascent
from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.jit import Array, compiled


def diving(network: Network, ascent: Ascent, capacity: Array, seed: int) -> Iterator[tuple[Array, int]]:
    """After each step, the prices and that step's work. The last prices are 1 on a feedback arc set and 0 elsewhere."""
    capacity, rng = capacity.copy(), np.random.default_rng(seed)
    while True:
        for _ in range(tuning.CUTTING_ROUNDS):
            ascent, packed, _, work = lp.ascend(network, ascent, capacity, tuning.SWEEPS)
            yield lp.settled_prices(ascent.prices, capacity), work + tuning.ROUND_WORK
        dear = np.flatnonzero((capacity > 0) & (ascent.prices > 1e-3))
        if packed < FINE // 2 or not len(dear):
            return
        prices = ascent.prices[dear]
        ranked = dear[np.argsort(-prices * (1 + tuning.CUTTING_NOISE * rng.random(len(dear))))]
        is_sure = prices > tuning.SURE_PRICE
        count = np.count_nonzero(is_sure) + tuning.CUTTING_STRIDE * prices[~is_sure].sum()
        _give_up(ascent, ranked, max(1, int(count)), capacity)


def dived(network: Network, ascent: Ascent, capacity: Array, seed: int, deadline: Deadline) -> tuple[Array, int]:
    """The prices at the end of that or at the deadline, and the work."""
    prices, work, steps = lp.settled_prices(ascent.prices, capacity), 0, diving(network, ascent, capacity, seed)
    while not deadline.expired and (step := next(steps, None)):
        prices, work = step[0], work + step[1]
    return prices, work


@compiled
def _give_up(ascent: Ascent, ranked: Array, count: int, capacity: Array) -> None:
    """Of the first `count` arcs, each whose load is still wanted: on cycles that no earlier one has cut."""
    starts, arcs, amounts = ascent.starts, ascent.arcs, ascent.amounts
    turn = np.full(len(capacity), count)
    for i in range(min(count, len(ranked))):
        turn[ranked[i]] = i
    lost = np.zeros(count + 1)
    for c in range(len(amounts)):
        first = count
        for i in range(starts[c], starts[c + 1]):
            first = min(first, turn[arcs[i]]) if arcs[i] >= 0 else first
        for i in range(starts[c], starts[c + 1]):
            if arcs[i] >= 0 and turn[arcs[i]] > first and ascent.tags[c] < 0:
                lost[turn[arcs[i]]] += amounts[c]
    for i in range(min(count, len(ranked))):
        if lost[i] < tuning.MOST_LOST_LOAD * capacity[ranked[i]]:
            capacity[ranked[i]] = GONE
