"""`kernel`: the paper's kernels, in the input's labels."""

from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.results import Kernel
from tourpack_ilp.words import counted


def check_kind(kind: str, triangles: bool) -> None:
    if kind not in ("linear", "quadratic"):
        raise InputError(f"a kernel is linear or quadratic, not {kind!r}")
    if triangles and kind != "linear":
        raise InputError("the only kernel for triangles is linear: leave out --kind")


def kernel(graph: Any, k: int, kind: str = "linear", *, digraph: bool = False, triangles: bool = False) -> Kernel:
    """Reduce "has this tournament k arc-disjoint cycles?" to an instance whose size depends on k alone.

    A "linear" kernel has at most 12(k−1) vertices (Theorem 13) and a "quadratic" one at most 24(k²−1) (Theorem 10).
    With `triangles` the question is about k arc-disjoint triangles, and the kernel is linear, with at most 4(k−1).

    The tournament may be a `Graph`, a `networkx.DiGraph` or a numpy matrix. `digraph` takes its arcs as they are, and
    they must still make a tournament.

    >>> from tourpack_ilp import Graph
    >>> kernel(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)]), 1).answer
    'yes'
    """
    from tourpack_ilp.paper.linear_kernel import linear_kernel
    from tourpack_ilp.paper.quadratic_kernel import quadratic_kernel
    from tourpack_ilp.paper.triangle_kernel import triangle_kernel
    from tourpack_ilp.paper.witness import require_instance

    check_kind(kind, triangles)
    tournament = as_graph(graph, digraph=digraph)
    if tournament.short_cycles:
        loops = sum(len(cycle) == 1 for cycle in tournament.short_cycles)
        has = f"{counted(loops, 'loop')} and {counted(len(tournament.short_cycles) - loops, '2-cycle')}"
        raise InputError(
            f"not a tournament: it has {has}, and the paper's kernels hold in tournaments alone.\n"
            f"`tourpack solve --digraph{' --triangles' * triangles} -k {k}` answers the question without a kernel.",
            tournament.name,
        )
    require_instance(tournament, k)
    k = int(k)
    reduce = triangle_kernel if triangles else linear_kernel if kind == "linear" else quadratic_kernel
    reduced = reduce(tournament, k)
    set_aside = tuple(map(tournament.named, reduced.set_aside))
    return Kernel(
        tournament, k, kind, reduced.answer, reduced.tournament, reduced.k, set_aside, reduced.trace, triangles
    )
