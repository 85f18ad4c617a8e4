"""`solve`: ν with its cycles, by the engine or by a named method."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from tourpack_ilp.api.searching import accepted, start
from tourpack_ilp.api.triangles import solve_triangles
from tourpack_ilp.certificate import Evidence
from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, Deadline
from tourpack_ilp.results import Bounds, DecidedBy, Json, Outcome, Solution

METHODS = ("auto", "cp-sat", "mip", "dag-paths", "colour-coding")
PAPER_METHODS = METHODS[3:]
_CYCLE_SECONDS = 5e-6  # to check and name each cycle that a method may return


def method_named(name: str) -> str:
    method = "colour-coding" if name == "color-coding" else name
    if method not in METHODS:
        raise InputError(f"there is no method {name!r}: choose from {', '.join(METHODS)}")
    return method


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
    graph, k, method = as_graph(graph, digraph=digraph), checked_k(k), method_named(method)
    if triangles:
        return solve_triangles(graph, k, method, Deadline.after(time_limit), seed, progress)
    if method != "auto":
        outcome = run_method(method, graph, k, time_limit, seed, shortcuts=shortcuts)
        decided_by = None if k is None or outcome.nu.reaches(k) == "unknown" else outcome.decided_by
        cycles = tuple(map(graph.named, outcome.cycles))
        return Solution(graph, outcome.nu, cycles, False, method, outcome.detail, k, decided_by)
    engine, deadline = start(graph, time_limit, seed)
    engine.pack(deadline, k, progress)
    evidence = engine.evidence(nu=True, tau=False)
    return as_solution(graph, evidence, accepted(graph, evidence), k, engine.searched)


def run_method(
    method: str,
    graph: Graph,
    k: int | None,
    time_limit: float,
    seed: int,
    *,
    shortcuts: bool = True,
    quick: bool = False,
) -> Outcome:
    """What a named method says, with its cycles checked. Its upper bound is its own word."""
    if short := graph.short_cycles:  # some largest packing has them all
        if method in PAPER_METHODS and not graph.oriented().is_tournament:
            raise InputError(
                f"the method {method} needs a tournament, and this graph is none even without its loops and 2-cycles.\n"
                "The methods auto, cp-sat and mip take any digraph.",
                graph.name,
            )
        rest = None if k is None else max(0, k - len(short))
        outcome = run_method(method, graph.oriented(), rest, time_limit, seed, shortcuts=shortcuts, quick=quick)
        return replace(outcome, cycles=(*short, *outcome.cycles), upper=len(short) + outcome.upper)
    if method in PAPER_METHODS:
        from tourpack_ilp.paper import methods

        deadline = Deadline.after(time_limit)
        kept_back = min(time_limit / 2, graph.m // 3 * _CYCLE_SECONDS)
        outcome = methods.run(method, graph, k, deadline.capped(time_limit - kept_back), seed, shortcuts)
    else:
        deadline = Deadline.after(time_limit)
        if method == "cp-sat":
            from tourpack_ilp.opinions.cpsat import solve as solve_model
        else:
            from tourpack_ilp.opinions.mip import solve as solve_model
        outcome = solve_model(graph, k, deadline, seed, quick=quick)
    if not graph.is_packing(outcome.cycles):
        raise SolverError(f"{method} returned cycles that are not arc-disjoint cycles of {graph.name}")
    return outcome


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
