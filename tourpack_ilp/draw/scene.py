"""What a picture shows, with the vertices numbered by their place in the ranking, from 0."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.weights import Weights
from tourpack_ilp.wins import Numbers, Wins, places_in


@dataclass(frozen=True, eq=False)
class Scene:
    """`tails[i]` beats `heads[i]`, by `weights[i]` in a picture of weights. `noun` is what a cycle is called."""

    labels: tuple[str, ...]
    tails: Numbers
    heads: Numbers
    weights: NDArray[np.float64] | None = None
    cycles: Sequence[Cycle] = ()
    noun: str = "cycle"

    @classmethod
    def of(cls, graph: Graph, order: Sequence[str], *, weighted: bool = False) -> Scene:
        if sorted(order) != sorted(graph.labels):
            raise InputError("the ranking to draw must list each vertex once", graph.name)
        number = {label: v for v, label in enumerate(graph.labels)}
        place = places_in([number[label] for label in order])
        if weighted and graph.weights:
            tails, heads, weights = _entries(graph.weights)
            return cls(tuple(order), place[tails], place[heads], weights)
        arcs = Wins.of(graph, None)
        return cls(tuple(order), place[arcs.tails], place[arcs.heads], arcs.weights.astype(float) if weighted else None)

    def with_cycles(self, cycles: Sequence[Sequence[str]], noun: str) -> Scene:
        place = {label: v for v, label in enumerate(self.labels)}
        return replace(self, cycles=[tuple(place[label] for label in cycle) for cycle in cycles], noun=noun)

    @property
    def n(self) -> int:
        return len(self.labels)

    @property
    def is_upset(self) -> NDArray[np.bool_]:
        return self.tails >= self.heads

    @property
    def upsets(self) -> int:
        return int(self.is_upset.sum())

    def told(self, i: int) -> str:
        """Entry i in words."""
        arc = f"{self.labels[self.tails[i]]} → {self.labels[self.heads[i]]}"
        return arc if self.weights is None else f"{arc}, weight {written(self.weights[i])}"


def written(weight: Any) -> str:
    return np.format_float_positional(weight, trim="-")


def _entries(weights: Weights) -> tuple[Numbers, Numbers, NDArray[np.float64]]:
    table = weights.table
    if isinstance(table, Mapping) or table.dtype.char in "efO":
        tails, heads, values = np.array([*weights.entries()], float).reshape(-1, 3).T
        return tails.astype(np.int64), heads.astype(np.int64), values
    tails, heads = table.nonzero()  # a large election has a million, too many to take one by one
    counts = (tails != heads) | weights.loops
    return tails[counts], heads[counts], table[tails[counts], heads[counts]].astype(float)
