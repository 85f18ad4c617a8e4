"""The paper's kernels, in the input's labels."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.paper.linear_kernel import linear_kernel
from tourpack_ilp.paper.quadratic_kernel import quadratic_kernel
from tourpack_ilp.paper.witness import require_instance
from tourpack_ilp.results import Json, Labelled, Record


@dataclass(frozen=True)
class Kernel(Record):
    """The input has `k` arc-disjoint cycles exactly when `kernel` has `kernel_k`.

    `set_aside` holds the cycles of the input by which k has dropped, and `trace` a line for each step. Where the
    steps give the `answer`, the kernel has no vertices, and `kernel_k` is 0 for yes.
    """

    k: int
    kind: str
    answer: Literal["yes", "no"] | None
    kernel: Graph
    kernel_k: int
    set_aside: tuple[Labelled, ...] = field(repr=False)
    trace: tuple[str, ...] = field(repr=False)

    def lift(self, cycles: Iterable[Sequence[object]]) -> tuple[Labelled, ...]:
        """Turn a packing of the kernel into one of the input, by adding the cycles set aside."""
        named = tuple(tuple(map(str, cycle)) for cycle in cycles)
        number = {label: v for v, label in enumerate(self.kernel.labels)}
        if not self.kernel.is_packing([number.get(label, -1) for label in cycle] for cycle in named):
            raise InputError("these are not arc-disjoint cycles of the kernel, in its labels", self.name)
        return self.set_aside + named

    def to_json(self) -> Json:
        kernel = self.kernel
        return super().to_json() | {
            "k": self.k,
            "kind": self.kind,
            "answer": self.answer,
            "kernel": {"n": kernel.n, "k": self.kernel_k, "digraph6": kernel.digraph6(), "labels": list(kernel.labels)},
            "set_aside": [list(cycle) for cycle in self.set_aside],
            "trace": list(self.trace),
        }


def kernel(graph: Any, k: int, kind: str = "linear") -> Kernel:
    """Reduce "has this tournament k arc-disjoint cycles?" to an instance whose size depends on k alone.

    A "linear" kernel has at most 12(k−1) vertices (Theorem 13) and a "quadratic" one at most 24(k²−1) (Theorem 10).
    The tournament may be a `Graph`, a `networkx.DiGraph` or a numpy matrix.

    >>> kernel(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)]), 1).answer
    'yes'
    """
    if kind not in ("linear", "quadratic"):
        raise InputError(f"a kernel is linear or quadratic, not {kind!r}")
    tournament = as_graph(graph)
    require_instance(tournament, k)
    k = int(k)
    reduced = linear_kernel(tournament, k) if kind == "linear" else quadratic_kernel(tournament, k)
    set_aside = tuple(map(tournament.named, reduced.set_aside))
    return Kernel(tournament, k, kind, reduced.answer, reduced.tournament, reduced.k, set_aside, reduced.trace)
