"""The default method for ν₃. Plain Python settles the small strong components, and compiled steps take the others."""

from collections.abc import Callable

from tourpack_ilp.certificate import Evidence
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.triangles import tiny
from tourpack_ilp.engine.triangles.component import Component, components
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Bounds


def triangle_evidence(
    graph: Graph, k: int | None, deadline: Deadline, seed: int, watcher: Callable[[Bounds], None] | None = None
) -> Evidence:
    """Work on ν₃ until it is known, or known to be at least k or below it."""
    pieces = components(graph)
    for piece in pieces:
        if piece.gap and not deadline.expired and (listed := piece.few_triangles()) is not None:
            tiny.settle(piece, listed, tuning.TINY_CASES)
    others = _bounds([piece for piece in pieces if not piece.gap])

    def is_enough(found: Bounds) -> bool:
        nu3 = Bounds(others.lower + found.lower, others.upper + found.upper)
        if watcher:
            watcher(nu3)
        return k is not None and nu3.reaches(k) != "unknown"

    why_open = ""
    if (left := [piece for piece in pieces if piece.gap]) and not is_enough(_bounds(left)):
        from tourpack_ilp.engine.triangles.steps import narrow  # loads numba

        why_open = narrow(left, is_enough, deadline, seed)
    return _evidence(pieces, why_open)


def _bounds(pieces: list[Component]) -> Bounds:
    return Bounds(sum(len(piece.packing) for piece in pieces), sum(piece.upper for piece in pieces))


def _evidence(pieces: list[Component], why_open: str) -> Evidence:
    evidence = Evidence(nu3=_bounds(pieces), why_open=why_open)
    for piece in pieces:
        start = len(evidence.order)
        evidence.order += piece.order
        evidence.cycles += piece.packing
        if piece.proof:
            evidence.triangles.append({"start": start, "stop": len(evidence.order), "proof": piece.proof})
    return evidence
