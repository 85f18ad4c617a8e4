"""Certified packing of arc-disjoint cycles in tournaments.

Names load on first use, so that the command line and the pytest plugin start without the solvers.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

_HOMES = {
    "Graph": "graph",
    "InputError": "errors",
    "SolverError": "errors",
}

if TYPE_CHECKING:
    from tourpack_ilp.errors import InputError as InputError
    from tourpack_ilp.errors import SolverError as SolverError
    from tourpack_ilp.graph import Graph as Graph

__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
