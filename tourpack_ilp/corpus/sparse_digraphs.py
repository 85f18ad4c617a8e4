"""The families of digraphs with few arcs. Each takes n and a source of randomness, and its docstring is its help."""

from itertools import pairwise
from math import comb, isqrt
from random import Random

from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Arc, Graph


def random(n: int, rng: Random, arcs: int | None = None) -> Graph:
    """--arcs random arcs (default: 2n, or all that fit), with no loop and no 2-cycle."""
    count = min(2 * n, comb(n, 2)) if arcs is None else arcs
    if not 0 <= count <= comb(n, 2):
        raise InputError(f"{n} vertices have room for 0 to {comb(n, 2)} arcs, not {count}")
    chosen = []
    for index in rng.sample(range(comb(n, 2)), count):
        v = (1 + isqrt(1 + 8 * index)) // 2
        u = index - comb(v, 2)
        chosen.append((u, v) if rng.getrandbits(1) else (v, u))
    return Graph.from_arcs(n, chosen)


def paths(n: int, rng: Random) -> Graph:
    """A few hubs, joined by long paths of which many are parallel. All other vertices have one arc in and one out."""
    hubs = min(n, max(2, isqrt(n)))
    ring = list(pairwise([*range(hubs), 0])) if hubs > 1 else []
    arcs: set[Arc] = set()
    ends: list[Arc] = []
    used = hubs
    while used < n:
        is_parallel = ends and rng.random() < 0.4
        u, v = ring.pop() if ring else rng.choice(ends) if is_parallel else rng.sample(range(hubs), 2)
        inner = min(n - used, rng.choice((0, 1, 1, 2, 3, max(1, n // 8))))
        if inner or (v, u) not in arcs:
            arcs.update(pairwise([u, *range(used, used + inner), v]))
        ends.append((u, v))
        used += inner
    return Graph.from_arcs(n, arcs)


def long_chain(n: int, rng: Random) -> Graph:
    """A long path. Most of its vertices also have an arc that goes two to four steps back, and some one that skips."""
    arcs = set(pairwise(range(n)))
    for v in range(n):
        if (u := v - rng.randint(2, 4)) >= 0 and rng.random() < 0.9:
            arcs.add((v, u) if rng.random() < 0.75 else (u, v))
    return Graph.from_arcs(n, arcs)


def torus(n: int, _: Random) -> Graph:
    """A grid that wraps round, as square as n allows, with arcs to the right and down. n is not a prime."""
    if (width := torus_width(n)) < 2:
        raise InputError(f"torus needs an n that is a product of two numbers above 1, not {n}")
    right = ((v, v - v % width + (v + 1) % width) for v in range(n))
    return Graph.from_arcs(n, [*right, *((v, (v + width) % n) for v in range(n))], digraph=True)


def torus_width(n: int) -> int:
    return max((width for width in range(1, isqrt(n) + 1) if n % width == 0), default=0)


def de_bruijn(n: int, _: Random) -> Graph:
    """v has arcs to 2v and 2v + 1, modulo n. Where n is a power of 2, this is the de Bruijn graph."""
    return Graph.from_arcs(n, ((v, (2 * v + bit) % n) for v in range(n) for bit in (0, 1)), digraph=True)
