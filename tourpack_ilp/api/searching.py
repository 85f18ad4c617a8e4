"""What the verbs share: starting the engine, and putting what it found through the checker."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tourpack_ilp import checker
from tourpack_ilp.certificate import Evidence
from tourpack_ilp.errors import SolverError
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import Deadline, collector_paused
from tourpack_ilp.results import Json

if TYPE_CHECKING:
    from tourpack_ilp.engine.driver import Engine


def start(graph: Graph, time_limit: float, seed: int) -> tuple[Engine, Deadline]:
    """The engine after its cheap proof, and the deadline."""
    from tourpack_ilp.engine import driver

    deadline = Deadline.after(time_limit)
    return driver.Engine(graph, seed, deadline), deadline


@collector_paused()
def accepted(graph: Graph, evidence: Evidence) -> Json:
    certificate = evidence.certificate(graph)
    try:
        checker.check(certificate)
    except checker.Invalid as reason:
        raise SolverError(f"{graph.name}: the checker rejected the search's proof: {reason}") from None
    return certificate
