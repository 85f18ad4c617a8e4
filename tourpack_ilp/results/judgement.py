"""The result of `check`."""

from dataclasses import dataclass, field
from typing import Literal

from tourpack_ilp.results.base import Bounds, Finding, Json, Labelled

_JSON_KEYS = {"cycles": "nu", "triangles": "nu3", "fas": "tau"}


@dataclass(frozen=True)
class Judgement(Finding):
    """What somebody's solution is worth. It is true when the solution is proved optimal.

    `value` is its number of cycles or arcs, or their weight. `bounds` are on the optimum, and `certificate` proves
    them. A solution that cannot be read or does not hold has none of these three, and `line` is its first wrong line,
    where one line is at fault.

    `better` is our own solution to a suboptimal one, in the same form. It has a row for each cycle or arc, or is one
    ranking.
    """

    problem: Literal["cycles", "triangles", "fas"]
    weighted: bool
    verdict: Literal["optimal", "suboptimal", "invalid", "inconclusive"]
    detail: str
    value: float | None = None
    bounds: Bounds | None = None
    line: int | None = None
    better: tuple[Labelled, ...] | Labelled | None = field(default=None, repr=False)
    certificate: Json | None = field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.verdict == "optimal"

    @property
    def certified(self) -> bool:
        return self.certificate is not None

    def to_json(self) -> Json:
        better = None if self.better is None else [row if isinstance(row, str) else list(row) for row in self.better]
        return super().to_json() | {
            "problem": self.problem,
            "weighted": self.weighted,
            "verdict": self.verdict,
            "detail": self.detail,
            "value": self.value,
            _JSON_KEYS[self.problem]: self.bounds and self.bounds.to_json(),
            "certified": self.certified,
            "line": self.line,
            "better": better,
            **self._provenance(),
        }
