"""ν and τ in one search, for the corpus and the census."""

from __future__ import annotations

import functools
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from tourpack_ilp.api.ranking import as_ranking
from tourpack_ilp.api.searching import accepted, start
from tourpack_ilp.api.solving import as_solution
from tourpack_ilp.certificate import Evidence
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT
from tourpack_ilp.results import Bounds, Ranking, Solution

if TYPE_CHECKING:
    from tourpack_ilp.engine.driver import Engine


def nu_and_tau(graph: Graph, *, time_limit: float = DEFAULT_TIME_LIMIT, seed: int = 0) -> tuple[Solution, Ranking]:
    """`solve` and `fas` in one search, with one certificate."""
    engine, evidence = _both(graph, time_limit, seed)
    certificate = accepted(graph, evidence)
    return as_solution(graph, evidence, certificate), as_ranking(graph, engine.ranker, evidence, certificate)


def values(graph: Graph, *, time_limit: float, seed: int) -> tuple[Bounds, Bounds, bool]:
    """ν as the checker accepted it, τ, and whether it accepted that too: `nu_and_tau` without the witnesses."""
    if evidence := _small().small_evidence(graph, seed):
        tau = evidence.tau
    else:
        engine, evidence = _both(graph, time_limit, seed)
        tau = engine.tau
    accepted(graph, evidence)
    assert evidence.nu is not None and tau is not None
    return evidence.nu, tau, tau is evidence.tau or tau == evidence.tau


@functools.cache
def _small() -> ModuleType:
    """An import statement costs microseconds even for a module that is loaded, and a census has millions of calls."""
    return import_module("tourpack_ilp.engine.small")


def _both(graph: Graph, time_limit: float, seed: int) -> tuple[Engine, Evidence]:
    engine, deadline = start(graph, time_limit, seed)
    engine.pack(deadline.share(0.7))
    engine.rank(deadline)
    engine.pack(deadline)
    return engine, engine.evidence(nu=True, tau=True)
