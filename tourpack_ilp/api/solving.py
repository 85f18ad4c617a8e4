"""`solve`: ν with its cycles, by the engine or by a named method."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from tourpack_ilp.api.methods import method_named, solve_by
from tourpack_ilp.api.searching import accepted, start
from tourpack_ilp.api.triangles import solve_triangles
from tourpack_ilp.certificate import Evidence
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, Deadline
from tourpack_ilp.results import Bounds, DecidedBy, Json, Solution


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
) -> Solution:
    """The largest number ν of arc-disjoint cycles or, with `k`, whether there are k of them.

    `graph` is a `Graph`, a `networkx.DiGraph` or a numpy matrix. At the time limit the result is an interval.
    Only the method "auto" is certified, and only it calls `progress` as the bounds close. `shortcuts=False` sends the
    instance straight to the search of "dag-paths" or "colour-coding".

    With `triangles`, only cycles of length 3 count. The result's `nu` is then ν₃, the most arc-disjoint triangles.
    With `digraph`, the arcs are taken as they are, and each loop and 2-cycle is a cycle.

    >>> solve(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)])).nu
    Bounds(lower=1, upper=1)
    """
    graph, k, method = as_graph(graph, digraph=digraph), checked_k(k), method_named(method, triangles)
    if method != "auto":
        return solve_by(method, graph, k, time_limit, seed, shortcuts=shortcuts, triangles=triangles)
    if triangles:
        return solve_triangles(graph, k, Deadline.after(time_limit), seed, progress)
    engine, deadline = start(graph, time_limit, seed)
    engine.pack(deadline, k, progress)
    evidence = engine.evidence(nu=True, tau=False)
    return as_solution(graph, evidence, accepted(graph, evidence), k, engine.searched)


def as_solution(
    graph: Graph, evidence: Evidence, certificate: Json, k: int | None = None, searched: bool = False
) -> Solution:
    nu = evidence.nu
    assert nu is not None
    decided_by: DecidedBy | None = None
    if k is not None and nu.reaches(k) == "yes":
        decided_by = "search" if searched or sum(len(cycle) == 3 for cycle in evidence.cycles) < k else "triangles"
    elif k is not None and nu.reaches(k) == "no":
        decided_by = "search" if searched or evidence.parts else "fas"
    cycles, order = tuple(map(graph.named, evidence.cycles)), graph.named(evidence.order)
    solution = Solution(graph, nu, cycles, True, "auto", evidence.reason(), k, decided_by, order, certificate)
    return solution if solution.is_settled else replace(solution, why_open=evidence.why_open)
