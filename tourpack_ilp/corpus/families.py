"""The families of graphs. Each takes n and a source of randomness, and its docstring is its help."""

import itertools
from collections.abc import Sequence
from math import comb, isqrt
from random import Random

from tourpack_ilp.corpus import weighing
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph, members

# Small tournaments on which a shortcut fails, as gentourng lines, by their number of vertices.
_HARD_CASES = (
    (3, "101"),
    (5, "1100110111"),  # triangles are not enough
    (7, "101011111111100110111"),  # ν < τ
    (7, "101011111011101110111"),  # ν < τ
    (10, "110101101110111101111000110110110111101111111"),  # ν < ⌊LP⌋
)


def random(n: int, rng: Random) -> Graph:
    """A fair coin decides each pair."""
    return _from_wins([rng.getrandbits(n - u - 1) << u + 1 for u in range(n)])


def transitive(n: int, _: Random) -> Graph:
    """Each vertex beats all later ones, so there is no cycle."""
    return _from_wins([_later(n, u) for u in range(n)])


def upsets(n: int, rng: Random, upsets: int | None = None) -> Graph:
    """Transitive, with --upsets random arcs reversed (default: n/2)."""
    count = n // 2 if upsets is None else upsets
    if not 0 <= count <= comb(n, 2):
        raise InputError(f"{n} vertices have room for 0 to {comb(n, 2)} upsets, not {count}")
    pairs = []
    for index in rng.sample(range(comb(n, 2)), count):
        v = (1 + isqrt(1 + 8 * index)) // 2
        pairs.append((index - comb(v, 2), v))
    return transitive(n, rng).flipped(pairs)


def banded(n: int, rng: Random, band: int = 4) -> Graph:
    """A coin decides the pairs at most --band apart (default: 4), and the earlier vertex wins the rest."""
    if band < 0:
        raise InputError(f"the band must be zero or more, not {band}")
    return _from_wins([_later(n, u) & ~(rng.getrandbits(min(band, n)) << u + 1) for u in range(n)])


def sparse(n: int, rng: Random, upsets: int | None = None) -> Graph:
    """Transitive, with a random matching of --upsets arcs reversed (default: n/2)."""
    count = n // 2 if upsets is None else upsets
    if not 0 <= count <= n // 2:
        raise InputError(f"a matching on {n} vertices has 0 to {n // 2} upsets, not {count}")
    ends = rng.sample(range(n), 2 * count)
    return transitive(n, rng).flipped((min(pair), max(pair)) for pair in zip(ends[::2], ends[1::2], strict=True))


def carousel(n: int, _: Random) -> Graph:
    """Round a circle, each vertex beats the next (n−1)/2. n is odd."""
    _require_odd(n, "carousel")
    return _circulant(n, (1 << n // 2) - 1 << 1)


def paley(n: int, _: Random) -> Graph:
    """u beats v when v − u is a square in the field of n elements. n is a prime power that is 3 modulo 4."""
    if not is_paley_order(n):
        nearest = next(size for size in itertools.count(n) if is_paley_order(size))
        raise InputError(f"paley needs a prime power that is 3 modulo 4, not n = {n}. The next is {nearest}.")
    p = _least_factor(n)
    if p == n:
        return _circulant(n, sum({1 << x * x % n for x in range(1, n)}))
    squares = _powers_of_a_generator(p, n)[::2]
    return Graph.from_arcs(n, ((u, _field_sum(u, square, p)) for u in range(n) for square in squares))


def regular(n: int, rng: Random) -> Graph:
    """Every vertex wins half its games: a carousel with many random triangles reversed. n is odd."""
    _require_odd(n, "regular")
    out = list(shuffled(carousel(n, rng), rng).out)
    for _ in range(min(20 * n * n, 2_000_000)):
        u, v, w = (int(rng.random() * n) for _ in range(3))
        if out[u] >> v & out[v] >> w & out[w] >> u & 1:
            out[u] ^= 1 << v | 1 << w
            out[v] ^= 1 << w | 1 << u
            out[w] ^= 1 << u | 1 << v
    return Graph(tuple(out))


def voters(n: int, rng: Random, voters: int = 3) -> Graph:
    """The majority of --voters random rankings (an odd number; default: 3)."""
    if voters < 1 or voters % 2 == 0:
        raise InputError(f"the number of voters must be odd and positive, so that no pair is level, not {voters}")
    import numpy as np

    votes = np.zeros((n, n), dtype=np.min_scalar_type(voters))
    for _ in range(voters):
        place = np.array(rng.sample(range(n), n))
        votes += place[:, None] < place
    return Graph.from_matrix(votes > voters // 2)


def blow_up(n: int, rng: Random) -> Graph:
    """A small hard case with each vertex replaced by a transitive tournament."""
    frame = _hard_case(n, rng)
    sizes = [1] * frame.n
    for _ in range(n - frame.n):
        sizes[rng.randrange(frame.n)] += 1
    return _substitute(frame, [transitive(size, rng) for size in sizes])


def chain(n: int, rng: Random) -> Graph:
    """Small hard cases in a row, each beating all later ones, so that their answers add up."""
    links = []
    while n:
        links.append(_hard_case(n, rng))
        n -= links[-1].n
    return _substitute(transitive(len(links), rng), links)


def semicomplete(n: int, rng: Random) -> Graph:
    """Each pair has an arc one way, the other way or both ways, with equal chances."""
    pairs = itertools.combinations(range(n), 2)
    arcs = (arc for u, v in pairs for arc in rng.choice(([(u, v)], [(v, u)], [(u, v), (v, u)])))
    return Graph.from_arcs(n, arcs, digraph=True)


def bipartite(n: int, rng: Random) -> Graph:
    """A fair coin decides each pair between the first n/2 vertices and the others. No arc lies within a side."""
    first, coins = (1 << n // 2) - 1, random(n, rng)
    return Graph(tuple(row & ~first if u < n // 2 else row & first for u, row in enumerate(coins.out)))


def digraph(n: int, rng: Random) -> Graph:
    """A fair coin decides on each of the n² possible arcs, loops included."""
    arcs = ((u, v) for u in range(n) for v in members(rng.getrandbits(n)))
    return Graph.from_arcs(n, arcs, digraph=True)


def numbered(graph: Graph, name: str | None = None) -> Graph:
    """The same arcs and weights, with each vertex labelled by its number."""
    name = graph.name if name is None else name
    return Graph(graph.out, name=name, short_cycles=graph.short_cycles, weights=graph.weights)


def shuffled(graph: Graph, rng: Random) -> Graph:
    """The graph with its vertices renumbered at random, and labelled by their new numbers."""
    return numbered(weighing.induced(graph, rng.sample(range(graph.n), graph.n)))


def is_paley_order(n: int) -> bool:
    return n % 4 == 3 and pow(_least_factor(n), n, n) == 0


def _later(n: int, u: int) -> int:
    return (1 << n) - (2 << u)


def _from_wins(wins: Sequence[int]) -> Graph:
    """The tournament in which each vertex beats these later vertices and loses to the other later ones."""
    losses = Graph(tuple(wins)).into
    return Graph(tuple(row | ((1 << u) - 1) & ~losses[u] for u, row in enumerate(wins)))


def _circulant(n: int, first_row: int) -> Graph:
    return Graph(tuple((first_row << u | first_row >> n - u) & (1 << n) - 1 for u in range(n)))


def _require_odd(n: int, family: str) -> None:
    if n % 2 == 0:
        raise InputError(f"{family} needs an odd n, not {n}: each vertex wins exactly half its games")


def _least_factor(n: int) -> int:
    return next(p for p in range(2, n + 1) if n % p == 0)


def _field_sum(a: int, b: int, p: int) -> int:
    """An element of the field is a polynomial modulo p, written as the digits of a number in base p."""
    return (a + b) % p + p * _field_sum(a // p, b // p, p) if a and b else a + b


def _powers_of_a_generator(p: int, order: int) -> list[int]:
    """Try each polynomial as the value of x's first overflowing power, until x generates all of the field but 0."""
    for overflow in range(1, order):
        powers = [1]
        for _ in range(order - 1):
            carry, power = divmod(powers[-1] * p, order)
            for _ in range(carry):
                power = _field_sum(power, overflow, p)
            powers.append(power)
        if powers.pop() == 1 and len(set(powers)) == order - 1:
            break
    return powers


def _hard_case(at_most: int, rng: Random) -> Graph:
    """A hard case that fits, or a transitive tournament where none does. The triangle is the last resort."""
    fitting = [case for case in _HARD_CASES if case[0] <= at_most]
    if not fitting:
        return transitive(at_most, rng)
    n, bits = rng.choice(fitting[1:] or fitting)
    pairs = zip(itertools.combinations(range(n), 2), bits, strict=True)
    return Graph.from_arcs(n, ((u, v) if bit == "1" else (v, u) for (u, v), bit in pairs))


def _substitute(frame: Graph, parts: Sequence[Graph]) -> Graph:
    """Put one part in the place of each vertex of the frame."""
    starts = list(itertools.accumulate((part.n for part in parts), initial=0))
    blocks = [(1 << end) - (1 << start) for start, end in itertools.pairwise(starts)]
    rows = []
    for u, part in enumerate(parts):
        beaten = sum(block for v, block in enumerate(blocks) if frame.has_arc(u, v))
        rows += [row << starts[u] | beaten for row in part.out]
    return Graph(tuple(rows))
