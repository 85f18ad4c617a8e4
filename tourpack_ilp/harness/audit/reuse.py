"""What an audit keeps in a store beside its certificates: the checks that passed, each with what it was held to.

They have no proof, so a check is reused only from the same version and seed, and while its bounds stand. One that was
short of time, and so may have kept to a part, runs again under a longer limit. The store sees to the version.
"""

import math
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any, TypeVar

from tourpack_ilp.graph import Graph
from tourpack_ilp.results import Bounds, Check, CoinFlips, FasWitness, Json
from tourpack_ilp.store import Store, key

_Kept = TypeVar("_Kept", Bounds, Check, CoinFlips, FasWitness)


class Reuse:
    """Without a store it finds nothing and keeps nothing."""

    def __init__(self, store: Store | None, graph: Graph, seed: int, time_limit: float) -> None:
        self._store, self._graph, self._settings, self._limit = store, graph, {"seed": seed}, time_limit
        stored = store and store.recall_checks(graph, self._settings)
        self._stored: Json = stored if isinstance(stored, dict) else {}
        self._new: Json = {}

    @property
    def is_empty(self) -> bool:
        return not self._stored

    def recall(self, kind: type[_Kept], name: str, basis: str = "") -> _Kept | None:
        """What was noted under this name, if it was held to the same `basis` and had time enough."""
        entry: Any = self._stored.get(name)
        with suppress(TypeError, KeyError):  # an entry of another shape is as good as none
            if entry["basis"] == basis and (entry["limit"] is None or entry["limit"] >= self._limit):
                return kind(**entry["value"])
        return None

    def check(self, name: str, basis: str) -> Check | None:
        found = self.recall(Check, name, basis)
        return replace(found, reused=True) if found and found.verdict == "pass" else None

    def note(self, name: str, value: _Kept, basis: str = "", was_hurried: bool = False) -> None:
        limit = self._limit if was_hurried and math.isfinite(self._limit) else None
        self._new[name] = {"basis": basis, "limit": limit, "value": asdict(value)}

    def forget(self, name: str) -> None:
        if self._stored.get(name):
            self._new[name] = None

    def weights_key(self) -> str:
        """Graphs with the same arcs share their entries, and this tells apart those that rest on the weights."""
        return key(self._graph, weighted=True) if self._store else ""

    def keep(self) -> None:
        if self._store and self._new:
            self._store.keep_checks(self._graph, self._settings, self._stored | self._new)
