"""A ranking from the LP by diving: give up the dearest arcs, solve the LP again without them, and so on.

On a sparse graph this does what annealing cannot. The LP is nearly always whole there, but it spreads the price of a
long cycle over all the arcs that would serve, so one rounding is not enough.
"""

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared import ascent as lp
from tourpack_ilp.engine.shared.ascent import FINE, GONE, Ascent
from tourpack_ilp.engine.shared.jit import Array, compiled
from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.limits import Deadline


def dived(network: Network, ascent: Ascent, capacity: Array, seed: int, deadline: Deadline) -> tuple[Array, int]:
    """Prices that are 1 on a feedback arc set and 0 elsewhere, unless the deadline cuts in, and the work."""
    capacity, rng, work = capacity.copy(), np.random.default_rng(seed), 0
    while not deadline.expired:
        for _ in range(tuning.CUTTING_ROUNDS):
            ascent, packed, _, spent = lp.ascend(network, ascent, capacity, tuning.SWEEPS)
            work += spent + tuning.ROUND_WORK
        dear = np.flatnonzero((capacity > 0) & (ascent.prices > 1e-3))
        if packed < FINE // 2 or not len(dear):
            break
        prices = ascent.prices[dear]
        ranked = dear[np.argsort(-prices * (1 + tuning.CUTTING_NOISE * rng.random(len(dear))))]
        count = (
            np.count_nonzero(prices > tuning.SURE_PRICE)
            + tuning.CUTTING_STRIDE * prices[prices <= tuning.SURE_PRICE].sum()
        )
        _give_up(ascent, ranked, max(1, int(count)), capacity)
    return lp.settled_prices(ascent.prices, capacity), work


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
