"""Result records. The public ones speak in labels, and `to_json` gives the line that `--json` prints."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.provenance import Reading

Json = dict[str, Any]
Answer = Literal["yes", "no", "unknown"]
DecidedBy = Literal["triangles", "fas", "kernel", "search"]
Scope = Literal["whole", "completion", "part"]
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


def _picture(graph: Graph, order: Labelled, cycles: tuple[Labelled, ...]) -> str:
    from tourpack_ilp.draw import draw_svg  # loads numpy

    return draw_svg(graph, order, cycles)


@dataclass(frozen=True)
class Solution(Finding):
    """Bounds on ν with a packing of `nu.lower` cycles. `certified`: the checker accepted a proof of both bounds.

    `order` is the best ranking that the search met, or empty where the method builds none.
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

    @property
    def answer(self) -> Answer | None:
        return None if self.k is None else self.nu.reaches(self.k)

    def _repr_svg_(self) -> str:
        return _picture(self.graph, self.order, self.cycles)

    def to_json(self) -> Json:
        decision = {} if self.k is None else {"k": self.k, "answer": self.answer, "decided_by": self.decided_by}
        return super().to_json() | {
            "nu": self.nu.to_json(),
            **decision,
            "certified": self.certified,
            "method": self.method,
            "detail": self.detail,
            "cycles": [list(cycle) for cycle in self.cycles],
            **self._provenance(),
        }


@dataclass(frozen=True)
class Ranking(Finding):
    """Bounds on τ with an order that costs `tau.upper`, and whose upsets are `arcs`.

    Where `weighted`, the upset `arcs[i]` weighs `weights[i]`, and `tau` is a decimal where the weights are. `rival` is
    another order that is as good, where one was met. `winners` come first in some best order and `undecided` may, and
    `unique` says whether no other order is best. These three are None unless they were asked for, and `unique` also
    where it stayed open.
    """

    tau: Bounds
    order: Labelled = field(repr=False)
    arcs: tuple[Labelled, ...] = field(repr=False)
    certified: bool
    detail: str
    certificate: Json | None = field(default=None, repr=False, compare=False)
    weighted: bool = False
    weights: tuple[float, ...] = field(default=(), repr=False)
    unique: bool | None = None
    winners: Labelled | None = None
    undecided: Labelled | None = None
    rival: Labelled | None = field(default=None, repr=False)

    def _repr_svg_(self) -> str:
        return _picture(self.graph, self.order, ())

    def to_json(self) -> Json:
        weighing = {"weights": list(self.weights)} if self.weighted else {}
        firsts: Json = {}
        if self.winners is not None:
            firsts = {"winners": [*self.winners], "undecided": [*(self.undecided or ())], "unique": self.unique}
        return super().to_json() | {
            "tau": self.tau.to_json(),
            "certified": self.certified,
            "detail": self.detail,
            "order": list(self.order),
            "arcs": [list(arc) for arc in self.arcs],
            "weighted": self.weighted,
            **weighing,
            "rival": None if self.rival is None else list(self.rival),
            **firsts,
            **self._provenance(),
        }


@dataclass(frozen=True)
class Kernel(Record):
    """The input has `k` arc-disjoint cycles exactly when `kernel` has `kernel_k`.

    `set_aside` holds the cycles of the input by which k has dropped, and `trace` a line for each step. Where the
    steps give the `answer`, the kernel has no vertices, and `kernel_k` is 0 for yes.
    """

    k: int
    kind: str
    answer: Literal["yes", "no"] | None
    kernel: Graph
    kernel_k: int
    set_aside: tuple[Labelled, ...] = field(repr=False)
    trace: tuple[str, ...] = field(repr=False)

    def lift(self, cycles: Iterable[Sequence[object]]) -> tuple[Labelled, ...]:
        """Turn a packing of the kernel into one of the input, by adding the cycles set aside."""
        named = tuple(tuple(map(str, cycle)) for cycle in cycles)
        number = {label: v for v, label in enumerate(self.kernel.labels)}
        if not self.kernel.is_packing([number.get(label, -1) for label in cycle] for cycle in named):
            raise InputError("these are not arc-disjoint cycles of the kernel, in its labels", self.name)
        return self.set_aside + named

    def to_json(self) -> Json:
        kernel = self.kernel
        return super().to_json() | {
            "k": self.k,
            "kind": self.kind,
            "answer": self.answer,
            "kernel": {"n": kernel.n, "k": self.kernel_k, "digraph6": kernel.digraph6(), "labels": list(kernel.labels)},
            "set_aside": [list(cycle) for cycle in self.set_aside],
            "trace": list(self.trace),
        }


@dataclass(frozen=True)
class Check:
    """One check of an audit. `searches` counts its comparisons that a search decided, and no shortcut.

    `scope` is what it ran on: the whole graph, the tournament that completes it, or only parts of one of these.
    """

    name: str
    verdict: Literal["pass", "fail", "skipped"]
    detail: str
    searches: int = 0
    scope: Scope = "whole"

    def to_json(self) -> Json:
        return {
            "name": self.name,
            "verdict": self.verdict,
            "scope": self.scope,
            "detail": self.detail,
            "searches": self.searches,
        }


@dataclass(frozen=True)
class FasWitness:
    """Theorem 4 at its tightest k: the size of the feedback arc set built, to set against 6(k−1) + Λ.

    Λ is `missing_pairs`, and 0 in a tournament. `upsets` are those of the order built, to set against 5(k−1) + Λ.
    """

    k: int
    size: int
    missing_pairs: int = 0
    upsets: int | None = None

    @property
    def bound(self) -> int:
        return 6 * (self.k - 1) + self.missing_pairs

    @property
    def upsets_bound(self) -> int:
        return 5 * (self.k - 1) + self.missing_pairs

    def to_json(self) -> Json:
        return {
            "k": self.k,
            "size": self.size,
            "bound": self.bound,
            "missing_pairs": self.missing_pairs,
            "upsets": self.upsets,
            "upsets_bound": self.upsets_bound,
        }


@dataclass(frozen=True)
class CoinFlips:
    """An estimate of τ had a coin decided each pair that has an arc: the mean and the least of some trials."""

    mean: float
    least: int
    trials: int

    def to_json(self) -> Json:
        return {"estimate": round(self.mean, 1), "least": self.least, "trials": self.trials}


@dataclass(frozen=True)
class Audit(Finding):
    """Both sides' answers on one graph, and every check between them.

    `cycles` has `nu.lower` cycles and `order` has `tau.upper` upsets. `proof` says how ν's upper bound was proved.
    """

    nu: Bounds
    tau: Bounds
    checks: tuple[Check, ...] = field(repr=False)
    certified: bool
    tau_certified: bool
    cycles: tuple[Labelled, ...] = field(repr=False)
    order: Labelled = field(repr=False)
    proof: str
    theorem_4: FasWitness | None
    seconds: float = field(compare=False)
    certificate: Json | None = field(default=None, repr=False, compare=False)
    coin_flips: CoinFlips | None = field(default=None, repr=False, compare=False)

    def passed_on(self, scope: Scope) -> list[str]:
        """The names of the checks that passed at this scope."""
        return [check.name for check in self.checks if (check.verdict, check.scope) == ("pass", scope)]

    @property
    def verdict(self) -> Literal["pass", "fail", "inconclusive"]:
        if any(check.verdict == "fail" for check in self.checks):
            return "fail"
        return "pass" if self.certified and self.nu.exact else "inconclusive"

    def _repr_svg_(self) -> str:
        return _picture(self.graph, self.order, self.cycles)

    def to_json(self) -> Json:
        return super().to_json() | {
            "verdict": self.verdict,
            "nu": self.nu.to_json(),
            "tau": self.tau.to_json(),
            "certified": self.certified,
            "tau_certified": self.tau_certified,
            "theorem_4": self.theorem_4 and self.theorem_4.to_json(),
            "coin_flips": self.coin_flips and self.coin_flips.to_json(),
            "checks": [check.to_json() for check in self.checks],
            **self._provenance(),
        }


@dataclass(frozen=True)
class Verification:
    """The checker's word on a certificate: what it proves, or why it proves nothing."""

    valid: bool
    reason: str
    name: str | None = None
    n: int | None = None

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> Json:
        return {"name": self.name, "n": self.n, "valid": self.valid, "reason": self.reason}
