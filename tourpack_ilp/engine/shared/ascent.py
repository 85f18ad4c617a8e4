"""The packing LP with capacities, by coordinate ascent: rough after a few sweeps, and cheap to start again.

The LP is: maximise Σ y(C) with Σ{y(C) : a in C} ≤ capacity(a) for each arc a. The method is the proximal method of
multipliers. An arc's price is its last price plus a pull times its overload, and a sweep moves each cycle's amount to
where the cycle weighs 1. Between sweeps, shortest paths bring in lighter cycles. The amounts may overload an arc, so a
bound comes only from `whole_amounts`, which is exact.

Capacities are an n × n matrix of whole numbers: 0 where there is no arc, and `ENDLESS` for an arc that never fills.
"""

from typing import NamedTuple

import numpy as np

from tourpack_ilp.engine.shared.cycles import Pool, Room, price_slice
from tourpack_ilp.engine.shared.jit import Array, compiled

ENDLESS = -1
FINE = 1 << 20  # the scale at which a bound is taken; times the largest total weight, it fits in 63 bits

_PULL = 0.7  # of a price, for an overload of one capacity; from 0.3 to 3 the sweeps needed differ little
_SLACK = 1.1  # an unused cycle that is heavier than this leaves the pool
_NEW_CYCLES = 20  # for each vertex, in one round


class Ascent(NamedTuple):
    """Cycle c is `arcs[starts[c] : starts[c + 1]]`, as in a `Pool`. `prices` has an entry for each of `arcs`."""

    starts: Array
    arcs: Array
    amounts: Array
    prices: Array
    top: int  # where pricing goes on, in a graph too large to price in one round


class _Rows(NamedTuple):
    """The arcs that can fill, renumbered. Cycle c has the rows `of_cycles[starts[c] : starts[c + 1]]`."""

    starts: Array
    of_cycles: Array
    arcs: Array
    capacities: Array


def starting_from(pool: Pool) -> Ascent:
    return Ascent(pool.starts, pool.arcs, np.zeros(len(pool)), np.zeros(len(pool.arcs)), 1)


def restricted(ascent: Ascent, n: int, chosen: Array) -> Ascent:
    """With the chosen cycles alone."""
    pool = Pool(n, ascent.starts, ascent.arcs).take(chosen)
    prices = np.zeros(n * n)
    prices[ascent.arcs] = ascent.prices
    return Ascent(pool.starts, pool.arcs, ascent.amounts[chosen], prices[pool.arcs], ascent.top)


@compiled
def arc_prices(ascent: Ascent, capacity: Array) -> Array:
    """The prices as a flat matrix."""
    flat, arcs = capacity.ravel(), ascent.arcs
    prices = np.zeros(len(flat))
    for i in range(len(arcs)):
        if flat[arcs[i]] > 0:
            prices[arcs[i]] = ascent.prices[i]
    return prices


@compiled
def _lengths(capacity: Array, prices: Array) -> Array:
    """A trace on each price makes the wide arcs come first among the free ones: a narrow one would fill at once."""
    n = len(capacity)
    lengths = np.empty((n, n))
    for u in range(n):
        for v in range(n):
            width = capacity[u, v]
            trace = 1e-11 + (1e-9 / np.sqrt(width) if width > 0 else 0.0)
            lengths[u, v] = prices[u * n + v] + trace if width else np.inf
    return lengths


@compiled
def _renewed(ascent: Ascent, found: Room, capacity: Array, prices: Array) -> Ascent:
    """The cycles that are still there and of use, and those of `found` that are new."""
    flat, new = capacity.ravel(), len(found.starts) - 1
    most = len(ascent.amounts) + new
    starts, amounts = np.zeros(most + 1, np.int64), np.zeros(most)
    arcs = np.empty(len(ascent.arcs) + found.starts[new], np.int64)
    seen = np.zeros(4 * most + 1, np.int64)  # hashes; a cycle that collides with another is merely listed twice
    count = 0
    for is_new in range(2):
        its_starts, its_arcs = (found.starts, found.arcs) if is_new else (ascent.starts, ascent.arcs)
        for c in range(new if is_new else most - new):
            weight, code, end = 0.0, 0, starts[count]
            for i in range(its_starts[c], its_starts[c + 1]):
                arcs[end] = arc = its_arcs[i]
                weight += prices[arc] if flat[arc] else np.inf
                code, end = code + (arc * 2654435761 % 2**31) ** 2 // 1024 + 1, end + 1
            amount = 0.0 if is_new else ascent.amounts[c]
            if weight < (np.inf if amount else _SLACK) and not (is_new and seen[code % len(seen)] == code):
                seen[code % len(seen)], amounts[count] = code, amount
                count += 1
                starts[count] = end
    return Ascent(starts[: count + 1], arcs[: starts[count]], amounts[:count], prices[:0], ascent.top)


@compiled
def _rows(ascent: Ascent, capacity: Array) -> _Rows:
    flat, its_starts, its_arcs = capacity.ravel(), ascent.starts, ascent.arcs
    row_of = np.full(len(flat), -1, np.int32)
    starts, of_cycles = np.zeros(len(its_starts), np.uint32), np.empty(len(its_arcs), np.uint32)
    arcs, capacities = np.empty(len(its_arcs), np.int64), np.empty(len(its_arcs), np.int64)
    rows = entries = 0
    for c in range(len(starts) - 1):
        for i in range(its_starts[c], its_starts[c + 1]):
            arc = its_arcs[i]
            if flat[arc] != ENDLESS:
                if row_of[arc] < 0:
                    row_of[arc], arcs[rows], capacities[rows] = rows, arc, flat[arc]
                    rows += 1
                of_cycles[entries] = row_of[arc]
                entries += 1
        starts[c + 1] = entries
    return _Rows(starts, of_cycles[:entries], arcs[:rows], capacities[:rows])


@compiled
def _sweep(rows: _Rows, amounts: Array, prices: Array, sweeps: int, greed: float) -> float:
    """Move the amounts and the flat matrix of prices. Returns what the capacities cost at those prices."""
    starts, of_cycles, count = rows.starts, rows.of_cycles, len(rows.arcs)
    pull, last, raw, steps = np.empty(count), np.empty(count), np.empty(count), np.empty(len(amounts))
    for row in range(count):
        pull[row], last[row] = _PULL / rows.capacities[row], prices[rows.arcs[row]]
        raw[row] = last[row] - _PULL  # a price before it is cut off at 0
    for c in range(len(amounts)):
        stiffness = 0.0
        for i in range(starts[c], starts[c + 1]):
            raw[of_cycles[i]] += pull[of_cycles[i]] * amounts[c]
            stiffness += pull[of_cycles[i]]
        steps[c] = 1 / stiffness
    for _ in range(sweeps):
        for c in range(len(amounts)):
            lack = 1.0 + greed * amounts[c]
            for i in range(starts[c], starts[c + 1]):
                lack -= max(raw[of_cycles[i]], 0.0)
            change = max(-amounts[c], lack * steps[c])
            amounts[c] += change
            for i in range(starts[c], starts[c + 1]):
                raw[of_cycles[i]] += pull[of_cycles[i]] * change
        for row in range(count):
            price = max(raw[row], 0.0)
            raw[row] += price - last[row]
            last[row] = price
    cost = 0.0
    for row in range(count):
        prices[rows.arcs[row]] = last[row]
        cost += last[row] * rows.capacities[row]
    return cost


@compiled
def _made_whole(rows: _Rows, amounts: Array, scale: int) -> Array:
    """Round; take from the cycles on several overloaded arcs, then from those on one; then fill what room is left."""
    starts, of_cycles = rows.starts, rows.of_cycles
    whole, room = np.empty(len(amounts), np.int64), np.empty(len(rows.arcs), np.int64)
    for row in range(len(room)):
        room[row] = rows.capacities[row] * scale
    for c in range(len(whole)):
        whole[c] = int(min(amounts[c] * scale + 0.5, 2.0**60))
        for i in range(starts[c], starts[c + 1]):
            room[of_cycles[i]] -= whole[c]
    for wanted in range(3, -1, -1):
        for c in range(len(whole)):
            overloaded, least, mildest = 0, 2**62, -(2**62)
            for i in range(starts[c], starts[c + 1]):
                left = room[of_cycles[i]]
                overloaded, least, mildest = (
                    overloaded + (left < 0),
                    min(least, left),
                    max(mildest, left if left < 0 else mildest),
                )
            change = max(-whole[c], mildest if wanted > 1 else least) if overloaded >= wanted else 0
            if change:
                whole[c] += change
                for i in range(starts[c], starts[c + 1]):
                    room[of_cycles[i]] -= change
    return whole


@compiled
def whole_amounts(ascent: Ascent, capacity: Array, scale: int) -> Array:
    """Amounts in units of 1 / `scale` that overload no arc."""
    return _made_whole(_rows(ascent, capacity), ascent.amounts, scale)


@compiled
def ascend(ascent: Ascent, capacity: Array, sweeps: int, greed: float) -> tuple[Ascent, int, float]:
    """One round, on capacities that may have changed since the last.

    Also returns the value of a true packing in units of 1 / `FINE`, and a guess at the LP's value that proves nothing.
    Left alone, the amounts spread over all cycles that are equally good. With `greed` a cycle is worth that much more
    for its amount, so that they gather on few.
    """
    n, lengths = len(capacity), _lengths(capacity, arc_prices(ascent, capacity))
    room = Room(np.zeros(_NEW_CYCLES * n + 1, np.int64), np.empty(8 * _NEW_CYCLES * n + n, np.int64))
    top, count, _ = price_slice(lengths, ascent.top, 1 - 1e-7, _NEW_CYCLES, room)
    ascent = Ascent(ascent.starts, ascent.arcs, ascent.amounts, ascent.prices, top if top < n else 1)
    return ascend_with(ascent, Room(room.starts[: count + 1], room.arcs), capacity, sweeps, greed)


@compiled
def ascend_with(ascent: Ascent, found: Room, capacity: Array, sweeps: int, greed: float) -> tuple[Ascent, int, float]:
    """The same, with the light cycles that the caller has found."""
    prices = arc_prices(ascent, capacity)
    pool = _renewed(ascent, found, capacity, prices)
    rows = _rows(pool, capacity)
    guess = _sweep(rows, pool.amounts, prices, sweeps, greed)
    by_entry, total = np.empty(len(pool.arcs)), 0
    for i in range(len(by_entry)):
        by_entry[i] = prices[pool.arcs[i]]
    for amount in _made_whole(rows, pool.amounts, FINE):
        total += amount
    return Ascent(pool.starts, pool.arcs, pool.amounts, by_entry, pool.top), total, guess
