"""The corpus's group with weights. Each answer holds its instance, since digraph6 has no place for a weight."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from tourpack_ilp import corpus
from tourpack_ilp.corpus import weighing
from tourpack_ilp.graph import Graph
from tourpack_ilp.results import Bounds, Json

GROUP = "weighted"
ANSWERS = "weighted.jsonl"
HEADER = {"format": "tourpack-weighted-answers", "version": 1}


@dataclass(frozen=True)
class WeightedAnswer:
    """Bounds on τ by weight, and an order that costs `tau.upper`."""

    graph: Graph
    tau: Bounds
    order: tuple[int, ...] = field(repr=False)

    def to_json(self) -> Json:
        weights = [[*arc, weight] for arc, weight in weighing.weights_of(self.graph).items()]
        instance = {"name": self.graph.name, "n": self.graph.n, "weights": weights}
        return HEADER | instance | {"tau": self.tau.to_json(), "order": self.order}


@cache
def entries() -> tuple[WeightedAnswer, ...]:
    return tuple(read_answers(corpus.root() / GROUP / ANSWERS))


def find(graph: Graph) -> WeightedAnswer | None:
    """The answer for exactly these arcs and weights."""
    return _by_key().get(weighing.key(graph))


def certificate(answer: WeightedAnswer) -> Json:
    return corpus.read_packed(corpus.root() / GROUP / corpus.CERTIFICATES)[
        [entry.graph.name for entry in entries()].index(answer.graph.name)
    ]


def read_answers(path: Path) -> list[WeightedAnswer]:
    return [
        WeightedAnswer(
            weighing.weighed(record["n"], {(u, v): weight for u, v, weight in record["weights"]}, record["name"]),
            Bounds(**record["tau"]),
            tuple(record["order"]),
        )
        for record in corpus.read_records(path, HEADER)
    ]


@cache
def _by_key() -> dict[Hashable, WeightedAnswer]:
    return {weighing.key(answer.graph): answer for answer in entries()}
