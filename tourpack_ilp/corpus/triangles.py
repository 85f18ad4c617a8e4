"""The corpus's answers for ν₃. They lie in files of their own, so that nobody takes them for answers for ν."""

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from tourpack_ilp import corpus
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.results import Bounds, Json

ANSWERS = "triangles.jsonl"
CERTIFICATES = "triangle-certificates.jsonl.gz"
HEADER = {"format": "tourpack-triangle-answers", "version": 1}


@dataclass(frozen=True)
class TriangleAnswer:
    """For the instance of this name and these arcs: bounds on ν₃, and `nu3.lower` triangles."""

    name: str
    digraph6: str
    nu3: Bounds
    triangles: tuple[Cycle, ...] = field(repr=False)

    def to_json(self) -> Json:
        instance = {"name": self.name, "digraph6": self.digraph6}
        return HEADER | instance | {"nu3": self.nu3.to_json(), "triangles": self.triangles}


def find(graph: Graph) -> TriangleAnswer | None:
    """The answer for exactly these arcs."""
    return _by_digraph6().get(graph.digraph6())


def certificate(answer: TriangleAnswer) -> Json:
    group = corpus.root() / answer.name.partition("/")[0]
    return read_certificates(group)[read_answers(group / ANSWERS).index(answer)]


def read_certificates(group: Path) -> list[Json]:
    """In the order of the group's answers."""
    return corpus.read_packed(group / CERTIFICATES)


def read_answers(path: Path) -> list[TriangleAnswer]:
    return [
        TriangleAnswer(record["name"], record["digraph6"], Bounds(**record["nu3"]), corpus.numbers(record["triangles"]))
        for record in corpus.read_records(path, HEADER)
    ]


@cache
def _by_digraph6() -> dict[str, TriangleAnswer]:
    paths = sorted(corpus.root().glob(f"*/{ANSWERS}"))
    return {answer.digraph6: answer for path in paths for answer in read_answers(path)}
