"""ν and ν₃ of a sparse tournament, in polynomial time. It has a ranking whose upsets share no vertex.

The result is from Bessy, Bougeret, Krithika, Sahu, Saurabh, Thiebaut and Zehavi, Algorithmica 83 (2021).

An upset forms a triangle with any vertex between its ends. If that vertex is an end of the upset f, we say that it
*chooses* f. The other two arcs then join the ends of these two upsets, so two such triangles share an arc only where
their upsets choose each other. The task is to let as many upsets as possible choose, and no two each other.
"""

from collections.abc import Sequence
from itertools import accumulate
from operator import or_

from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph, members, transposed
from tourpack_ilp.paper.sparse_ranking import sparse_ranking
from tourpack_ilp.paper.witness import require_instance
from tourpack_ilp.results import Outcome
from tourpack_ilp.words import counted

Span = tuple[int, int]  # the places of an upset's two ends, the earlier first


def sparse_packing(tournament: Graph) -> Outcome:
    """A largest packing of cycles, all of them triangles. So ν = ν₃: the upsets, less one for each closed chain.

    >>> sparse_packing(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)])).cycles
    ((0, 1, 2),)
    """
    require_instance(tournament)
    if (order := sparse_ranking(tournament)) is None:
        raise InputError(
            "not a sparse tournament: in every ranking some vertex is on two upsets, and the method sparse needs a "
            "ranking in which none is.\nThe default method takes any graph: leave out --method.",
            tournament.name,
        )
    spans = upset_spans(tournament, order)
    thirds = third_places(spans, tournament.n)
    triangles = tuple((order[spans[e][0]], order[third], order[spans[e][1]]) for e, third in sorted(thirds.items()))
    detail = f"a ranking has {counted(len(spans), 'upset')}, no two with a vertex in common"
    if chains := len(spans) - len(triangles):
        detail += f", and {counted(chains, 'closed chain')} of them must {'each ' * (chains > 1)}leave one unused"
    return Outcome(triangles, len(triangles), "search", detail)


def upset_spans(tournament: Graph, order: list[int]) -> list[Span]:
    """Swap the ends of each upset between neighbours in `order`, which removes it and moves no other. List the rest."""
    for i in range(len(order) - 1):
        if tournament.has_arc(order[i + 1], order[i]):
            order[i], order[i + 1] = order[i + 1], order[i]
    place = {v: i for i, v in enumerate(order)}
    return sorted((place[head], place[tail]) for tail, head in tournament.back_arcs(order))


def third_places(spans: Sequence[Span], n: int) -> dict[int, int]:
    """For as many upsets as can have a triangle, the place of its third vertex."""
    unused = (1 << n) - 1 - sum(1 << a | 1 << b for a, b in spans)
    thirds = {}
    for e, (a, b) in enumerate(spans):
        if between := unused & (1 << b) - (2 << a):  # a vertex on no upset makes a triangle that conflicts with none
            thirds[e] = next(members(between))
    for e, f in choices(_ends_within(spans, n), list(thirds)).items():
        a, b = spans[e]
        thirds[e] = next(end for end in spans[f] if a < end < b)
    return thirds


def _ends_within(spans: Sequence[Span], n: int) -> list[int]:
    """For each upset, the set of those that have an end strictly between its own."""
    opening, closing = [0] * n, [0] * n
    for e, (a, b) in enumerate(spans):
        opening[a] = closing[b] = 1 << e
    opened, closed = list(accumulate(opening, or_)), list(accumulate(closing, or_))
    return [(opened[b - 1] ^ opened[a]) | (closed[b - 1] ^ closed[a]) for a, b in spans]


def choices(may_choose: Sequence[int], free: list[int]) -> dict[int, int]:
    """A choice for each upset that is not `free`, but for one in each closed chain. No two choose each other.

    An upset is settled if it is free, if it can choose one that cannot choose it, or if it lies in a ring of three.
    So is any that can choose a settled one. Those that are left do not nest, and no three overlap. They form *closed
    chains*: runs of the ranking in which each upset crosses only the one before and the one after it.

    A chain of t upsets holds only t−1 cycles, of any length. With t, each cycle would have one upset. The first must
    then pass the early end of the second, which leaves the second only the early end of the third, and so on, until
    the last has no way through. A cycle that leaves its chain uses an upset of no chain, and is counted there.
    """
    chosen_by = transposed(may_choose)
    choice: dict[int, int] = {}
    waiting = (1 << len(may_choose)) - 1

    def settle(upsets: list[int]) -> None:
        nonlocal waiting
        waiting &= ~sum(1 << e for e in upsets)
        for f in upsets:
            for e in members(chosen_by[f] & waiting):
                choice[e] = f
                upsets.append(e)
            waiting &= ~chosen_by[f]

    settle(list(free))
    for e, options in enumerate(may_choose):
        if waiting >> e & 1 and (one_way := options & ~chosen_by[e]):
            choice[e] = next(members(one_way))
            settle([e])
    for e in range(len(may_choose)):
        if waiting >> e & 1 and (ring := _ring(e, may_choose)):
            choice.update(zip(ring, [*ring[1:], e], strict=True))
            settle(ring)
    while waiting:
        settle([next(members(waiting))])  # this one goes without
    return choice


def _ring(e: int, may_choose: Sequence[int]) -> list[int] | None:
    """This upset and two more that all cross each other."""
    rings = ([e, f, g] for f in members(may_choose[e]) for g in members(may_choose[e] & may_choose[f]))
    return next(rings, None)
