"""The two witnesses of the paper's min-max theorems, and the precondition that they share."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral

from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Cycle, Graph

Packing = tuple[Cycle, ...]


@dataclass(frozen=True)
class FeedbackArcSet:
    """The arcs of `subgraph`. Every other arc goes forward in `order`. `packing` is the one it was built from."""

    subgraph: Graph
    order: tuple[int, ...]
    packing: Packing = ()

    @property
    def size(self) -> int:
        return self.subgraph.m


def require_instance(graph: Graph, k: int = 0) -> None:
    """Refuse what is not an instance (T, k) of the paper's problem."""
    if not isinstance(k, Integral):
        raise InputError(f"k must be a whole number, not {k!r}")
    if k < 0:
        raise InputError(f"k must be zero or more, not {k}")
    if graph.short_cycles:
        raise InputError("has loops or 2-cycles, and the paper's algorithms hold in tournaments alone", graph.name)
    if not graph.is_tournament:
        pairs = graph.n * (graph.n - 1) // 2
        raise InputError(
            f"not a tournament: no arc joins {pairs - graph.m} of its {pairs} pairs, and the paper's algorithms "
            "hold in tournaments alone.\nUse --ties order to give each such pair to the side listed first.",
            graph.name,
        )


def subgraph_of(graph: Graph, cycles: Iterable[Cycle]) -> Graph:
    """A(C): the arcs of these cycles, on the vertices of the graph."""
    out = [0] * graph.n
    for cycle in cycles:
        u = cycle[-1]
        for v in cycle:
            out[u] |= 1 << v
            u = v
    return Graph(tuple(out), graph.labels, graph.name)


def minus(graph: Graph, other: Graph) -> Graph:
    return Graph(tuple(a & ~b for a, b in zip(graph.out, other.out, strict=True)), graph.labels, graph.name)


def union(graph: Graph, other: Graph) -> Graph:
    return Graph(tuple(a | b for a, b in zip(graph.out, other.out, strict=True)), graph.labels, graph.name)
