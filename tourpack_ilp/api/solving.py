"""`solve`: ν with its cycles, by the engine or by a named method."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from tourpack_ilp.api.methods import method_named, solve_by
from tourpack_ilp.api.proving import Folder, Proof, prove
from tourpack_ilp.certificate import Goals
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, collector_paused
from tourpack_ilp.results import Bounds, DecidedBy, Solution


def checked_k(k: int | None) -> int | None:
    try:
        if k is None or operator.index(k) >= 0:
            return None if k is None else int(k)
    except TypeError:
        pass
    raise InputError(f"k must be a whole number, 0 or more, not {k!r}")


def solve(
    graph: Any,
    k: int | None = None,
    *,
    triangles: bool = False,
    digraph: bool = False,
    method: str = "auto",
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    shortcuts: bool = True,
    progress: Callable[[Bounds], None] | None = None,
    store: Folder | None = None,
) -> Solution:
    """The largest number ν of arc-disjoint cycles or, with `k`, whether there are k of them.

    `graph` is a `Graph`, a `networkx.DiGraph` or a numpy matrix. At the time limit the result is an interval.
    Only the method "auto" is certified, and only it calls `progress` as the bounds close. `shortcuts=False` sends the
    instance straight to the search of "dag-paths" or "colour-coding".

    With `triangles`, only cycles of length 3 count. The result's `nu` is then ν₃, the most arc-disjoint triangles.
    With `digraph`, the arcs are taken as they are, and each loop and 2-cycle is a cycle.
    `store` names a folder of what has been proved. The search goes on from there, and adds its result.

    >>> solve(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)])).nu
    Bounds(lower=1, upper=1)
    """
    graph, k, method = as_graph(graph, digraph=digraph), checked_k(k), method_named(method, triangles)
    if method != "auto":
        if store is not None:
            raise InputError(f"the method {method} makes no certificate for a store to keep: use the method auto")
        return solve_by(method, graph, k, time_limit, seed, shortcuts=shortcuts, triangles=triangles)
    goals = Goals(nu=not triangles, nu3=triangles, k=k)
    proof = prove(graph, goals, time_limit=time_limit, seed=seed, store=store, progress=progress)
    return as_solution(graph, proof, k, triangles)


@collector_paused()
def as_solution(graph: Graph, proof: Proof, k: int | None = None, triangles: bool = False) -> Solution:
    evidence = proof.evidence
    nu, cycles = (evidence.nu3, evidence.packed_triangles) if triangles else (evidence.nu, evidence.cycles)
    assert nu is not None
    decided_by: DecidedBy | None = None
    if k is not None and nu.reaches(k) == "yes":
        is_plain = triangles or (not proof.searched and len(evidence.packed_triangles) >= k)
        decided_by = "triangles" if is_plain else "search"
    elif k is not None and nu.reaches(k) == "no":
        decided_by = "search" if triangles or proof.searched or evidence.parts else "fas"
    named, order = tuple(map(graph.named, cycles)), () if triangles else graph.named(evidence.order)
    detail = evidence.reason(triangles)
    solution = Solution(graph, nu, named, True, "auto", detail, k, decided_by, order, proof.certificate, triangles)
    return solution if solution.is_settled else replace(solution, why_open=evidence.why_open)
