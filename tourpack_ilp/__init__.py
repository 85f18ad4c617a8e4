"""Certified packing of arc-disjoint cycles in tournaments.

Names load on first use, so that the command line and the pytest plugin start without the solvers.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.4.0"

_HOMES = {
    "Audit": "results",
    "Bounds": "results",
    "Case": "harness.regress.cases",
    "Check": "results",
    "CoinFlips": "results",
    "Failure": "harness.regress.failures",
    "FasWitness": "results",
    "Graph": "graph",
    "InputError": "errors",
    "Judgement": "results",
    "Kernel": "results",
    "Ranking": "results",
    "Reading": "provenance",
    "Regression": "harness.regress.cases",
    "Solution": "results",
    "SolverError": "errors",
    "Verification": "results",
    "audit": "harness.audit",
    "check": "harness.check",
    "fas": "api",
    "generate": "corpus.sample",
    "kernel": "api",
    "nodes_by_label": "formats.coerce",
    "read": "formats",
    "read_all": "formats",
    "regress": "harness.regress",
    "solve": "api",
    "verify": "api",
}

if TYPE_CHECKING:
    from tourpack_ilp.api import fas as fas
    from tourpack_ilp.api import kernel as kernel
    from tourpack_ilp.api import solve as solve
    from tourpack_ilp.api import verify as verify
    from tourpack_ilp.corpus.sample import generate as generate
    from tourpack_ilp.errors import InputError as InputError
    from tourpack_ilp.errors import SolverError as SolverError
    from tourpack_ilp.formats import read as read
    from tourpack_ilp.formats import read_all as read_all
    from tourpack_ilp.formats.coerce import nodes_by_label as nodes_by_label
    from tourpack_ilp.graph import Graph as Graph
    from tourpack_ilp.harness.audit import audit as audit
    from tourpack_ilp.harness.check import check as check
    from tourpack_ilp.harness.regress import regress as regress
    from tourpack_ilp.harness.regress.cases import Case as Case
    from tourpack_ilp.harness.regress.cases import Regression as Regression
    from tourpack_ilp.harness.regress.failures import Failure as Failure
    from tourpack_ilp.provenance import Reading as Reading
    from tourpack_ilp.results import Audit as Audit
    from tourpack_ilp.results import Bounds as Bounds
    from tourpack_ilp.results import Check as Check
    from tourpack_ilp.results import CoinFlips as CoinFlips
    from tourpack_ilp.results import FasWitness as FasWitness
    from tourpack_ilp.results import Judgement as Judgement
    from tourpack_ilp.results import Kernel as Kernel
    from tourpack_ilp.results import Ranking as Ranking
    from tourpack_ilp.results import Solution as Solution
    from tourpack_ilp.results import Verification as Verification

__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name == "strategies":  # not in __all__, since it needs an extra
        return import_module(f"{__name__}.strategies")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
