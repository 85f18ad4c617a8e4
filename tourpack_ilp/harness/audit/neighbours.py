"""Graphs and packings made from an instance so that a check has something to find.

An optimal packing is mostly triangles, and a typical instance is far from every bound of the paper. A method that
does nothing would pass there. A neighbour is built so that the work is needed, and so that the answer is known.
"""

import random
from collections.abc import Sequence
from itertools import combinations

from tourpack_ilp.graph import Arc, Cycle, Graph, cycle_arcs, members


def lengthened(graph: Graph, cycles: Sequence[Cycle], longest: int, rng: random.Random) -> list[Cycle]:
    """As many cycles, made long by detours u → w → v over unused arcs, up to `longest` arcs each."""
    used = {arc for cycle in cycles for arc in cycle_arcs(cycle)}
    packing = []
    for cycle in cycles:
        while len(cycle) < longest and (detour := _detour(graph, cycle, used, rng)):
            i, w = detour
            used ^= {(cycle[i - 1], cycle[i]), (cycle[i - 1], w), (w, cycle[i])}
            cycle = (*cycle[:i], w, *cycle[i:])
        packing.append(cycle)
    return packing


def _detour(graph: Graph, cycle: Cycle, used: set[Arc], rng: random.Random) -> tuple[int, int] | None:
    """A place on the cycle, and a vertex that can go before it."""
    on_cycle = sum(1 << v for v in cycle)
    for i in rng.sample(range(len(cycle)), len(cycle)):
        u, v = cycle[i - 1], cycle[i]
        for w in members(graph.out[u] & graph.into[v] & ~on_cycle):
            if (u, w) not in used and (w, v) not in used:
                return i, w
    return None


def thinned(
    order: Sequence[int], cycles: Sequence[Cycle], most: int, others: int, rng: random.Random
) -> tuple[Graph, list[Cycle]]:
    """A tournament with few upsets for its size, and a largest packing of it.

    It keeps up to `most` cycles that have one upset each in the ranking, and up to `others` more vertices. Every other
    pair follows the ranking, so ν is the number of cycles kept.
    """
    place = {v: i for i, v in enumerate(order)}
    ranked = (tuple(place[v] for v in cycle) for cycle in rng.sample(cycles, min(len(cycles), 4 * most)))
    single = [cycle for cycle in ranked if sum(u > v for u, v in cycle_arcs(cycle)) == 1]
    kept = sorted(single, key=lambda cycle: min(cycle) - max(cycle))[:most]  # the widest pass the most vertices
    places = sorted({*rng.sample(range(len(order)), min(len(order), others))}.union(*kept))
    n = len(places)
    number = dict(zip(places, rng.sample(range(n), n), strict=True))
    upsets = {(u, v) for cycle in kept for u, v in cycle_arcs(cycle) if u > v}
    arcs = ((v, u) if (v, u) in upsets else (u, v) for u, v in combinations(places, 2))
    tournament = Graph.from_arcs(n, ((number[u], number[v]) for u, v in arcs))
    return tournament, [tuple(number[v] for v in cycle) for cycle in kept]


def without_triangles(tournament: Graph, size: int, rng: random.Random) -> Graph:
    """A graph without triangles on some of the vertices, which lacks so few pairs that Lemma 3 has little to spare.

    The pairs come in random order. One is left out at once. Each other keeps its arc, or has it reversed if that arc
    would close a triangle, or is left out if both would.
    """
    vertices = rng.sample(range(tournament.n), min(size, tournament.n))
    pairs = list(combinations(range(len(vertices)), 2))
    rng.shuffle(pairs)
    out, into = [0] * len(vertices), [0] * len(vertices)
    for a, b in pairs[1:]:
        for u, v in ((a, b), (b, a)) if tournament.has_arc(vertices[a], vertices[b]) else ((b, a), (a, b)):
            if not out[v] & into[u]:
                out[u] |= 1 << v
                into[v] |= 1 << u
                break
    return Graph(tuple(out))


def stretched(graph: Graph, cycles: Sequence[Cycle], rng: random.Random) -> tuple[Graph, list[Cycle]]:
    """The graph with a new vertex in the middle of some packed arcs, beside a separate ring, and the packing in it.

    That makes cycles long and the strong components several, and adds exactly one to ν.
    """
    arcs, n, packing = set(graph.arcs()), graph.n, []
    for cycle in cycles:
        longer = []
        for u, v in cycle_arcs(cycle):
            longer.append(u)
            if rng.random() < 2 / 3:
                arcs ^= {(u, v), (u, n), (n, v)}
                longer.append(n)
                n += 1
        packing.append(tuple(longer))
    ring = tuple(range(n, n + rng.randint(3, 9)))
    return Graph.from_arcs(n + len(ring), [*arcs, *cycle_arcs(ring)]), [*packing, ring]


def around(graph: Graph, cycles: Sequence[Cycle]) -> tuple[Graph, list[Cycle]]:
    """The subgraph on the vertices of these cycles, and the cycles in its numbering."""
    inside = sum({1 << v for cycle in cycles for v in cycle})
    number = {v: i for i, v in enumerate(members(inside))}
    arcs = ((number[u], number[v]) for u in number for v in members(graph.out[u] & inside))
    return Graph.from_arcs(len(number), arcs), [tuple(number[v] for v in cycle) for cycle in cycles]


def with_a_winner(tournament: Graph) -> Graph:
    """One more vertex, which beats all others. It is on no cycle, so ν stays."""
    return Graph((*tournament.out, (1 << tournament.n) - 1))


def doubled(tournament: Graph) -> Graph:
    """Two copies, of which the first beats the second. So ν doubles."""
    n = tournament.n
    second = (1 << n) - 1 << n
    return Graph((*(row | second for row in tournament.out), *(row << n for row in tournament.out)))
