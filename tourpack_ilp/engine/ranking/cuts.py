"""{0,½}-cuts (Caprara and Fischetti, 1996): add up an odd number of sequences, halve the sum, and round it.

The search is on a graph whose nodes are the pairs with a fractional price. A nearly tight sequence joins two of its
pairs, and its other pairs are rounded to the nearer end. That edge weighs the sequence's slack plus the rounding, and
has the parity of what is left on the right side. On a closed walk each node occurs twice, so all halves evenly. If the
walk is odd, rounding the right side gains ½, and if it weighs less than 1, the prices break the cut.
"""

from typing import Any, NamedTuple

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.ascent import Ascent, Columns, pool_of
from tourpack_ilp.engine.shared.leaf import END
from tourpack_ilp.engine.shared.network import Incidence, Lists, Network, Pool
from tourpack_ilp.native.jit import Array, below, compiled, generator

_UNITS = 100  # into which the weight 1 of a walk is cut


class _Edges(NamedTuple):
    """Edge e comes from the triangle `steps[3e : 3e + 3]`, and joins the arcs of its first two steps."""

    steps: Array
    weights: Array
    parities: Array


class Separated(NamedTuple):
    """Cut i has the tag i. Its recipe lists the vertices of each sequence and single step, with `END` after each."""

    columns: Columns
    recipes: Lists
    work: int


def separate(network: Network, ascent: Ascent, prices: Array, salt: int, spare: Pool | None) -> Separated:
    """Cuts that these prices break: of triangles where every pair has an arc, and else of the LP's own sequences.

    `spare` has more sequences, which the LP may have dropped.
    """
    rng, is_complete = generator(salt), 2 * network.m == network.n * (network.n - 1)
    if not is_complete:  # the LP spreads a price along a path, where one arc would serve as well
        prices = np.minimum(np.bincount(network.path_ends, prices, network.m), 1)
    by_step = np.concatenate([prices, 1 - prices[::-1]])
    if is_complete:
        edges, work = _edges(network.incidence, by_step, rng)
        pool = Pool(network, np.arange(0, len(edges.steps) + 1, 3), edges.steps)
    else:
        pool = pool_of(network, ascent).take(ascent.tags < 0)
        work = 100 * len(pool.arcs)
        edges, pool = _long_edges((pool + spare).without_repeats() if spare else pool, by_step)
    sums, more_work = _odd_walks(edges, network.m, tuning.NEW_CUTS * network.n, rng)
    columns, recipes = _cuts(Lists(pool.starts, pool.arcs), sums, network.n, network.tails, network.heads, prices)
    return Separated(columns, recipes, work + more_work + 20 * len(recipes.entries))


@compiled
def _edges(incidence: Incidence, by_step: Array, rng: Array) -> tuple[_Edges, int]:
    """`by_step` has the price of each step. Where room runs out, the triangles come from one stretch of the ranking."""
    firsts, others, steps = incidence
    n = len(firsts) - 1
    doubts = np.minimum(by_step, 1 - by_step)
    open_firsts, open_at = np.zeros(n + 1, np.int64), np.empty(len(steps), np.int64)  # the fractional steps alone
    room = 0
    for v in range(n):
        end = open_firsts[v]
        for i in range(firsts[v], firsts[v + 1]):
            open_at[end] = i
            end += doubts[steps[i]] > tuning.LEAST_DOUBT
        open_firsts[v + 1] = end
        room = min(room + (end - open_firsts[v]) ** 2, tuning.MOST_CUT_EDGES)
    triangles, weights, parities = np.empty(3 * room, np.int32), np.empty(room, np.uint8), np.empty(room, np.uint8)
    step_to, offset = np.zeros(n, np.int32), below(rng, n)
    count, work = 0, 4 * len(steps)
    for turn in range(n):
        u = (offset + turn) % n
        for i in range(firsts[u], firsts[u + 1]):
            step_to[others[i]] = steps[i]
        for i in open_at[open_firsts[u] : open_firsts[u + 1] if count < room else 0]:
            first, v = steps[i], others[i]
            work += 4 * (open_firsts[v + 1] - open_firsts[v])
            for j in open_at[open_firsts[v] : open_firsts[v + 1]]:
                second, third = steps[j], ~step_to[others[j]]
                weight = max(by_step[first] + by_step[second] + by_step[third] - 1, 0.0) + doubts[third]
                if weight < tuning.HEAVIEST_EDGE and others[j] != u and count < room:
                    triangles[3 * count], triangles[3 * count + 1], triangles[3 * count + 2] = first, second, third
                    weights[count] = 1 + int(_UNITS * weight)
                    parities[count] = (1 + (by_step[third] > 0.5) + (first < 0) + (second < 0)) & 1
                    count += 1
    return _Edges(triangles[: 3 * count], weights[:count], parities[:count]), work + 20 * count


def _long_edges(pool: Pool, by_step: Array) -> tuple[_Edges, Pool]:
    """An edge for each sequence that is light enough, between its two most doubtful steps. Also those sequences."""
    prices = by_step[pool.arcs]
    doubts, is_up = np.clip(np.minimum(prices, 1 - prices), 0, None), (prices > 0.5) * 1
    by_doubt = np.lexsort((-doubts, np.repeat(np.arange(len(pool)), pool.lengths)))
    ends = by_doubt[pool.starts[:-1, None] + np.arange(3)]
    weights = np.maximum(pool.sums(prices) - 1, 0) + pool.sums(doubts) - doubts[ends[:, :2]].sum(axis=1)
    parities = 1 + pool.sums(is_up) + ((pool.arcs < 0) - is_up)[ends[:, :2]].sum(axis=1)
    light = np.flatnonzero(weights < tuning.HEAVIEST_LONG_EDGE)
    in_units = (1 + _UNITS * weights[light]).astype(np.uint8)
    return _Edges(pool.arcs[ends[light].ravel()], in_units, (parities[light] & 1).astype(np.uint8)), pool.take(light)


@compiled
def _odd_walks(edges: _Edges, m: int, most: int, rng: Array) -> tuple[Lists, int]:
    """Light odd closed walks, as lists of edges. Dijkstra's search runs on nodes 2a and 2a + 1 for each arc a.

    An odd edge changes sides. An odd walk is two paths from the source that reach both sides of one arc.
    """
    count = len(edges.weights)
    ends, firsts = np.empty(2 * count, np.int32), np.zeros(m + 2, np.int64)
    for i in range(2 * count):
        step = edges.steps[3 * (i >> 1) + (i & 1)]
        ends[i] = step if step >= 0 else ~step
        firsts[ends[i] + 2] += 1
    sources, source_count = np.empty(m, np.int64), 0
    for arc in range(m):
        if firsts[arc + 2]:  # shuffled as they come
            at = below(rng, source_count + 1)
            sources[source_count], sources[at] = sources[at], arc
            source_count += 1
        firsts[arc + 2] += firsts[arc + 1]
    targets, weights, names = (
        np.empty(2 * count, np.int32),
        np.empty(2 * count, np.uint8),
        np.empty(2 * count, np.int32),
    )
    for i in range(2 * count):
        at = firsts[ends[i] + 1]
        firsts[ends[i] + 1] += 1
        targets[at], weights[at], names[at] = 2 * ends[i ^ 1] + edges.parities[i >> 1], edges.weights[i >> 1], i >> 1

    far = 2 * _UNITS
    distance, previous, by_edge = np.full(2 * m, far, np.uint8), np.empty(2 * m, np.int32), np.empty(2 * m, np.int32)
    buckets = np.empty(_UNITS, np.int64)  # each heads a linked list of the entries at that distance
    queued, following = np.empty(tuning.CUT_SEARCH_WORK + 1, np.int32), np.empty(tuning.CUT_SEARCH_WORK + 1, np.int64)
    uses = np.zeros(m, np.int32)
    starts, walks = np.zeros(most + 1, np.int64), np.empty(most * 16 + 2 * _UNITS, np.int32)
    found, work = 0, 20 * count
    for source in sources[:source_count]:
        if found == most or starts[found] + 2 * _UNITS > len(walks) or work > tuning.CUT_WORK * (count + 1000):
            break
        if uses[source] > tuning.MOST_CUTS_PER_PAIR:
            continue
        for level in range(_UNITS):
            buckets[level] = -1
        distance[2 * source], queued[0], following[0], buckets[0] = 0, 2 * source, -1, 0
        size, best, meeting, level, read = 1, int(_UNITS * tuning.HEAVIEST_WALK), -1, 0, 0
        while 2 * level < best:
            if buckets[level] < 0:
                level += 1
                continue
            node = queued[buckets[level]]
            buckets[level] = following[buckets[level]]
            if distance[node] < level:
                continue
            read += firsts[(node >> 1) + 1] - firsts[node >> 1]
            if read > tuning.CUT_SEARCH_WORK:
                break
            for i in range(firsts[node >> 1], firsts[(node >> 1) + 1]):
                target: Any = np.uint32(targets[i] ^ (node & 1))  # unsigned, so that no index is tested for its sign
                through = level + np.int64(weights[i])
                if through < distance[target] and through < best:
                    distance[target], previous[target], by_edge[target] = through, node, names[i]
                    queued[size], following[size], buckets[through] = target, buckets[through], size
                    size += 1
                    if through + distance[target ^ 1] < best:
                        best, meeting = through + distance[target ^ 1], target
        work += 200 + 2 * read + 6 * size
        if meeting >= 0:
            end = starts[found]
            for node in (meeting, meeting ^ 1):
                while node != 2 * source:
                    walks[end] = by_edge[node]
                    uses[node >> 1] += 1
                    end, node = end + 1, previous[node]
            found += 1
            starts[found] = end
        for i in range(size):
            distance[queued[i]] = far
    return Lists(starts[: found + 1], walks), work


@compiled
def _cuts(sequences: Lists, sums: Lists, n: int, tails: Array, heads: Array, prices: Array) -> tuple[Columns, Lists]:
    """The column and the recipe of each sum's cut, where the prices do break it.

    With k sequences, Σ net(a) · price(a) ≥ k − (steps against an arc), where net(a) is the steps along a less those
    against it. A single step makes each odd net even. One that only cancels another is left to the checker's rounding.
    """
    size, most = 0, len(sums.starts) - 1
    for c in sums.entries[: sums.starts[most]]:
        size += sequences.starts[c + 1] - sequences.starts[c]
    starts, steps, values = np.zeros(most + 1, np.int64), np.empty(size, np.int32), np.empty(most, np.int32)
    recipe_starts, recipes = np.zeros(most + 1, np.int64), np.empty(5 * size, np.int32)
    net, touched, successor = (
        np.zeros(len(prices), np.int64),
        np.empty(size, np.int64),
        np.empty(n, np.int32),
    )
    count = 0
    for which in range(most):
        right, arcs, end, written = 0, 0, starts[count], recipe_starts[count]
        for c in sums.entries[sums.starts[which] : sums.starts[which + 1]]:
            right += 1
            for step in sequences.entries[sequences.starts[c] : sequences.starts[c + 1]]:
                arc = touched[arcs] = step if step >= 0 else ~step
                net[arc] += 1 if step >= 0 else -1
                right, arcs = right - (step < 0), arcs + 1
                u = tails[arc] if step >= 0 else heads[arc]
                successor[u] = heads[arc] if step >= 0 else tails[arc]
            for _ in range(sequences.starts[c], sequences.starts[c + 1]):
                recipes[written], u = u, successor[u]
                written += 1
            recipes[written] = END
            written += 1
        weight, against = 0.0, 0
        for arc in touched[:arcs]:
            if net[arc] & 1:
                way = 1 if prices[arc] <= 0.5 else -1
                if way * net[arc] > 0:
                    recipes[written] = tails[arc] if way > 0 else heads[arc]
                    recipes[written + 1] = heads[arc] if way > 0 else tails[arc]
                    recipes[written + 2] = END
                    written += 3
                net[arc] += way
                right -= way < 0
            for _ in range(abs(net[arc]) // 2):
                steps[end] = arc if net[arc] > 0 else ~arc
                weight += prices[arc] if net[arc] > 0 else 1 - prices[arc]
                end, against = end + 1, against + (net[arc] < 0)
            net[arc] = 0
        values[count] = (right + 1) // 2 + against
        if weight < values[count] - tuning.LEAST_VIOLATION:
            count += 1
            starts[count], recipe_starts[count] = end, written
    tags = np.empty(count, np.int32)
    for tag in range(count):
        tags[tag] = tag
    columns = Columns(starts[: count + 1], steps[: starts[count]], values[:count], tags)
    return columns, Lists(recipe_starts[: count + 1], recipes[: recipe_starts[count]])
