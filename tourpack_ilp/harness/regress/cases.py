"""The records of a regression run: one `Case` for each instance, and the `Regression` that holds them."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import get_args

from tourpack_ilp.harness.regress.failures import Failure
from tourpack_ilp.harness.regress.oracle import JSON_KEYS, Problem
from tourpack_ilp.harness.regress.solvers import Verdict
from tourpack_ilp.results import Bounds, Json, Record
from tourpack_ilp.words import counted


@dataclass(frozen=True)
class Case(Record):
    """The verdict on one instance.

    `expected` bounds the optimum, and is `certified` unless a search alone vouches for τ's lower bound. `gap` is how
    far an accepted heuristic answer stays from the best known. `shrunk` is the smallest failure of the same kind.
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

    def to_json(self) -> Json:
        return super().to_json() | {
            "verdict": self.verdict,
            "detail": self.detail,
            "value": self.value,
            JSON_KEYS[self.problem]: self.expected.to_json(),
            "certified": self.certified,
            "gap": self.gap,
            "shrunk": self.shrunk and self.shrunk.to_json(),
        }


@dataclass(frozen=True, repr=False)
class Regression:
    """A whole run. It is true when every instance passed, and prints as a report."""

    cases: tuple[Case, ...]
    failures: tuple[Failure, ...]
    notes: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return {case.verdict for case in self.cases} == {"pass"}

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

    def add(self, case: Case) -> None:
        self._verdicts[case.verdict] += 1
        self._uncertified += not case.certified
        if case.gap is not None:
            if case.gap > max(self._gaps, default=0):
                self._widest = case
            self._gaps[case.gap] += 1

    def lines(self) -> list[str]:
        counts = ", ".join(f"{self._verdicts[v]:,} {v}" for v in get_args(Verdict) if self._verdicts[v])
        total = self._verdicts.total()
        lines = [f"{counted(total, 'instance')}: {counts}"] if total else []
        if self._gaps:
            gaps = ", ".join(f"{gap} on {count:,}" for gap, count in sorted(self._gaps.items()))
            lines.append(f"Gap to the best known: {gaps}")
        if self._widest:
            lines.append(f"Widest gap: {self._widest.name} {self._widest.detail}")
        if self._uncertified:
            lines.append(f"On {self._uncertified:,}, our lower bound on τ is from a search, without a certificate.")
        return lines
