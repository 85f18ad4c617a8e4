"""Lemma 7: find k cycles whose arcs all differ in colour, by a recurrence over the 2^ℓ sets of colours.

Cycles with no colour in common have no arc in common, so only the set of colours of a cycle matters.
"""

from collections.abc import Iterator
from functools import reduce
from operator import or_

from tourpack_ilp.graph import Cycle, Graph, members
from tourpack_ilp.paper.budget import TABLE_BYTES, Budget, Exhausted
from tourpack_ilp.paper.colourings import Colouring
from tourpack_ilp.paper.witness import Packing


class ColourfulCycles:
    """Looks for k colourful cycles under one colouring after another. `best` is the largest packing met."""

    def __init__(self, tournament: Graph, k: int, colours: int, budget: Budget) -> None:
        self._n = tournament.n
        self._k = k
        self._budget = budget
        self._entries = TABLE_BYTES // (300 + colours // 4 + 8 * k)  # that a table may hold
        self._heads = [list(members(row)) for row in tournament.out]  # arcs are numbered in this order
        self.best: Packing = ()

    def found_under(self, colouring: Colouring) -> bool:
        """Short cycles are tried first. By Lemma 1, none longer than 2k+1 is needed."""
        self._budget.spend(1 + len(colouring) // 2)
        colours = iter(colouring)
        arcs = [list(zip(heads, colours, strict=False)) for heads in self._heads]
        longest = min(2 * self._k + 1, self._n)
        lengths = sorted({3, min(4, longest), longest}) if self._n > 6 else [longest]
        return any(self._pack(self._cycles(arcs, length)) for length in lengths)

    def _cycles(self, arcs: list[list[tuple[int, int]]], longest: int) -> dict[int, Cycle]:
        """A colourful cycle for each minimal set of colours that has one of this length or less, and for some others.

        Paths from a cycle's least vertex grow an arc at a time, and one is kept for each end and set of colours. If
        the one kept meets itself where another would not, fewer of those colours already make a cycle.
        """
        cycles: dict[int, Cycle] = {}
        for start in range(self._n - 2):
            paths: dict[tuple[int, int], Cycle] = {(start, 0): (start,)}
            for length in range(1, longest + 1):
                longer: dict[tuple[int, int], Cycle] = {}
                for (u, used), path in paths.items():
                    for v, colour in arcs[u]:
                        if v < start or used >> colour & 1:
                            continue
                        if v == start:
                            cycles.setdefault(used | 1 << colour, path)
                        elif length < longest and v not in path:
                            longer.setdefault((v, used | 1 << colour), (*path, v))
                    self._budget.spend(1 + len(arcs[u]) // 2)
                    if len(cycles) + len(paths) + len(longer) > self._entries:
                        raise Exhausted("the memory limit")
                paths = longer
        return cycles

    def _pack(self, cycles: dict[int, Cycle]) -> bool:
        """Whether k of these sets of colours are disjoint."""
        chosen: list[int] = []
        too_many: dict[int, int] = {}  # a set of colours → a number of cycles that it is known not to hold
        levels = [self._choices(sorted(cycles, key=int.bit_count), self._k, too_many)]
        while levels and len(self.best) < self._k:
            del chosen[len(levels) - 1 :]
            if (choice := next(levels[-1], None)) is None:
                levels.pop()
                continue
            chosen.append(choice[0])
            if len(chosen) > len(self.best):
                self.best = tuple(cycles[colours] for colours in chosen)
            levels.append(self._choices(choice[1], self._k - len(chosen), too_many))
        return len(self.best) == self._k

    def _choices(self, sets: list[int], wanted: int, too_many: dict[int, int]) -> Iterator[tuple[int, list[int]]]:
        """The recurrence: S holds j cycles if, for a colour c in S, S − c does, or S − C holds j−1 for a cycle C ∋ c.

        `sets` are the cycles within S, shortest first. Yields each C to try, with the cycles within S − C.
        """
        tried: list[int] = []
        while len(sets) >= wanted:
            self._budget.spend(2 + len(sets) // 4)
            s = reduce(or_, sets)
            if s.bit_count() < wanted * sets[0].bit_count() or too_many.get(s, wanted + 1) <= wanted:
                break
            if len(tried) * self._k < self._entries:
                tried.append(s)
            c = sets[0] & -sets[0]
            with_c = [colours for colours in sets if colours & c]
            sets = [colours for colours in sets if not colours & c]
            for colours in with_c:
                self._budget.spend(2 + len(sets) // 8)
                yield colours, [other for other in sets if not other & colours]
        if len(too_many) > self._entries:
            too_many.clear()
        too_many.update(dict.fromkeys(tried, wanted))
