"""Windows on a packing: some of its cycles, set free among the unused arcs around them.

No other cycle of the packing touches a window's arcs. So if a window holds more cycles than were freed, the packing
was not a largest one. A window grows as an augmenting path would: from an upset that no cycle uses, to the cycles that
stand in the way of triangles through it, and on to those in the way of triangles through their arcs.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from tourpack_ilp.graph import Arc, Cycle, Graph, cycle_arcs, members

_MOST_FREEABLE = 20_000  # cycles: a larger packing is sampled
_SHORTENED_FROM = 60  # vertices: a window this large has its bare paths shortened
_DETOURS = 2  # vertices added for each freed arc, which close triangles of unused arcs with it


@dataclass(frozen=True)
class Window:
    """`graph` has the input's labels, and `freed` are the packing's cycles in its numbering.

    In a large window, an arc may stand for a path of the input.
    """

    graph: Graph
    freed: list[Cycle]


class Windows:
    """For a packing of `triangles`, no path is shortened, since that could make one."""

    def __init__(
        self, graph: Graph, cycles: Sequence[Cycle], order: Sequence[int], seed: int | str, triangles: bool = False
    ) -> None:
        self._may_shorten = not triangles
        self._graph, self._rng = graph, random.Random(seed)
        self._unused = graph.without((cycle[i - 1], v) for cycle in cycles for i, v in enumerate(cycle))
        self._missed = some_cycle(self._unused)
        self._freeable = self._rng.sample(cycles, min(len(cycles), _MOST_FREEABLE))
        self._owner = {arc: cycle for cycle in self._freeable for arc in cycle_arcs(cycle)}
        self._starts = self._unused.back_arcs(order)
        self._rng.shuffle(self._starts)

    def open(self, size: int) -> Window:
        """Another window, which frees up to `size` cycles. The first holds a cycle of unused arcs, if there is one."""
        growth = _Growth(self._graph, self._unused, self._owner, self._rng)
        if self._missed:
            growth.vertices.update(self._missed)
            self._missed = None
        if self._starts:
            growth.look_around(self._starts.pop())
        while len(growth.freed) < min(size, len(self._freeable)):
            growth.free(growth.most_in_the_way() or self._rng.choice(self._freeable))
        return growth.window(self._may_shorten)


class _Growth:
    def __init__(self, graph: Graph, unused: Graph, owner: dict[Arc, Cycle], rng: random.Random) -> None:
        self._graph, self._unused, self._owner, self._rng = graph, unused, owner, rng
        self.freed: set[Cycle] = set()
        self.vertices: set[int] = set()
        self._blocked: list[tuple[Cycle, ...]] = []  # for each triangle met, the cycles in its way

    def look_around(self, arc: Arc) -> None:
        u, v = arc
        self.vertices.update(arc)
        self.vertices.update(islice(members(self._unused.out[v] & self._unused.into[u]), _DETOURS))
        for w in members(self._graph.out[v] & self._graph.into[u]):
            self._blocked.append(tuple(self._owner[side] for side in ((v, w), (w, u)) if side in self._owner))

    def most_in_the_way(self) -> Cycle | None:
        """A cycle that alone blocks a triangle counts for much more than one of two."""
        votes: Counter[Cycle] = Counter()
        for blockers in self._blocked:
            left = {cycle for cycle in blockers if cycle not in self.freed}
            for cycle in left:
                votes[cycle] += 10 if len(left) == 1 else 1
        return max(sorted(votes), key=lambda cycle: votes[cycle] * self._rng.uniform(1, 2), default=None)

    def free(self, cycle: Cycle) -> None:
        self.freed.add(cycle)
        for arc in cycle_arcs(cycle):
            self.look_around(arc)

    def window(self, may_shorten: bool) -> Window:
        inside = sum(1 << v for v in self.vertices)
        arcs = {(u, v) for u in self.vertices for v in members(self._unused.out[u] & inside)}
        arcs.update(arc for cycle in self.freed for arc in cycle_arcs(cycle))
        skipped = _skip_bare_vertices(arcs) if may_shorten and len(self.vertices) >= _SHORTENED_FROM else set()
        vertices = sorted(self.vertices - skipped)
        place = {v: i for i, v in enumerate(vertices)}
        freed = [tuple(place[v] for v in cycle if v in place) for cycle in sorted(self.freed)]
        numbered = ((place[u], place[v]) for u, v in arcs)
        return Window(Graph.from_arcs(len(vertices), numbered, self._graph.named(vertices), self._graph.name), freed)


def _skip_bare_vertices(arcs: set[Arc]) -> set[int]:
    """Put u → w in place of u → v → w wherever v has no other arc and none joins u and w. That keeps ν."""
    heads, tails = defaultdict[int, set[int]](set), defaultdict[int, set[int]](set)
    for u, v in arcs:
        heads[u].add(v)
        tails[v].add(u)
    skipped = set()
    for v in sorted(heads):
        if len(heads[v]) == len(tails[v]) == 1:
            [u], [w] = tails[v], heads[v]
            if (u, w) not in arcs and (w, u) not in arcs:
                arcs ^= {(u, v), (v, w), (u, w)}
                heads[u] ^= {v, w}
                tails[w] ^= {v, u}
                skipped.add(v)
    return skipped


def some_cycle(graph: Graph) -> Cycle | None:
    """Within a strong component a walk cannot end, so it meets itself."""
    component = max(graph.strong_components(), key=len, default=[])
    if len(component) < 2:
        return None
    inside = sum(1 << v for v in component)
    path, v = dict[int, int](), component[0]
    while v not in path:
        path[v] = len(path)
        v = next(members(graph.out[v] & inside))
    return tuple(path)[path[v] :]
