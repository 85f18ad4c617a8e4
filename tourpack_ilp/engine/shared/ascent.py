"""The LP behind both bounds, by coordinate ascent: rough after a few sweeps, and cheap to start again.

Give each arc a price: how far it is an upset. The step ~a against it costs 1 less that price. A *column* is a list of
steps whose prices must add up to its value, as those of a cycle add up to 1. The least that the capacities can cost
bounds τ from below. The dual gives each column an amount, and with cycles alone that is the packing LP: maximise
Σ y(C) with Σ{y(C) : a in C} ≤ capacity(a).

The method is the proximal method of multipliers. An arc's price is its last price plus a pull times its overload, and a
sweep moves each column's amount to where the column weighs its value. Between sweeps, shortest paths bring in lighter
cycles. Floating point only guides: a bound comes from `whole_amounts`, which is exact.
"""

from typing import NamedTuple

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.cycles import TRACE, Links, price_slice
from tourpack_ilp.engine.shared.network import Network, Pool
from tourpack_ilp.native.jit import Array, compiled

# A capacity is the arc's margin, or one of these.
GONE = 0  # the arc is an upset, and paid for
ENDLESS = -1  # the arc is never an upset, so it has room for any amount
LEVEL = -2  # the pair may take either order at no cost

# Which steps pricing may take.
FORWARDS = 0
PAST_UPSETS = 1  # also against an arc that is gone, since its pair is then fixed the other way round
EITHER_WAY = 2  # with cuts, cycles of arcs alone no longer hold the prices to those of rankings

FINE = 1 << 20  # the scale at which a bound is taken; times the largest total weight, it fits in 63 bits


class Columns(NamedTuple):
    """Column c has the steps `arcs[starts[c] : starts[c + 1]]`. A cycle has the tag −1, and others their maker's."""

    starts: Array
    arcs: Array
    values: Array
    tags: Array


class Ascent(NamedTuple):
    """A solution on its way. It stays of use when capacities change."""

    starts: Array
    arcs: Array
    values: Array
    tags: Array
    amounts: Array
    prices: Array  # for each arc of the network
    top: int  # where pricing goes on, in a graph too large to price in one round
    pull: float = tuning.PULL


class Round(NamedTuple):
    ascent: Ascent
    packed: int  # a true bound, in units of 1 / FINE
    guess: float  # at the LP's value. It proves nothing
    work: int


class _Rows(NamedTuple):
    """The arcs whose price can move, renumbered. Column c needs Σ sign · price ≥ `values[c]` over its entries."""

    starts: Array
    of_entries: Array
    signs: Array
    values: Array
    arcs: Array
    capacities: Array


def as_columns(starts: Array, arcs: Array) -> Columns:
    """Of cycles."""
    return Columns(starts, arcs, np.ones(len(starts) - 1, np.int32), np.full(len(starts) - 1, -1, np.int32))


def starting_from(pool: Pool) -> Ascent:
    return Ascent(*as_columns(pool.starts, pool.arcs), np.zeros(len(pool)), np.zeros(pool.network.m), 0)


def pool_of(network: Network, ascent: Ascent) -> Pool:
    return Pool(network, ascent.starts, ascent.arcs)


def restricted(network: Network, ascent: Ascent, chosen: Array) -> Ascent:
    """With the chosen columns alone."""
    pool = pool_of(network, ascent).take(chosen)
    values, tags, amounts = ascent.values[chosen], ascent.tags[chosen], ascent.amounts[chosen]
    return Ascent(pool.starts, pool.arcs, values, tags, amounts, ascent.prices, ascent.top, ascent.pull)


@compiled
def settled_prices(prices: Array, capacity: Array) -> Array:
    """With 1 for each arc that is gone, and 0 for each endless one."""
    settled = np.empty(len(prices))
    for arc in range(len(prices)):
        settled[arc] = 1.0 if capacity[arc] == GONE else 0.0 if capacity[arc] == ENDLESS else prices[arc]
    return settled


@compiled
def _links(n: int, tails: Array, heads: Array, capacity: Array, ascent: Ascent, ways: int) -> Links:
    """The steps that a light cycle can take.

    An arc is stiff where it has little room left: it would fill at once. Among free arcs, a trace of that on the length
    makes the roomy ones come first.
    """
    prices, m = settled_prices(ascent.prices, capacity), len(tails)
    loads, stiffness = np.zeros(m, np.float32), np.empty(m if ways == FORWARDS else 2 * m, np.float32)
    for c in range(len(ascent.amounts)):
        for step in ascent.arcs[ascent.starts[c] : ascent.starts[c + 1]]:
            loads[step if step >= 0 else ~step] += ascent.amounts[c] if step >= 0 else -ascent.amounts[c]
    size = len(stiffness)
    froms, tos, names = np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size, np.int32)
    lengths, count = np.empty(size), 0
    for arc in range(m):
        width, price = capacity[arc], prices[arc]
        room = max(width - loads[arc], 0.0) + tuning.FULL_ROOM * width if width > 0 else 1.0 if width == LEVEL else 1e12
        trace = TRACE + 1e-9 / np.sqrt(room)
        if price < 1:
            froms[count], tos[count], names[count], lengths[count] = tails[arc], heads[arc], arc, price + trace
            stiffness[arc] = 1 / room
            count += 1
        if (ways == EITHER_WAY and price > 0) or (ways == PAST_UPSETS and width == GONE):
            froms[count], tos[count], names[count] = heads[arc], tails[arc], ~arc
            lengths[count], stiffness[~arc] = max(1 - price, 0.0) + trace, 1 / room
            count += 1
    return Links(n, froms[:count], tos[:count], lengths[:count], names[:count], stiffness)


@compiled
def _renewed(ascent: Ascent, found: Columns, capacity: Array, prices: Array) -> Ascent:
    """The columns that are still of use, and those of `found` that are new."""
    old = Columns(ascent.starts, ascent.arcs, ascent.values, ascent.tags)
    most = len(old.values) + len(found.values)
    starts, arcs = np.zeros(most + 1, np.int64), np.empty(len(old.arcs) + len(found.arcs), np.int32)
    values, tags, amounts = np.empty(most, np.int32), np.empty(most, np.int32), np.empty(most)
    seen = np.zeros(4 * most + 1, np.int64)  # hashes; a column that collides with another is merely listed twice
    count = 0
    for is_new in range(2):
        its_starts, its_arcs, its_values, its_tags = found if is_new else old
        for c in range(len(its_values)):
            weight, paid, code, end = 0.0, 0, 0, starts[count]
            for i in range(its_starts[c], its_starts[c + 1]):
                arcs[end] = step = its_arcs[i]
                arc = np.uint32(step if step >= 0 else ~step)
                weight += prices[arc] if step >= 0 else 1 - prices[arc]
                paid += capacity[arc] == (GONE if step >= 0 else ENDLESS)
                code, end = code + (int(np.int64(step)) * 2654435761 % 2**31) ** 2 // 1024 + 1, end + 1
            amount, slot = 0.0 if is_new else ascent.amounts[c], code % len(seen)
            is_of_use = paid < its_values[c] and (amount > 0 or weight < its_values[c] + tuning.IDLE_SLACK)
            if is_of_use and not (is_new and seen[slot] == code):
                seen[slot], amounts[count], values[count], tags[count] = code, amount, its_values[c], its_tags[c]
                count += 1
                starts[count] = end
    kept = starts[: count + 1], arcs[: starts[count]], values[:count], tags[:count], amounts[:count]
    return Ascent(kept[0], kept[1], kept[2], kept[3], kept[4], prices, ascent.top, ascent.pull)


@compiled
def _rows(ascent: Ascent, capacity: Array) -> _Rows:
    its_starts, steps, values = ascent.starts, ascent.arcs, ascent.values.copy()
    row_of = np.full(len(capacity), -1, np.int32)
    starts, of_entries = np.zeros(len(its_starts), np.uint32), np.empty(len(steps), np.uint32)
    signs, arcs, capacities = (
        np.empty(len(steps), np.int8),
        np.empty(len(steps), np.int32),
        np.empty(len(steps), np.int64),
    )
    rows = entries = 0
    for c in range(len(values)):
        for i in range(its_starts[c], its_starts[c + 1]):
            is_forward = steps[i] >= 0
            arc = np.uint32(steps[i] if is_forward else ~steps[i])
            if capacity[arc] == GONE or capacity[arc] == ENDLESS:
                values[c] -= (capacity[arc] == GONE) == is_forward
                continue
            if row_of[arc] < 0:
                row_of[arc], arcs[rows], capacities[rows] = rows, arc, max(capacity[arc], 0)
                rows += 1
            of_entries[entries], signs[entries] = row_of[arc], 1 if is_forward else -1
            values[c] -= not is_forward
            entries += 1
        starts[c + 1] = entries
    return _Rows(starts, of_entries[:entries], signs[:entries], values, arcs[:rows], capacities[:rows])


@compiled
def _sweep(rows: _Rows, ascent: Ascent, sweeps: int, greed: float, ceiling: float, softness: float) -> Array:
    """Move the amounts. Returns the new price of each row, which is at most `ceiling`."""
    starts, of_entries, signs, values, count = rows.starts, rows.of_entries, rows.signs, rows.values, len(rows.arcs)
    amounts, prices = ascent.amounts, ascent.prices
    pull, last, raw, steps = np.empty(count), np.empty(count), np.empty(count), np.empty(len(amounts))
    mean_root = 0.0
    for row in range(count):
        pull[row] = np.sqrt(rows.capacities[row] + softness)
        mean_root += pull[row] / count
    for row in range(count):  # in proportion to the whole capacity, a wide arc's price would move too slowly
        pull[row], last[row] = ascent.pull / (mean_root * pull[row]), prices[rows.arcs[row]]
        raw[row] = last[row] - pull[row] * rows.capacities[row]  # a price before it is cut off at either end
    for c in range(len(amounts)):
        stiffness = 1e-300
        for i in range(starts[c], starts[c + 1]):
            raw[of_entries[i]] += signs[i] * pull[of_entries[i]] * amounts[c]
            stiffness += pull[of_entries[i]]
        steps[c] = 1 / stiffness
    for _ in range(sweeps):
        for c in range(len(amounts)):
            lack, i = values[c] + greed * amounts[c], starts[c]
            if starts[c + 1] == i + 3:  # the usual case, unrolled
                j, k = np.uint32(i + 1), np.uint32(i + 2)
                x, y, z = of_entries[i], of_entries[j], of_entries[k]
                lack -= signs[i] * min(max(raw[x], 0.0), ceiling) + signs[j] * min(max(raw[y], 0.0), ceiling)
                change = max(-amounts[c], (lack - signs[k] * min(max(raw[z], 0.0), ceiling)) * steps[c])
                amounts[c] += change
                raw[x] += signs[i] * pull[x] * change
                raw[y] += signs[j] * pull[y] * change
                raw[z] += signs[k] * pull[z] * change
                continue
            for i in range(starts[c], starts[c + 1]):
                lack -= signs[i] * min(max(raw[of_entries[i]], 0.0), ceiling)
            change = max(-amounts[c], lack * steps[c])
            amounts[c] += change
            for i in range(starts[c], starts[c + 1]):
                raw[of_entries[i]] += signs[i] * pull[of_entries[i]] * change
        for row in range(count):
            price = min(max(raw[row], 0.0), ceiling)
            raw[row] += price - last[row]
            last[row] = price
    return last


@compiled
def _made_whole(rows: _Rows, amounts: Array, scale: int) -> tuple[Array, int]:
    """The amounts in units of 1 / `scale`, and the bound that they prove: their worth, less each arc's overload.

    After rounding, columns give way where that gains most, then wherever it loses nothing, and then they fill what room
    is left. Cycles alone end with no overload.
    """
    starts, of_entries, signs, values = rows.starts, rows.of_entries, rows.signs, rows.values
    whole, room = np.empty(len(amounts), np.int64), np.empty(len(rows.arcs), np.int64)
    for row in range(len(room)):
        room[row] = rows.capacities[row] * scale
    for c in range(len(whole)):
        whole[c] = int(min(amounts[c] * scale + 0.5, 2.0**60))
        for i in range(starts[c], starts[c + 1]):
            room[of_entries[i]] -= signs[i] * whole[c]
    for way, enough in ((-1, 2), (-1, 1), (-1, 0), (1, 1)):
        for c in range(len(whole)):
            while way > 0 or whole[c]:
                slope, span = way * values[c], 2**60 if way > 0 else whole[c]
                for i in range(starts[c], starts[c + 1]):
                    loads, left = way * signs[i], room[of_entries[i]]
                    slope -= loads * (left < (loads > 0))
                    span = min(span, left * loads) if left * loads > 0 else span
                if slope < enough or span == 2**60:
                    break
                whole[c] += way * span
                for i in range(starts[c], starts[c + 1]):
                    room[of_entries[i]] -= way * signs[i] * span
                if enough > 1 or way > 0:
                    break
    bound = 0
    for c in range(len(whole)):
        bound += values[c] * whole[c]
    for row in range(len(room)):
        bound += min(room[row], 0)
    return whole, bound


@compiled
def whole_amounts(ascent: Ascent, capacity: Array, scale: int) -> tuple[Array, int]:
    """Amounts in units of 1 / `scale`, and the bound that they prove in the same units."""
    return _made_whole(_rows(ascent, capacity), ascent.amounts, scale)


def ascend(
    network: Network,
    ascent: Ascent,
    capacity: Array,
    sweeps: int,
    greed: float = 0.0,
    ways: int = FORWARDS,
    new: int = tuning.NEW_CYCLES,
) -> Round:
    """One round, on capacities that may have changed since the last, with about `new` more cycles for each vertex.

    Left alone, the amounts spread over all cycles that are equally good. With `greed` a cycle is worth that much more
    for its amount, so that they gather on few.
    """
    return _ascend(network.n, network.tails, network.heads, ascent, capacity, sweeps, greed, ways, new)


@compiled
def _ascend(
    n: int, tails: Array, heads: Array, ascent: Ascent, capacity: Array, sweeps: int, greed: float, ways: int, new: int
) -> Round:
    """One call into compiled code for the whole round: on a small graph, each call costs as much as its work."""
    links = _links(n, tails, heads, capacity, ascent, ways)
    work = min(tuning.PRICING_WORK + tuning.PRICING_SHARE * (len(ascent.arcs) + len(tails)), tuning.MOST_PRICING_WORK)
    found = price_slice(links, ascent.top, 1 - 1e-7, new * n, work, len(ascent.arcs))
    ones = np.ones(len(found.starts) - 1, np.int32)
    done = ascend_with(ascent, Columns(found.starts, found.arcs, ones, -ones), capacity, sweeps, greed, ways)
    starts, arcs, values, tags, amounts, prices, _, pull = done.ascent
    moved_on = Ascent(starts, arcs, values, tags, amounts, prices, found.top % n, pull)
    return Round(moved_on, done.packed, done.guess, done.work + found.work)


@compiled
def ascend_with(ascent: Ascent, found: Columns, capacity: Array, sweeps: int, greed: float, ways: int) -> Round:
    """The same, with the columns that the caller has found."""
    renewed = _renewed(ascent, found, capacity, settled_prices(ascent.prices, capacity))
    rows, prices = _rows(renewed, capacity), renewed.prices
    # With cuts, each pull acts as if the capacity were larger by the mean capacity.
    softness = (rows.capacities.sum() + 1) / (len(rows.arcs) + 1) if ways == EITHER_WAY else 0.0
    moved = _sweep(rows, renewed, sweeps, greed, 1.0 if ways == EITHER_WAY else np.inf, softness)
    for arc in range(len(prices)):
        prices[arc] *= capacity[arc] == LEVEL
    guess = 0.0
    for row in range(len(moved)):
        prices[rows.arcs[row]] = moved[row]
        guess += moved[row] * rows.capacities[row]
    packed = _made_whole(rows, renewed.amounts, FINE)[1]
    return Round(renewed, packed, guess, len(rows.signs) * (2 * sweeps + 20) + 5 * len(prices))
