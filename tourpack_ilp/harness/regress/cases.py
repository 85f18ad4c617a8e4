"""The records of a regression run: one `Case` for each instance, and the `Regression` that holds them."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import get_args

from tourpack_ilp.harness.regress.baseline import Change
from tourpack_ilp.harness.regress.failures import Failure
from tourpack_ilp.harness.regress.judge import KernelSize
from tourpack_ilp.harness.regress.oracle import JSON_KEYS
from tourpack_ilp.harness.regress.replies import WITH_K, Problem, Verdict
from tourpack_ilp.results import Bounds, Json, Record
from tourpack_ilp.words import counted


@dataclass(frozen=True)
class Case(Record):
    """The verdict on one instance.

    `expected` bounds the optimum, and is `certified` unless a search alone vouches for τ's lower bound. `gap` is how
    far an accepted heuristic answer stays from the best known. `shrunk` is the smallest failure of the same kind.
    `k` is the parameter at which a solver of `decide` or `kernel` did not pass, and `kernels` has the kernels' sizes.
    `seconds` is the solver's own time over all its runs, and `change` what is new since a baseline.
    """

    problem: Problem
    verdict: Verdict
    detail: str
    value: int | None
    expected: Bounds
    certified: bool
    gap: int | None
    shrunk: Failure | None
    seconds: float = field(compare=False)
    k: int | None = None
    kernels: tuple[KernelSize, ...] = field(default=(), repr=False)
    triangles: bool = False
    change: Change | None = None

    @property
    def counts_as_failed(self) -> bool:
        """Whether it failed, and did not already in the baseline."""
        return self.verdict not in ("pass", "inconclusive") and self.change != "still fails"

    @property
    def vertices_per_k(self) -> float | None:
        """The most vertices that a kernel kept for each unit of the k that was asked."""
        return max((size.per_k for size in self.kernels if size.per_k is not None), default=None)

    def to_json(self) -> Json:
        record = super().to_json() | {
            "verdict": self.verdict,
            "detail": self.detail,
            "value": self.value,
            JSON_KEYS["triangles" if self.triangles else self.problem]: self.expected.to_json(),
            "certified": self.certified,
            "gap": self.gap,
            "shrunk": self.shrunk and self.shrunk.to_json(),
            "seconds": round(self.seconds, 4),
            "change": self.change,
        }
        if self.problem in WITH_K:
            record["k"] = self.k
        if self.problem == "kernel":
            record["vertices_per_k"] = self.vertices_per_k
        return record


@dataclass(frozen=True, repr=False)
class Regression:
    """A whole run. It is true when every instance passed or failed as in the baseline, and prints as a report."""

    cases: tuple[Case, ...]
    failures: tuple[Failure, ...]
    notes: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return bool(self.cases) and all(case.verdict == "pass" or case.change == "still fails" for case in self.cases)

    @property
    def vertices_per_k(self) -> float | None:
        """The most vertices that any kernel kept for each unit of k."""
        return max((ratio for case in self.cases if (ratio := case.vertices_per_k) is not None), default=None)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<Regression of {self._tally().lines()[0]}>"

    def __str__(self) -> str:
        return "\n".join([*map(str, self.failures), *self._tally().lines(), *self.notes])

    def _tally(self) -> Tally:
        tally = Tally()
        for case in self.cases:
            tally.add(case)
        return tally


class Tally:
    """The closing summary of a run, in constant memory."""

    def __init__(self) -> None:
        self._verdicts: Counter[str] = Counter()
        self._gaps: Counter[int] = Counter()
        self._widest: Case | None = None
        self._uncertified = 0
        self._largest: tuple[float, KernelSize, str] | None = None
        self._not_tournaments = 0

    def add(self, case: Case) -> None:
        self._verdicts[case.verdict] += 1
        self._uncertified += not case.certified
        if case.gap is not None:
            if case.gap > max(self._gaps, default=0):
                self._widest = case
            self._gaps[case.gap] += 1
        for size in case.kernels:
            self._not_tournaments += case.graph.is_tournament and not size.is_tournament
            if size.per_k is not None and (self._largest is None or size.per_k > self._largest[0]):
                self._largest = size.per_k, size, case.name

    def lines(self) -> list[str]:
        counts = ", ".join(f"{self._verdicts[v]:,} {v}" for v in get_args(Verdict) if self._verdicts[v])
        total = self._verdicts.total()
        lines = [f"{counted(total, 'instance')}: {counts}"] if total else []
        if self._gaps:
            gaps = ", ".join(f"{gap} on {count:,}" for gap, count in sorted(self._gaps.items()))
            lines.append(f"Gap to the best known: {gaps}")
        if self._widest:
            lines.append(f"Widest gap: {self._widest.name} {self._widest.detail}")
        if self._largest:
            ratio, size, name = self._largest
            where = f"{size.n} at k = {size.k}, on {name}"
            lines.append(f"Largest kernel: {round(ratio, 2):g} vertices for each unit of k ({where})")
        if self._not_tournaments:
            lines.append(f"Kernels of tournaments that are not tournaments themselves: {self._not_tournaments:,}")
        if self._uncertified:
            lines.append(f"On {self._uncertified:,}, our lower bound on τ is from a search, without a certificate.")
        return lines
