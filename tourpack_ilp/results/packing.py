"""Results about packings of cycles."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.results.base import Answer, Bounds, Finding, Json, Labelled, Record, picture

DecidedBy = Literal["triangles", "fas", "kernel", "search"]


@dataclass(frozen=True)
class Outcome:
    """What one method says of ν, by vertex number and unchecked: these cycles exist, and ν ≤ `upper`."""

    cycles: tuple[Cycle, ...]
    upper: int
    decided_by: DecidedBy | None = None
    detail: str = ""

    @property
    def nu(self) -> Bounds:
        return Bounds(len(self.cycles), self.upper)


@dataclass(frozen=True)
class Solution(Finding):
    """Bounds on ν with a packing of `nu.lower` cycles. `certified`: the checker accepted a proof of both bounds.

    Where `triangles` is true, only triangles were allowed: `nu` then bounds ν₃, which may be less than ν.
    `order` is the best ranking that the search met, or empty where the method builds none.
    `why_open` names the obstacle where the question is open and more time is unlikely to settle it.
    """

    nu: Bounds
    cycles: tuple[Labelled, ...] = field(repr=False)
    certified: bool
    method: str
    detail: str
    k: int | None = None
    decided_by: DecidedBy | None = None
    order: Labelled = field(default=(), repr=False)
    certificate: Json | None = field(default=None, repr=False, compare=False)
    triangles: bool = False
    why_open: str = field(default="", repr=False)

    @property
    def symbol(self) -> str:
        """The name of the number that `nu` bounds."""
        return "ν₃" if self.triangles else "ν"

    @property
    def answer(self) -> Answer | None:
        return None if self.k is None else self.nu.reaches(self.k)

    @property
    def is_settled(self) -> bool:
        """Whether the question has its answer: yes or no with a `k`, and otherwise one number."""
        return self.nu.exact if self.k is None else self.answer != "unknown"

    def _repr_svg_(self) -> str:
        return picture(self.graph, self.order, self.cycles, noun="triangle" if self.triangles else "cycle")

    def to_json(self) -> Json:
        decision = {} if self.k is None else {"k": self.k, "answer": self.answer, "decided_by": self.decided_by}
        return super().to_json() | {
            **({"triangles": True} if self.triangles else {}),
            "nu": self.nu.to_json(),
            **decision,
            "certified": self.certified,
            "method": self.method,
            "detail": self.detail,
            **({"why_open": self.why_open} if self.why_open else {}),
            "cycles": [list(cycle) for cycle in self.cycles],
            **self._provenance(),
        }


@dataclass(frozen=True)
class Kernel(Record):
    """The input has `k` arc-disjoint cycles exactly when `kernel` has `kernel_k`.

    `set_aside` holds the cycles of the input by which k has dropped, and `trace` a line for each step. Where the
    steps give the `answer`, the kernel has no vertices, and `kernel_k` is 0 for yes. Where `triangles` is true, all of
    this speaks of triangles alone.
    """

    k: int
    kind: str
    answer: Literal["yes", "no"] | None
    kernel: Graph
    kernel_k: int
    set_aside: tuple[Labelled, ...] = field(repr=False)
    trace: tuple[str, ...] = field(repr=False)
    triangles: bool = False

    def lift(self, cycles: Iterable[Sequence[object]]) -> tuple[Labelled, ...]:
        """Turn a packing of the kernel into one of the input, by adding the cycles set aside."""
        named = tuple(tuple(map(str, cycle)) for cycle in cycles)
        number = {label: v for v, label in enumerate(self.kernel.labels)}
        if not self.kernel.is_packing([number.get(label, -1) for label in cycle] for cycle in named):
            raise InputError("these are not arc-disjoint cycles of the kernel, in its labels", self.name)
        if self.triangles and any(len(cycle) != 3 for cycle in named):
            raise InputError("this kernel is for triangles, and one of these cycles is longer", self.name)
        return self.set_aside + named

    def to_json(self) -> Json:
        kernel = self.kernel
        return super().to_json() | {
            **({"triangles": True} if self.triangles else {}),
            "k": self.k,
            "kind": self.kind,
            "answer": self.answer,
            "kernel": {"n": kernel.n, "k": self.kernel_k, "digraph6": kernel.digraph6(), "labels": list(kernel.labels)},
            "set_aside": [list(cycle) for cycle in self.set_aside],
            "trace": list(self.trace),
        }
