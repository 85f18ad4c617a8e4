"""From what a search found to a certificate that the checker has accepted, and from a certificate to a verdict."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from tourpack_ilp import checker
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.results import Bounds, Json, Verification
from tourpack_ilp.words import counted


@dataclass
class Evidence:
    """A certificate but for its instance. Nothing here is checked yet."""

    nu: Bounds | None = None
    tau: Bounds | None = None
    cycles: list[Cycle] = field(default_factory=list)
    order: list[int] = field(default_factory=list)
    parts: list[Json] = field(default_factory=list)
    fractional: list[Json] = field(default_factory=list)

    def certificate(self, graph: Graph) -> Json:
        return {
            "format": checker.FORMAT,
            "version": checker.VERSION,
            "instance": {"name": graph.name, "labels": list(graph.labels), "digraph6": graph.digraph6()},
            **({"nu": self.nu.to_json()} if self.nu else {}),
            **({"tau": self.tau.to_json()} if self.tau else {}),
            "cycles": list(map(list, self.cycles)),
            "order": self.order,
            **({"parts": self.parts} if self.parts else {}),
            **({"fractional": self.fractional} if self.fractional else {}),
        }

    def reason(self) -> str:
        """Why there are no more cycles than the upper bound on ν."""
        assert self.nu is not None
        upper, proofs = self.nu.upper, [part["proof"] for part in self.parts]
        if not proofs:
            return f"a ranking has only {counted(upper, 'upset')}"
        if splits := sum(map(_splits, proofs)):
            return f"arc weights and {counted(splits, 'case split')} bound the number of cycles by {upper}"
        means = "the vertex degrees" if all(proof["rule"] == "degrees" for proof in proofs) else "arc weights"
        return f"{means} bound the number of cycles by {upper}"


def _splits(proof: Json | None) -> int:
    if proof is None or proof["rule"] != "split":
        return 0
    return 1 + _splits(proof["without"]) + sum(_splits(child) for _, child in proof["then"])


def judge(certificate: Any, graph: Graph | None = None) -> Verification:
    """Run the checker. With `graph`, the certificate must also be about that graph."""
    try:
        proved = checker.check(certificate)
    except checker.Invalid as reason:
        return Verification(False, str(reason), *_name_and_size(certificate))
    if graph is not None and not _is_about(certificate["instance"], graph):
        return Verification(
            False, f"the certificate is about another graph than {graph.name}", *_name_and_size(certificate)
        )
    return Verification(True, f"proves {proved}", *_name_and_size(certificate))


def _name_and_size(certificate: Any) -> tuple[str | None, int | None]:
    match certificate:
        case {"instance": {"name": str(name), "labels": list(labels)}}:
            return name, len(labels)
    return None, None


def _is_about(instance: Json, graph: Graph) -> bool:
    """Vertices are matched by label, or by position where one side has no labels of its own."""
    labels = instance["labels"]
    if sorted(labels) == sorted(graph.labels):
        place = {label: v for v, label in enumerate(graph.labels)}
        graph = graph.induced([place[label] for label in labels])
    elif [str(v) for v in range(graph.n)] not in (labels, list(graph.labels)):
        return False
    return bool(instance["digraph6"] == graph.digraph6())


def load(path: str | os.PathLike[str]) -> Iterator[Any]:
    """The certificates of a file, or of standard input for "-". Raises checker.Invalid on JSON that it refuses."""
    source = os.fspath(path)
    try:
        yield from checker.load("/dev/stdin" if source == "-" else source)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", source) from None
    except ValueError as error:
        raise InputError(f"not JSON: {getattr(error, 'msg', error)}", source, getattr(error, "lineno", None)) from None
