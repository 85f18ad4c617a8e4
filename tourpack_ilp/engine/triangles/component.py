"""One strong component as the search for triangles sees it, and what is known of it so far.

Unlike a packing of cycles, a packing of triangles may do better by breaking up a 2-cycle. So only loops are set aside.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from tourpack_ilp.engine import tuning
from tourpack_ilp.graph import Cycle, Graph, members
from tourpack_ilp.results import Json


@dataclass
class Component:
    """`out` and `into` are the whole graph's bit sets, cut down to the component. `proof` shows that ν₃ ≤ `upper`.

    With no proof, `upper` is the number of back arcs of `order`.
    """

    order: list[int]
    out: dict[int, int]
    into: dict[int, int]
    packing: list[Cycle] = field(default_factory=list)
    proof: Json | None = None
    upper: int = 0

    @property
    def gap(self) -> int:
        return self.upper - len(self.packing)

    @property
    def m(self) -> int:
        return sum(map(int.bit_count, self.out.values()))

    def few_triangles(self) -> list[Cycle] | None:
        """All its triangles, if they are few enough for plain Python."""
        if self.m > tuning.TINY_ARCS:
            return None
        listed = list(islice(self._triangles(), tuning.TINY_TRIANGLES + 1))
        return listed if len(listed) <= tuning.TINY_TRIANGLES else None

    def _triangles(self) -> Iterator[Cycle]:
        """Each once, from its lowest vertex."""
        out, into = self.out, self.into
        for u, heads in out.items():
            if tails := into[u] >> u << u:
                for v in members(heads >> u << u):
                    for w in members(out[v] & tails):
                        yield u, v, w

    def offer_packing(self, packing: list[Cycle]) -> None:
        if len(packing) > len(self.packing):
            self.packing = packing

    def offer_proof(self, proof: Json, bound: int) -> None:
        if bound < self.upper:
            self.proof, self.upper = proof, bound


def components(graph: Graph) -> list[Component]:
    """In an order in which no arc leads to an earlier one, each with the bound of its degrees."""
    out, into = list(graph.out), list(graph.into)
    for u, v in (cycle for cycle in graph.short_cycles if len(cycle) == 2):
        for rows in (out, into):
            rows[u] |= 1 << v
            rows[v] |= 1 << u
    strong = _strong_components(out) if graph.short_cycles else graph.strong_components()
    return [_component(vertices, out, into) for vertices in strong]


def _strong_components(out: Sequence[int]) -> list[list[int]]:
    """An entrance and an exit in the place of each vertex make an oriented graph with the same paths."""
    n = len(out)
    doubled = Graph((*(1 << n + v for v in range(n)), *out))
    return [entrances for part in doubled.strong_components() if (entrances := [v for v in part if v < n])]


def _component(vertices: list[int], out: Sequence[int], into: Sequence[int]) -> Component:
    inside = sum(1 << v for v in vertices)
    component = Component(vertices, {v: out[v] & inside for v in vertices}, {v: into[v] & inside for v in vertices})
    if len(vertices) > 1:
        passes = sum(min(component.out[v].bit_count(), component.into[v].bit_count()) for v in vertices)
        component.proof, component.upper = {"rule": "degrees"}, passes // 3
    return component
