"""`solve(..., triangles=True)`: ν₃ with its triangles, by the engine or by CP-SAT."""

from collections.abc import Callable
from dataclasses import replace

from tourpack_ilp.api.searching import accepted
from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Bounds, DecidedBy, Solution


def check_triangle_method(method: str) -> None:
    if method not in ("auto", "cp-sat"):
        raise InputError(f"the method {method} packs cycles of any length: for triangles, choose auto or cp-sat")


def solve_triangles(
    graph: Graph, k: int | None, method: str, deadline: Deadline, seed: int, progress: Callable[[Bounds], None] | None
) -> Solution:
    check_triangle_method(method)
    certificate, why_open = None, ""
    if method == "auto":
        from tourpack_ilp.engine.triangles.driver import triangle_evidence

        evidence = triangle_evidence(graph, k, deadline, seed, progress)
        assert evidence.nu3 is not None
        nu3, packing, certificate = evidence.nu3, evidence.cycles, accepted(graph, evidence)
        detail, why_open = evidence.reason(), evidence.why_open
    else:
        from tourpack_ilp.opinions import triangles

        outcome = triangles.solve(graph, k, deadline, seed)
        nu3, packing, detail = outcome.nu, list(outcome.cycles), outcome.detail
        if not graph.is_packing(packing) or any(len(cycle) != 3 for cycle in packing):
            raise SolverError(f"{method} returned cycles that are not arc-disjoint triangles of {graph.name}")
    decided_by: DecidedBy | None = None
    if k is not None and nu3.reaches(k) != "unknown":
        decided_by = "triangles" if nu3.lower >= k else "search"
    named = tuple(map(graph.named, packing))
    found = Solution(graph, nu3, named, method == "auto", method, detail, k, decided_by, (), certificate, True)
    return found if found.is_settled else replace(found, why_open=why_open)


def triangle_value(graph: Graph, *, time_limit: float, seed: int) -> Bounds:
    """ν₃ as the checker accepted it, without the witnesses."""
    from tourpack_ilp.engine.triangles.driver import triangle_evidence

    evidence = triangle_evidence(graph, None, Deadline.after(time_limit), seed)
    accepted(graph, evidence)
    assert evidence.nu3 is not None
    return evidence.nu3
