"""Among equally good rankings, the one that follows the sides' records. docs/rankings.md states the rule.

A search is content with any best ranking, and may put a side that never won above the champion, if the two never met.
"""

import heapq
from collections.abc import Sequence

import numpy as np

from tourpack_ilp.certificate import Evidence
from tourpack_ilp.results import Bounds, Json
from tourpack_ilp.wins import Numbers, Wins, places_in

_MOST_ROUNDS = 5  # of trading and sorting: seasons of tennis and football gained nothing after the third
_MOST_WORK = 3_000_000  # for all those rounds, in pairs that met: about a third of a second
_VERTEX_WORK = 200  # what Python spends on one vertex in a round


def adopt_sensible_order(evidence: Evidence, wins: Wins) -> list[int]:
    """The sensible ranking. `evidence` then has one of the same cost, and its upper bounds follow where that is lower.

    The two differ where the sensible ranking interleaves the stretches that the proofs speak of.
    """
    found = evidence.order
    while True:
        order = sensible_order(wins, evidence.order)
        evidence.order = drawn_together(wins, evidence, order)
        cost = wins.cost(evidence.order)
        if evidence.order == order or cost >= wins.cost(order):  # otherwise drawing them together has saved more
            break
    if evidence.tau and cost < evidence.tau.upper:
        evidence.tau = Bounds(evidence.tau.lower, cost)
    if evidence.nu and cost < evidence.nu.upper:
        evidence.nu, evidence.parts = Bounds(evidence.nu.lower, cost), []
    if evidence.nu3 and cost < evidence.nu3.upper:
        evidence.nu3, evidence.triangles = Bounds(evidence.nu3.lower, cost), []
    if evidence.optima:
        _add_witnesses(evidence.optima, evidence.order, [order, found])
    return order


def _add_witnesses(optima: Json, first: list[int], others: list[list[int]]) -> None:
    orders = dict.fromkeys(map(tuple, [first, *others, *optima["orders"]]))
    optima["orders"] = list(map(list, orders))[1:]
    optima["winners"] = sorted({v for order in orders for v in order[:1]})
    optima["unique"] = False if len(orders) > 1 else optima["unique"]


def drawn_together(wins: Wins, evidence: Evidence, new: list[int]) -> list[int]:
    """The evidence's stretches in turn, each in its new order unless the old one costs less there.

    So no proof loses by it.
    """
    proofs = [*evidence.parts, *evidence.ranking, *evidence.triangles, *(evidence.places or {}).get("proofs", ())]
    borders = sorted({entry[end] for entry in proofs for end in ("start", "stop")})
    new_place, old_place = places_in(new), places_in(evidence.order)
    stretch = np.searchsorted(borders, old_place, side="right")
    losses = np.bincount(stretch, wins.costs(new, stretch) - wins.costs(evidence.order, stretch))
    order: list[int] = np.lexsort((np.where(losses[stretch] > 0, old_place, new_place), stretch)).tolist()
    return order


def sensible_order(wins: Wins, order: Sequence[int]) -> list[int]:
    """A ranking that costs no more than `order`, with the better record first wherever that is free."""
    ranked = _sorted_from_the_bottom(wins, places_in(order))
    rounds = _MOST_WORK // (2 * wins.count + _VERTEX_WORK * wins.n + 1)
    for _ in range(min(_MOST_ROUNDS, rounds)):
        place = _after_trades(wins, ranked)
        if place is None:
            break
        ranked = _sorted_from_the_bottom(wins, place)
    return ranked


def _sorted_from_the_bottom(wins: Wins, place: Numbers) -> list[int]:
    """Keep each win that the ranking respects. Of the vertices that are free to go last, the worst record does.

    From the top, a champion who lost one game to an outsider would wait for him. From the bottom, the outsider rises.
    """
    won, lost = wins.records
    worst_first = np.lexsort((-np.arange(wins.n), won, won - lost, won > 0))
    turn, below = places_in(worst_first), np.zeros(wins.n, np.int64)
    above = []
    for v, (others, leads) in enumerate(map(wins.leads, range(wins.n))):
        kept = others[(leads < 0) & (place[others] < place[v])]
        below[kept] += 1
        above.append(kept.astype(np.int16 if wins.n < 2**15 else np.int64))
    free = np.sort(turn[below == 0]).tolist()
    order: list[int] = []
    while free:
        order.append(int(worst_first[heapq.heappop(free)]))
        winners = above[order[-1]].astype(np.int64)
        below[winners] = left = below[winners] - 1
        for freed in turn[winners[left == 0]].tolist():
            heapq.heappush(free, freed)
    return order[::-1]


def _after_trades(wins: Wins, ranked: list[int]) -> Numbers | None:
    """Move each vertex that can trade some upsets for others at no cost, if its record fits better there.

    That is how the best side of a cycle comes to head it. Returns the new places, or None where no vertex moved.
    """
    balance = np.subtract(*wins.records)
    order, place = np.array(ranked, np.int64), places_in(ranked)
    is_upset = np.bincount(np.concatenate(wins.margins().upsets(ranked)[:2]), minlength=wins.n) > 0
    has_traded = False
    for v in order[is_upset[order]].tolist():
        others, leads = wins.leads(v)
        met = place[others]
        by_place = met.argsort()
        met = met[by_place]
        # costs[i] is for standing behind the first i of those that v has met.
        costs = np.concatenate([[0], leads[by_place].cumsum()])
        is_cheapest, old = costs == costs.min(), int(place[v])
        behind = met.searchsorted(old)
        if is_cheapest[behind] and np.count_nonzero(is_cheapest) == 1:
            continue
        # Slot i is just before place i. `fits` grows as v goes behind better records, and falls behind worse ones.
        fits = np.concatenate([[0], (balance[order] - balance[v]).cumsum()])
        slots = np.flatnonzero(np.repeat(is_cheapest, np.diff(met, prepend=-1, append=wins.n)))
        slot = int(slots[fits[slots].argmax()])
        if met.searchsorted(slot) == behind or (is_cheapest[behind] and fits[slot] == fits[old]):
            continue
        start, stop = (slot, old + 1) if slot < old else (old, slot)
        order[start:stop] = np.roll(order[start:stop], 1 if slot < old else -1)
        place[order[start:stop]] = np.arange(start, stop)
        has_traded = True
    return place if has_traded else None
