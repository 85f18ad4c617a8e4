"""What all results share: an interval, and the graph that they are about."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from tourpack_ilp.errors import SolverError
from tourpack_ilp.graph import Graph
from tourpack_ilp.provenance import Reading

Json = dict[str, Any]
Answer = Literal["yes", "no", "unknown"]
Labelled = tuple[str, ...]


@dataclass(frozen=True)
class Bounds:
    """lower ≤ the true value ≤ upper."""

    lower: int
    upper: int

    def __post_init__(self) -> None:
        if not 0 <= self.lower <= self.upper:
            raise SolverError(f"contradictory bounds: at least {self.lower} and at most {self.upper}")

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def overlaps(self, other: Bounds) -> bool:
        return self.lower <= other.upper and other.lower <= self.upper

    def reaches(self, k: int) -> Answer:
        """Is the value at least k?"""
        return "yes" if self.lower >= k else "no" if self.upper < k else "unknown"

    def __str__(self) -> str:
        return str(self.lower) if self.exact else f"{self.lower}..{self.upper}"

    def to_json(self) -> Json:
        return {"lower": self.lower, "upper": self.upper}


@dataclass(frozen=True)
class Record:
    """A result about one graph."""

    graph: Graph

    @property
    def name(self) -> str:
        return self.graph.name

    @property
    def n(self) -> int:
        return self.graph.n

    def to_json(self) -> Json:
        return {"name": self.name, "n": self.n}


@dataclass(frozen=True)
class Finding(Record):
    """A result that says how its graph was read. `reading` is None for a graph that came from no file."""

    @property
    def reading(self) -> Reading | None:
        return self.graph.reading

    def _provenance(self) -> Json:
        return {"reading": self.reading and self.reading.to_json()}


def picture(graph: Graph, order: Labelled, cycles: tuple[Labelled, ...], noun: str = "cycle") -> str:
    from tourpack_ilp.draw import draw_svg  # loads numpy

    return draw_svg(graph, order, cycles, noun)
