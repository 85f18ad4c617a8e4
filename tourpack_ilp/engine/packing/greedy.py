"""The floor under a packing: take short cycles as they come, on bit sets, in any graph.

Vertices are numbered in ranking order, and each cycle is found from its last vertex, its *top*. A search backwards from
the top sorts the vertices into layers by their distance. Each upset out of the top then takes a path down the layers.
Passes allow ever longer cycles. Where the ranking gives the bound, the first passes allow one upset in each cycle.
"""

import numpy as np

from tourpack_ilp.engine.shared.budget import NOTHING, Load
from tourpack_ilp.engine.shared.job import Found, Job, Slices
from tourpack_ilp.engine.shared.leaf import Leaf
from tourpack_ilp.engine.shared.network import Lists, Network
from tourpack_ilp.engine.shared.part import Bound
from tourpack_ilp.native.jit import SLOWDOWN, Array, compiled

OUT, IN = 0, 1
_WORK, _ARC_WORK = 12_000_000 // SLOWDOWN, 2  # words that one pass may read in vain, and so many more for each arc
_ONE = np.uint64(1)
_DE_BRUIJN = 0x03F79D71B4CB0A89  # each single bit times this has other top six bits
_BIT_OF = np.argsort([(_DE_BRUIJN << bit) % 2**64 >> 58 for bit in range(64)])


def bit_sets(graph: Network | Array, order: Array) -> Array:
    """`[OUT, v]` and `[IN, v]` are the neighbours of v as words of 64 bits, with each vertex called by its place."""
    n = len(order)
    bits = np.zeros((2, n, (n + 63) // 64 * 8), np.uint8)
    if isinstance(graph, Network):
        place = np.argsort(order)
        for way, ends, others in ((OUT, graph.tails, graph.heads), (IN, graph.heads, graph.tails)):
            np.bitwise_or.at(bits[way], (place[ends], place[others] >> 3), (1 << (place[others] & 7)).astype(np.uint8))
    else:
        matrix = graph if (np.diff(order) > 0).all() else graph[order].take(order, 1)
        bits[OUT, :, : (n + 7) // 8] = np.packbits(matrix, axis=1, bitorder="little")
        for bit in range(8):  # numpy packs a column far more slowly
            bits[IN, :, : (n + 7 - bit) // 8] |= ((matrix[bit::8] != 0).view(np.uint8) << bit).T
    return bits.view("<u8")


@compiled
def within(word: np.uint64, at: int, start: int, stop: int) -> np.uint64:
    """The members from `start` to `stop` − 1, of word `at` of a set. That word must hold one of these places."""
    if at == start >> 6:
        word &= ~np.uint64(0) << np.uint64(start & 63)
    if at == stop - 1 >> 6:
        word &= ~np.uint64(0) >> np.uint64(-stop & 63)
    return word


@compiled
def lowest(word: np.uint64) -> int:
    word = np.uint64(word)
    return _BIT_OF[(word & (~word + _ONE)) * np.uint64(_DE_BRUIJN) >> np.uint64(58)]  # type: ignore[no-any-return]


@compiled
def _first(these: Array, those: Array, start: int, stop: int) -> int:
    """The least member of both sets from `start` to `stop` − 1, or −1."""
    for at in range(start >> 6, (stop + 63) >> 6):
        word = within(these[at] & those[at], at, start, stop)
        if word:
            return 64 * at + lowest(word)
    return -1


@compiled
def _pass(
    free: Array, words: Lists, longest: int, forwards: bool, tops: Array, work: int, found: Lists, count: int
) -> tuple[int, int, bool]:
    """Add cycles of up to `longest` arcs to the `count` that are `found`.

    Returns their count, the work left, and whether longer cycles may fit.
    `words` lists for each vertex the words in which it has an arc in, which are few in a sparse graph.
    """
    n, width = free.shape[1:]
    starts, visits = found
    layers, seen = np.zeros((min(longest, n + 1), width), np.uint64), np.zeros(width, np.uint64)
    queue, distance, path = np.empty(n, np.int64), np.zeros(n, np.int64), np.empty(n + 1, np.int64)
    may_gain = False
    for top in tops:
        if work < 0 or starts[count] + 3 > len(visits):
            return count, work, work < 0
        v, work = _first(free[OUT, top], free[OUT, top], 0, top), work - width // 4
        if v < 0:
            continue
        low, queue[0], size, done = v if forwards else 0, top, 1, 0
        while done < size and distance[queue[done]] < longest - 2:
            x, done = queue[done], done + 1
            stop = x if forwards else top
            for at in words.entries[words.starts[x] : words.starts[x + 1] if low < stop else 0]:
                if low >> 6 <= at <= stop - 1 >> 6:
                    word = within(free[IN, x, at] & ~seen[at], at, low, stop)
                    seen[at] |= word
                    layers[distance[x] + 1, at] |= word
                    while word:
                        queue[size] = 64 * at + lowest(word)
                        distance[queue[size]], size, word = distance[x] + 1, size + 1, word & (word - _ONE)
            work -= 10 + words.starts[x + 1] - words.starts[x]
        may_gain |= done < size
        while v >= 0:
            length, depth, path[0] = max(2, distance[v]) if distance[v] else longest - 1, 0, v
            while 0 <= depth < length - 1 and length <= len(layers) and starts[count] + length < len(visits):
                x, layer = path[depth], length - 1 - depth
                path[depth + 1] = _first(free[OUT, x], layers[layer], x + 1 if forwards else 0, top)
                work -= 5 + width // 4
                if path[depth + 1] < 0 and depth:  # a dead end
                    layers[layer + 1, x >> 6] ^= _ONE << np.uint64(x & 63)
                depth += 1 if path[depth + 1] >= 0 else -1
            if depth == length - 1 > 0:
                path[length], x = top, top
                layers[1, path[depth] >> 6] ^= _ONE << np.uint64(path[depth] & 63)
                for i in range(length + 1):
                    y = visits[starts[count] + i] = path[i]
                    free[OUT, x, y >> 6] ^= _ONE << np.uint64(y & 63)
                    free[IN, y, x >> 6] ^= _ONE << np.uint64(x & 63)
                    x = y
                starts[count + 1] = starts[count] + length + 1
                count, may_gain, work = count + 1, True, work + 4 * length * width
            v = _first(free[OUT, top], free[OUT, top], v + 1, top)
        for x in queue[1:size]:
            layers[distance[x], x >> 6] = seen[x >> 6] = distance[x] = 0
        work -= size
    return count, work, may_gain


def pack(job: Job) -> Slices:
    return pack_along(job, job.part.order, forwards=not job.side.needs_proof)


def pack_along(job: Job, order: Array, forwards: bool) -> Slices:
    """With weights, each cycle counts for the lightest margin on it."""
    part, side, free = job.part, job.side, bit_sets(job.part.graph, order)
    vertices, used = free[IN].nonzero()
    words = Lists(np.searchsorted(vertices, np.arange(part.n + 1)), used.astype(np.int32))
    room = min(part.m, len(side.cycles.entries) + job.budget.more_visits(job.n) // (3 if part.is_weighted else 1))
    found, count = Lists(np.zeros(room // 3 + 2, np.int64), np.empty(room, np.int32)), 0
    allowed, work, tops = _WORK + _ARC_WORK * part.m, 0, np.arange(part.n)
    for is_forwards in (True, False)[not forwards :]:
        longest, may_gain, until = 3, count < side.upper, work + 5 * allowed
        while may_gain:
            count, unused, may_gain = _pass(free, words, longest, is_forwards, tops, allowed, found, count)
            work += max(0, allowed - unused)
            tops = tops if unused >= 0 else np.arange(part.n - 1, -1, -1)  # the last have the most cycles to offer
            may_gain &= work < until and count < side.upper and longest < part.n and not side.only_triangles
            longest += longest // 3
    visits = order[found.entries[: found.starts[count]]].astype(np.int32)
    cycles = Lists(found.starts[: count + 1].copy(), visits)
    if not part.is_weighted:
        yield Found(work, count, lambda: cycles)
    elif count:
        amounts = np.minimum.reduceat(part.margins(cycles.entries, cycles.following()), cycles.starts[:-1])
        leaf, names = Leaf(1, amounts.astype(np.int64), cycles), part.names
        load = Load.of_leaves(leaf.size, part.n, has_cuts=False)
        yield Found(work, tree=Bound(int(amounts.sum()), load, lambda: {"proof": leaf.proof(names)}, lambda: leaf))


def by_degrees(job: Job) -> Slices:
    """A cycle enters and leaves three vertices or more. In a dense random tournament the LP knows no better bound."""
    bound = int(np.minimum(*job.part.degrees).sum()) // 3
    yield Found(job.part.n, proof=Bound(bound, NOTHING, lambda: {"proof": {"rule": "degrees"}}))
