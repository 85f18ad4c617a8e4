"""Finding light cycles by shortest paths, and listing triangles.

Vertices are numbered along a good ranking, so few arcs go back, and each cycle has one that does. Call its tail a top.
The distances to many tops are found at once, each in a lane of its own, by sweeping up the ranking until nothing
changes (Bellman and Ford). One sweep follows every path that only goes forwards, and the lanes run in step.
"""

from typing import NamedTuple

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.network import Network, Pool
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.jit import SLOWDOWN, Array, compiled

TRACE = 1e-11  # the least length of an arc on which cycles are traced, so that each step gets closer
_LANES = 32
_SLICE = 20_000_000 // SLOWDOWN  # arcs read between two looks at the clock


class Links(NamedTuple):
    """Arcs with lengths, in any order. A cycle that is found is told by their `names`.

    `stiffness[name]` says how fast an arc's length would grow under a new cycle.
    """

    n: int
    tails: Array
    heads: Array
    lengths: Array
    names: Array
    stiffness: Array


class Found(NamedTuple):
    """Cycles as in a `Pool`, and what else one slice of the search has seen."""

    starts: Array
    arcs: Array
    top: int  # where to go on, or n
    lightest: float  # the least of the limit and the lengths of all cycles through these tops
    work: int
    reach: int  # about the steps that the checker takes for the same search


class _Groups(NamedTuple):
    """Links grouped by one end. Those of v are `firsts[v]` to `firsts[v + 1]` − 1."""

    firsts: Array
    others: Array
    lengths: Array
    names: Array


@compiled
def _grouped(n: int, ends: Array, others: Array, lengths: Array, names: Array) -> _Groups:
    firsts = np.zeros(n + 2, np.uint32)
    for i in range(len(ends)):
        firsts[np.uint32(ends[i]) + 2] += 1
    for v in range(n):
        firsts[v + 2] += firsts[v + 1]
    its_others, its_lengths, its_names = np.empty(len(ends), np.uint32), np.empty(len(ends)), np.empty_like(names)
    for i in range(len(ends)):
        at = firsts[np.uint32(ends[i]) + 1]
        firsts[np.uint32(ends[i]) + 1] += 1
        its_others[at], its_lengths[at], its_names[at] = others[i], lengths[i], names[i]
    return _Groups(firsts, its_others, its_lengths, its_names)


@compiled
def _spread(into: _Groups, tops: Array, last: int, limit: float, distances: Array, known: Array) -> int:
    """Set `distances[v, lane]` to the distance from v to that lane's top, or to `limit` if that is less.

    Paths keep to the vertices up to `last`. `known` is scratch of the same shape. Returns the work.
    """
    firsts, tails, lengths = into.firsts, into.others, into.lengths
    lanes, work = distances.shape[1], 0
    for v in range(last + 1):
        for lane in range(lanes):
            distances[v, lane] = known[v, lane] = limit
    is_touched = np.zeros(last + 1, np.bool_)
    for lane in range(len(tops)):
        distances[tops[lane], lane] = 0.0
        is_touched[tops[lane]] = True
    before = -1
    while work > before:
        before = work
        for w in range(last, -1, -1):
            if not is_touched[w]:
                continue
            is_touched[w], changes = False, 0
            for lane in range(lanes):
                changes += distances[w, lane] < known[w, lane]
                known[w, lane] = distances[w, lane]
            if changes:
                work += 1 + firsts[w + 1] - firsts[w]
                for i in range(firsts[w], firsts[w + 1]):
                    v, length = tails[i], lengths[i]
                    if v <= last:
                        is_touched[v] = True
                        for lane in range(lanes):
                            distances[v, lane] = min(distances[v, lane], known[w, lane] + length)
    return 4 * work + 8 * last


@compiled
def price_slice(links: Links, top: int, limit: float, most: int, work: int, salt: int) -> Found:
    """Cycles lighter than `limit`, for the tops from `top` on until the work is done.

    About `most` cycles are shared out among the back arcs of the whole graph, and each gets one at least, unless `most`
    is 0. They differ in the arc that follows the back arc, which is drawn by `salt` from the lightest.
    """
    n = links.n
    out = _grouped(n, links.tails, links.heads, links.lengths, links.names)
    into = _grouped(n, links.heads, links.tails, links.lengths, links.names)
    firsts, heads, lengths, names = out.firsts, out.others, out.lengths, out.names
    stiffness, last_stiffness = np.empty(len(names), np.float32), np.empty(n, np.float32)
    for i in range(len(names) if most else 0):
        stiffness[i] = links.stiffness[names[i]]
    is_top, back_arcs = np.zeros(n, np.bool_), 0
    for i in range(len(links.tails)):
        is_top[links.tails[i]] |= links.tails[i] > links.heads[i]
        back_arcs += links.tails[i] > links.heads[i]
    each = min(most, tuning.MOST_PER_UPSET, 1 + most // (back_arcs + 1))
    starts, arcs = np.zeros(each * back_arcs + 1, np.int64), np.empty(4 * each * back_arcs + 2 * n, np.int32)
    distances, known, tops = np.empty((n, _LANES)), np.empty((n, _LANES)), np.empty(_LANES, np.int64)
    home, closing, scores = np.empty(n), np.empty(n, np.int64), np.empty(len(heads))
    count, lightest, done, reach = 0, limit, 2 * len(heads), 0
    while top < n and done < work + 2 * len(heads):
        lanes = 0
        while top < n and lanes < _LANES:
            tops[lanes] = top
            lanes += is_top[top]
            top += 1
        done += _spread(into, tops[:lanes], top - 1, limit, distances, known)
        for lane in range(lanes):
            t = tops[lane]
            for v in range(n):
                home[v], closing[v], last_stiffness[v] = distances[v, lane] if v < top else limit, -1, 0
                reach += (v < t and home[v] < limit) * (50 + np.int64(firsts[v + 1] - firsts[v]))
            for i in range(into.firsts[t], into.firsts[t + 1]):
                if into.lengths[i] <= home[into.others[i]]:
                    closing[into.others[i]] = i
                    last_stiffness[into.others[i]] = links.stiffness[into.names[i]]
            done += n
            for back in range(firsts[t], firsts[t + 1]):
                v, room = heads[back], limit - lengths[back]
                if v > t or home[v] >= room:
                    continue
                lightest = min(lightest, lengths[back] + home[v])
                if not each:
                    continue
                for i in range(firsts[v], firsts[v + 1]):
                    noise = 1 + tuning.PRICING_NOISE / 1024 * (
                        (i * 40503 + back * 9973 + salt) * 2654435761 >> 16 & 1023
                    )
                    lack, its_stiffness = room - lengths[i] - home[heads[i]], stiffness[back] + stiffness[i]
                    if closing[heads[i]] >= 0:
                        its_stiffness += last_stiffness[heads[i]]
                    else:
                        its_stiffness *= tuning.LONG_CYCLES
                    scores[i] = lack * abs(lack) * noise / its_stiffness
                for _ in range(each):
                    done += firsts[v + 1] - firsts[v]
                    step = firsts[v]
                    for i in range(firsts[v], firsts[v + 1]):
                        step = i if scores[i] > scores[step] else step
                    if scores[step] <= 0:
                        break
                    scores[step] = 0.0
                    if starts[count] + n >= len(arcs):
                        arcs = np.concatenate((arcs, arcs))
                    end = starts[count] + 2
                    arcs[end - 2], arcs[end - 1] = names[back], names[step]
                    u = heads[step]
                    while u != t and u != v and closing[u] < 0:
                        done += firsts[u + 1] - firsts[u]
                        step, least = firsts[u], np.inf
                        for i in range(firsts[u], firsts[u + 1]):
                            if lengths[i] + home[heads[i]] < least:
                                step, least = i, lengths[i] + home[heads[i]]
                        arcs[end], u = names[step], heads[step]
                        end += 1
                    if u != t:
                        arcs[end] = into.names[closing[u]]
                        end += 1
                    if u != v:  # otherwise it is two cycles
                        count += 1
                        starts[count] = end
    return Found(starts[: count + 1], arcs[: starts[count]], top, lightest, done, reach)


class Priced(NamedTuple):
    cycles: Pool
    lightest: float
    reach: int
    work: int


def price(network: Network, links: Links, limit: float, most: int, deadline: Deadline) -> Priced | None:
    """All of the search, on links that are named by arcs of the network. None at the deadline.

    With `most` = 0 it only finds the least length, and whole lengths give it exactly.
    """
    links = links._replace(lengths=links.lengths + TRACE) if most else links
    priced, top = Priced(Pool.of_trails(network), limit, 0, 0), 0
    while top < links.n:
        if top and deadline.expired:
            return None
        found = price_slice(links, top, limit, most, _SLICE + 20 * len(links.tails), 0)
        cycles = priced.cycles + Pool(network, found.starts, found.arcs)
        priced = Priced(
            cycles, min(priced.lightest, found.lightest), priced.reach + found.reach, priced.work + found.work
        )
        top = found.top
    return priced


def distances_to(links: Links, target: int) -> Array:
    """The distance from each vertex to `target`."""
    into = _grouped(links.n, links.heads, links.tails, links.lengths, links.names)
    distances, known = np.empty((2, links.n, 1))
    _spread(into, np.array([target]), links.n - 1, np.inf, distances, known)
    column: Array = distances[:, 0]
    return column


@compiled
def _triangles_at(firsts: Array, heads: Array, entering: Array, tails: Array, top: int, arcs: Array, count: int) -> int:
    """Append those whose highest vertex is `top`, which has the arcs `entering`. Returns their new count, or −1."""
    closing = np.full(top, -1, np.int32)
    for arc in entering:
        if tails[arc] < top:
            closing[tails[arc]] = arc
    for back in range(firsts[top], firsts[top + 1]):
        if heads[back] > top:
            break
        for arc in range(firsts[heads[back]], firsts[heads[back] + 1]):
            if heads[arc] >= top:
                break
            if closing[heads[arc]] >= 0:
                if count == len(arcs):
                    return -1
                arcs[count, 0], arcs[count, 1], arcs[count, 2] = back, arc, closing[heads[arc]]
                count += 1
    return count


def triangles(network: Network, most: int, deadline: Deadline) -> Pool | None:
    """The triangles. None if there are more than `most`, or at the deadline."""
    n, tails, heads = network.n, network.tails, network.heads
    by_head = np.argsort(heads, kind="stable")
    firsts = np.searchsorted(heads[by_head], np.arange(n + 1)).tolist()
    arcs, count = np.empty((min(most, n * network.m // 3), 3), np.int32), 0
    for top in np.unique(tails[tails > heads]).tolist():
        count = _triangles_at(network.firsts, heads, by_head[firsts[top] : firsts[top + 1]], tails, top, arcs, count)
        if count < 0 or deadline.expired:
            return None
    return Pool(network, np.arange(0, 3 * count + 1, 3), arcs[:count].ravel().copy())
