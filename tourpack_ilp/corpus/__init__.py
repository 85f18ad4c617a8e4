"""The regression corpus: instances with proved answers, in one folder for each group."""

from __future__ import annotations

import gzip
import json
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs.digraph6 import decode
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.results import Bounds, Json

ANSWERS = "answers.jsonl"
CERTIFICATES = "certificates.jsonl.gz"
HEADER = {"format": "tourpack-answers", "version": 1}

DIGRAPHS = "digraphs"  # the group that is no tournaments
CORES = "cores"  # the folder of what a hunt starts from, which needs no answers

EXHAUSTIVE_UP_TO = 7
# The size at which ν first falls below the LP bound, and which an exhaustive search still manages.
DEFAULT_MAX_N = 10


@dataclass(frozen=True)
class Entry:
    """An instance, named by its place in the corpus, with `nu.lower` cycles and an order of `tau.upper` upsets."""

    graph: Graph
    nu: Bounds
    tau: Bounds
    tau_certified: bool
    cycles: tuple[Cycle, ...] = field(repr=False)
    order: tuple[int, ...] = field(repr=False)

    @property
    def group(self) -> str:
        return self.graph.name.partition("/")[0]

    def to_json(self) -> Json:
        return HEADER | {
            "name": self.graph.name,
            "n": self.graph.n,
            "nu": self.nu.to_json(),
            "tau": self.tau.to_json(),
            "tau_certified": self.tau_certified,
            "digraph6": self.graph.digraph6(),
            "cycles": self.cycles,
            "order": self.order,
        }


def root() -> Path:
    """A wheel carries the corpus inside the package, and a clone has it beside the package."""
    package = Path(__file__).parent.parent
    return package / "instances" if (package / "instances").is_dir() else package.parent / "instances"


@cache
def entries() -> tuple[Entry, ...]:
    """The corpus's tournaments, smallest first."""
    paths = [path for path in sorted(root().glob(f"*/{ANSWERS}")) if path.parent.name != DIGRAPHS]
    found = [entry for path in paths for entry in read_answers(path)]
    if not found:
        raise InputError("the corpus is missing: install tourpack again", str(root()))
    return tuple(sorted(found, key=lambda entry: entry.graph.n))


@cache
def digraphs() -> tuple[Entry, ...]:
    return tuple(read_answers(root() / DIGRAPHS / ANSWERS))


def find(graph: Graph) -> Entry | None:
    """The entry with exactly these arcs."""
    return _by_arcs().get((graph.out, graph.short_cycles))


def certificate(entry: Entry) -> Json:
    return read_certificates(root() / entry.group)[entry.graph.name]


def read_records(path: Path, header: Json) -> list[Json]:
    records = [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
    if not all(header.items() <= record.items() for record in records):
        raise InputError(f"not version {header['version']} of {header['format']}", str(path))
    return records


def read_answers(path: Path) -> list[Entry]:
    return [
        Entry(
            decode(record["digraph6"], record["name"], digraph=True),
            Bounds(**record["nu"]),
            Bounds(**record["tau"]),
            record["tau_certified"],
            numbers(record["cycles"]),
            tuple(record["order"]),
        )
        for record in read_records(path, HEADER)
    ]


def read_certificates(group: Path) -> dict[str, Json]:
    """A group's certificates by the names of their instances. They are stored in the order of its answers."""
    names = (entry.graph.name for entry in read_answers(group / ANSWERS))
    return dict(zip(names, read_packed(group / CERTIFICATES), strict=True))


def read_packed(path: Path) -> list[Json]:
    return list(map(json.loads, gzip.decompress(path.read_bytes()).splitlines()))


def numbers(rows: Iterable[Iterable[str | int]]) -> tuple[tuple[int, ...], ...]:
    """Cycles or arcs by vertex number, for a graph whose labels are its numbers."""
    return tuple(tuple(map(int, row)) for row in rows)


@cache
def _by_arcs() -> dict[Hashable, Entry]:
    return {(entry.graph.out, entry.graph.short_cycles): entry for entry in (*entries(), *digraphs())}
