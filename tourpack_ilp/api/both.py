"""ν and τ in one search, for the corpus and the census."""

from __future__ import annotations

import functools
from importlib import import_module
from types import ModuleType

from tourpack_ilp.api.proving import accepted, prove, search
from tourpack_ilp.api.ranking import as_ranking
from tourpack_ilp.api.solving import as_solution
from tourpack_ilp.certificate import Goals
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, Deadline
from tourpack_ilp.results import Bounds, Ranking, Solution

_BOTH, _TRIANGLES = Goals(nu=True, tau=True), Goals(nu3=True)


def nu_and_tau(graph: Graph, *, time_limit: float = DEFAULT_TIME_LIMIT, seed: int = 0) -> tuple[Solution, Ranking]:
    """`solve` and `fas` in one search, with one certificate."""
    proof = prove(graph, _BOTH, time_limit=time_limit, seed=seed)
    return as_solution(graph, proof), as_ranking(graph, proof)


def values(graph: Graph, *, time_limit: float, seed: int) -> tuple[Bounds, Bounds, bool]:
    """ν as the checker accepted it, τ, and whether it accepted that too: `nu_and_tau` without the witnesses."""
    if evidence := _small().small_evidence(graph, _BOTH, seed):
        accepted(graph, evidence)
        return evidence.nu, evidence.tau, True
    found = search(graph, _BOTH, None, Deadline.after(time_limit), seed)
    accepted(graph, found.evidence)
    nu, tau = found.evidence.nu, found.tau_beside(found.evidence)
    assert nu is not None and tau is not None
    return nu, tau, tau == found.evidence.tau


def triangle_value(graph: Graph, *, time_limit: float, seed: int) -> Bounds:
    """ν₃ as the checker accepted it, without the witnesses."""
    if evidence := _small().small_evidence(graph, _TRIANGLES, seed):
        accepted(graph, evidence)
    else:
        evidence = prove(graph, _TRIANGLES, time_limit=time_limit, seed=seed).evidence
    nu3: Bounds = evidence.nu3
    return nu3


@functools.cache
def _small() -> ModuleType:
    """An import statement costs microseconds even for a module that is loaded, and a census has millions of calls."""
    return import_module("tourpack_ilp.engine.small")
