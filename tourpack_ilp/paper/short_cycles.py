"""Lemma 1: a tournament with k arc-disjoint cycles has k such cycles of length at most 2k+1 each."""

from collections.abc import Sequence

from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Cycle, Graph, cycle_arcs, members
from tourpack_ilp.paper.witness import Packing, minus, require_instance, subgraph_of


def shorten(tournament: Graph, cycles: Sequence[Cycle]) -> Packing:
    """As many cycles, none with an unused chord.

    The ℓ(ℓ−3)/2 chords of a longest one then lie on the k−1 others, which have at most ℓ(k−1) arcs, so ℓ ≤ 2k+1.

    >>> square = Graph.from_arcs(4, [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3)])
    >>> shorten(square, [(0, 1, 2, 3)])
    ((2, 3, 0),)
    """
    require_instance(tournament)
    if not tournament.is_packing(cycles):
        raise InputError("these are not arc-disjoint cycles of the tournament", tournament.name)
    packing = list(cycles)
    shorten_in_place(packing, list(minus(tournament, subgraph_of(tournament, cycles)).out))
    return tuple(packing)


def shorten_in_place(packing: list[Cycle], unused: list[int]) -> bool:
    """Take unused chords until none is left, and say whether there was one. `unused[u]` holds u's unused arcs."""
    shortened = False
    while True:
        changed = False
        for i, cycle in enumerate(packing):
            while len(cycle) > 3 and (shorter := _along_a_chord(cycle, unused)):
                for u, v in cycle_arcs(cycle) + cycle_arcs(shorter):
                    unused[u] ^= 1 << v
                packing[i] = cycle = shorter
                changed = shortened = True
        if not changed:
            return shortened


def _along_a_chord(cycle: Cycle, unused: list[int]) -> Cycle | None:
    """The cycle that an unused chord u → v closes with the part of this one from v to u."""
    on_cycle = sum(1 << v for v in cycle)
    for i, u in enumerate(cycle):
        for v in members(unused[u] & on_cycle):
            ending_at_u = cycle[i + 1 :] + cycle[: i + 1]
            return ending_at_u[ending_at_u.index(v) :]
    return None
