"""Among equally good rankings, the one that follows the sides' records. docs/rankings.md states the rule.

A search is content with any best ranking, and may put a side that never won above the champion, if the two never met.
"""

import heapq
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tourpack_ilp.certificate import Evidence
from tourpack_ilp.results import Bounds
from tourpack_ilp.wins import Numbers, Wins, places_in

_MOST_ROUNDS = 5  # of trading and sorting: seasons of tennis and football gained nothing after the third
_MOST_WORK = 3_000_000  # for all those rounds, in entries of `Wins.margins`: about a third of a second
_VERTEX_WORK = 200  # what Python spends on one vertex in a round


def adopt_sensible_order(evidence: Evidence, wins: Wins) -> list[int]:
    """The sensible ranking. `evidence` then has one of the same cost, and its upper bounds follow where that is lower.

    The two differ where the sensible ranking interleaves the stretches that the proofs speak of.
    """
    proofs = [*evidence.parts, *evidence.ranking, *evidence.triangles, *(evidence.places or {}).get("proofs", ())]
    borders = sorted({entry[end] for entry in proofs for end in ("start", "stop")})
    stretch = np.searchsorted(borders, places_in(evidence.order), side="right")
    while True:
        order = sensible_order(wins, evidence.order)
        evidence.order = _drawn_together(wins, stretch, order, evidence.order)
        cost = wins.cost(evidence.order)
        if cost >= wins.cost(order):  # otherwise the stretches, drawn together again, have saved still more
            break
    if evidence.tau and cost < evidence.tau.upper:
        evidence.tau = Bounds(evidence.tau.lower, cost)
    if evidence.nu and cost < evidence.nu.upper:
        evidence.nu, evidence.parts = Bounds(evidence.nu.lower, cost), []
    return order


def _drawn_together(wins: Wins, stretch: Numbers, new: list[int], old: list[int]) -> list[int]:
    """Stretch after stretch, each in its new order unless the old one costs less there. So no proof loses by it."""
    is_inside = stretch[wins.tails] == stretch[wins.heads]

    def costs(place: Numbers) -> NDArray[Any]:
        counts = is_inside & (place[wins.tails] > place[wins.heads])
        return np.bincount(stretch[wins.tails[counts]], wins.weights[counts], stretch.max(initial=0) + 1)

    new_place, old_place = places_in(new), places_in(old)
    is_dearer = costs(new_place) > costs(old_place)
    order: list[int] = np.lexsort((np.where(is_dearer[stretch], old_place, new_place), stretch)).tolist()
    return order


def sensible_order(wins: Wins, order: Sequence[int]) -> list[int]:
    """A ranking that costs no more than `order`, with the better record first wherever that is free."""
    ranked = _sorted_from_the_bottom(wins, places_in(order))
    rounds = _MOST_WORK // (len(wins.margins.leads) + _VERTEX_WORK * wins.n + 1)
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
    sides, others, leads, _ = wins.margins
    won, lost = wins.records
    worst_first = np.lexsort((-np.arange(wins.n), won, won - lost, won > 0))
    turn = places_in(worst_first)
    is_kept = (leads < 0) & (place[others] < place[sides])
    above = turn[others[is_kept]]  # vertices go by their turn from here on
    starts = np.searchsorted(sides[is_kept], np.arange(wins.n + 1)).tolist()
    below = np.bincount(above, minlength=wins.n)
    free = np.flatnonzero(below == 0).tolist()
    order: list[int] = []
    while free:
        v = int(worst_first[heapq.heappop(free)])
        order.append(v)
        winners = above[starts[v] : starts[v + 1]]
        below[winners] -= 1
        for freed in winners[below[winners] == 0].tolist():
            heapq.heappush(free, freed)
    return order[::-1]


def _after_trades(wins: Wins, ranked: list[int]) -> Numbers | None:
    """Move each vertex that can trade some upsets for others at no cost, if its record fits better there.

    That is how the best side of a cycle comes to head it. Returns the new places, or None where no vertex moved.
    """
    sides, others, leads, starts = wins.margins
    balance = np.subtract(*wins.records)
    order, place = np.array(ranked, np.int64), places_in(ranked)
    is_upset = (leads > 0) == (place[others] < place[sides])
    has_traded = False
    for v in order[np.bincount(sides[is_upset], minlength=wins.n)[order] > 0].tolist():
        met = place[others[starts[v] : starts[v + 1]]]
        by_place = met.argsort()
        met = met[by_place]
        # costs[i] is for standing behind the first i of those that v has met.
        costs = np.concatenate([[0], leads[starts[v] : starts[v + 1]][by_place].cumsum()])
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
