"""`solve(..., triangles=True)`: ν₃ with its triangles, by the engine."""

from collections.abc import Callable
from dataclasses import replace

from tourpack_ilp.api.searching import accepted
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Bounds, DecidedBy, Solution


def solve_triangles(
    graph: Graph, k: int | None, deadline: Deadline, seed: int, progress: Callable[[Bounds], None] | None
) -> Solution:
    from tourpack_ilp.engine.triangles.driver import triangle_evidence

    evidence = triangle_evidence(graph, k, deadline, seed, progress)
    assert evidence.nu3 is not None
    nu3, certificate = evidence.nu3, accepted(graph, evidence)
    decided_by: DecidedBy | None = None
    if k is not None and nu3.reaches(k) != "unknown":
        decided_by = "triangles" if nu3.lower >= k else "search"
    named = tuple(map(graph.named, evidence.cycles))
    found = Solution(graph, nu3, named, True, "auto", evidence.reason(), k, decided_by, (), certificate, True)
    return found if found.is_settled else replace(found, why_open=evidence.why_open)


def triangle_value(graph: Graph, *, time_limit: float, seed: int) -> Bounds:
    """ν₃ as the checker accepted it, without the witnesses."""
    from tourpack_ilp.engine.triangles.driver import triangle_evidence

    evidence = triangle_evidence(graph, None, Deadline.after(time_limit), seed)
    accepted(graph, evidence)
    assert evidence.nu3 is not None
    return evidence.nu3
