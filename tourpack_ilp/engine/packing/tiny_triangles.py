"""ν₃ of a few dozen triangles in plain Python, so that a first try waits for no compiler and a census for no LP.

A *cover* is a set of arcs that meets every triangle. With a weight of 1 on each, it bounds ν₃. Where that bound is too
high, the search splits on an arc of the cover. A set of triangles is an int with a bit for each.
"""

from contextlib import suppress
from functools import partial

import numpy as np

from tourpack_ilp.engine.shared.budget import NOTHING
from tourpack_ilp.engine.shared.job import Found, Job, Slices
from tourpack_ilp.engine.shared.network import Lists
from tourpack_ilp.engine.shared.part import Bound
from tourpack_ilp.graph import Arc, Cycle, members
from tourpack_ilp.results import Json

MOST_TRIANGLES = 70  # up to here the search takes milliseconds. A random n = 14 has 100, and can take seconds
MOST_CASES = 1_000  # enough for each of 300 random tournaments with n = 12


class _TooLong(Exception):
    """The search has used up its cases."""


def settle(job: Job) -> Slices:
    """The search speaks of the whole graph's vertices, as its proof must."""
    adjacent, names = job.part.adjacent, job.part.names
    assert adjacent is not None
    listed = np.argwhere(np.triu(adjacent)[:, :, None] & adjacent & np.triu(adjacent.T)[:, None, :])
    if len(listed) > MOST_TRIANGLES:
        return
    search, everything = _Search(list(map(tuple, names[listed].tolist())), MOST_CASES), (1 << len(listed)) - 1
    found: list[int] | Json = search.greedy_packing(everything)
    with suppress(_TooLong):
        while isinstance(found, list):
            yield Found(0, size := len(found), partial(Lists.of, listed[found].tolist()))
            if size == job.side.upper:
                return
            found = search.packing_or_proof(everything, size + 1)
        yield Found(0, proof=Bound(size, NOTHING, {"proof": found}.copy))


class _Search:
    def __init__(self, triangles: list[Cycle], most_cases: int) -> None:
        through: dict[Arc, int] = {}
        for t, (u, v, w) in enumerate(triangles):
            for arc in ((u, v), (v, w), (w, u)):
                through[arc] = through.get(arc, 0) | 1 << t
        self._triangles, self._cases_left = triangles, most_cases
        self._meets = [through[u, v] | through[v, w] | through[w, u] for u, v, w in triangles]
        self._arc_of = {its_triangles: arc for arc, its_triangles in through.items()}  # one arc of those that are alike

    def greedy_packing(self, left: int) -> list[int]:
        """Each time, the triangle that meets the fewest others."""
        packing, meets = [], self._meets
        while left:
            packing.append(min(members(left), key=lambda t: (meets[t] & left).bit_count()))
            left &= ~meets[packing[-1]]
        return packing

    def packing_or_proof(self, left: int, goal: int) -> list[int] | Json:
        """`goal` arc-disjoint triangles among those left, or a proof that there are fewer."""
        if goal == 0:
            return []
        self._cases_left -= 1
        if self._cases_left < 0:
            raise _TooLong
        cover = self._cover(left)
        proof: Json = {"rule": "weights", "lightest": 1, "weights": [[*self._arc_of[row], 1] for row in cover]}
        if (spare := len(cover) - goal) < 0:
            return proof
        split = min(cover, key=lambda row: (row & left).bit_count())
        u, v = self._arc_of[split]
        proof |= {"rule": "split", "arc": [u, v], "without": None, "then": []}
        for t in members(split & left):
            if sum(row >> t & 1 for row in cover) - 1 <= spare:
                found = self.packing_or_proof(left & ~self._meets[t], goal - 1)
                if isinstance(found, list):
                    return [t, *found]
                proof["then"].append([sum(self._triangles[t]) - u - v, found])
        if spare:
            found = self.packing_or_proof(left & ~split, goal)
            if isinstance(found, list):
                return found
            proof["without"] = found
        return proof

    def _cover(self, left: int) -> list[int]:
        """Each arc as the set of its triangles. Each time, it takes the arc that meets the most of those left."""
        cover, rows = [], list(self._arc_of)
        while left:
            counts = [(row & left).bit_count() for row in rows]
            cover.append(rows[counts.index(max(counts))])
            left &= ~cover[-1]
        return cover
