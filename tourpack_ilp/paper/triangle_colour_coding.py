"""Colour coding for triangles: k of them have 3k arcs, so ℓ = 3k colours are enough.

The result is from Bessy, Bougeret, Krithika, Sahu, Saurabh, Thiebaut and Zehavi, Algorithmica 83 (2021).
"""

import random

from tourpack_ilp.graph import Arc, Cycle, Graph, cycle_arcs, members
from tourpack_ilp.paper.budget import Budget, Exhausted
from tourpack_ilp.paper.colour_coding import by_colourings, missed
from tourpack_ilp.paper.colourful import ColourfulCycles
from tourpack_ilp.paper.colourings import Colouring
from tourpack_ilp.paper.reduction import renumbered
from tourpack_ilp.paper.triangles import disjoint_triangles
from tourpack_ilp.paper.witness import Packing, require_instance
from tourpack_ilp.results import Outcome
from tourpack_ilp.words import counted

_MOST_TRIANGLES = 300_000  # the search keeps a few objects for each
_GREEDY_ARCS = 30_000  # in all the tries of `best_of_greedy`: about a tenth of a second


def search(tournament: Graph, k: int, budget: Budget, seed: int = 0) -> Outcome:
    """Decide whether ν₃ ≥ k. Only arcs that lie on a triangle are coloured, which keeps the perfect family small.

    >>> search(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)]), 1, Budget()).cycles
    ((0, 1, 2),)
    """
    require_instance(tournament, k)
    if k == 0:
        return Outcome((), tournament.m // 3, "search", "no triangle is asked for")
    try:
        finder = ColourfulTriangles(tournament, k, budget)
    except Exhausted as limit:
        return Outcome((), tournament.m // 3, None, f"{limit} came before any colouring; {missed(3 * k, 0)}")
    if 3 * k > finder.arcs:
        detail = f"the {counted(finder.arcs, 'arc')} on triangles cannot show the {3 * k} colours of k = {k} triangles"
        return Outcome((), finder.arcs // 3, "search", detail)
    return by_colourings(finder, k, finder.arcs, 3 * k, seed, "triangle")


class ColourfulTriangles(ColourfulCycles):
    """The same recurrence over sets of colours, on triangles alone. `arcs` counts the arcs that they use."""

    def __init__(self, tournament: Graph, k: int, budget: Budget) -> None:
        numbers: dict[Arc, int] = {}
        self._triangles: list[tuple[Cycle, list[int]]] = []  # each with the numbers of its arcs
        for u, v in tournament.arcs():
            budget.poll()
            for w in members(tournament.out[v] & tournament.into[u] & -1 << u if u < v else 0):
                self._triangles.append(
                    ((u, v, w), [numbers.setdefault(a, len(numbers)) for a in cycle_arcs((u, v, w))])
                )
            if len(self._triangles) > _MOST_TRIANGLES:
                raise Exhausted("the memory limit")
        self.arcs = len(numbers)
        super().__init__(tournament, k, min(3 * k, self.arcs), budget)

    def found_under(self, colouring: Colouring) -> bool:
        self._budget.spend(1 + len(colouring) // 2 + len(self._triangles))
        colourful: dict[int, Cycle] = {}
        for triangle, (a, b, c) in self._triangles:
            colours = 1 << colouring[a] | 1 << colouring[b] | 1 << colouring[c]
            if colours.bit_count() == 3:
                colourful[colours] = triangle
        return self._pack(colourful)


def best_of_greedy(tournament: Graph, enough: int, budget: Budget, seed: int) -> Packing:
    """The largest of some greedy packings, each under another numbering. It stops at `enough` triangles."""
    rng, best = random.Random(seed), tuple(disjoint_triangles(tournament, budget))
    for _ in range(min(tournament.m**2 // 4, _GREEDY_ARCS // max(tournament.m, 1))):
        if len(best) >= enough:
            break
        numbering = rng.sample(range(tournament.n), tournament.n)
        best = max(best, renumbered(disjoint_triangles(tournament.induced(numbering), budget), numbering), key=len)
    return best
