"""The audit's checks of colour coding and DAG paths against the exact side, at k = ν and ν+1.

Shortcuts settle most instances before a search starts, so small tournaments also go to the search as they are.
"""

from collections import Counter
from dataclasses import dataclass, field
from functools import partial

from tourpack_ilp.harness.audit.cases import Case, Samples
from tourpack_ilp.harness.audit.verdicts import OutOfReach, judged, require
from tourpack_ilp.limits import Deadline
from tourpack_ilp.paper import methods
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.results import Check
from tourpack_ilp.words import counted

_STEPS = 40_000  # for one comparison
_DIRECT = {"colour-coding": 7, "dag-paths": 14}  # the most vertices that a search is given without shortcuts


def search_checks(whole: Case, samples: Samples, deadline: Deadline, seed: int) -> list[Check]:
    return [judged(method, partial(_Comparisons(method, deadline, seed).check, whole, samples)) for method in _DIRECT]


@dataclass
class _Comparisons:
    method: str
    deadline: Deadline
    seed: int
    agreed: list[Case] = field(default_factory=list)
    unknown: int = 0
    searches: int = 0
    reached: bool = False

    def check(self, whole: Case, samples: Samples) -> tuple[str, int]:
        if not whole.too_large:
            self._compare(whole, shortcuts=True)
        if not self._search(whole) and not self.deadline.expired:
            for case in samples():
                self._search(case)
        if not self.reached:
            raise OutOfReach(
                f"{'the time' if self.deadline.expired else 'its work'} limit came before any search ended"
            )
        return self._summary(), self.searches

    def _summary(self) -> str:
        on_whole = sum(case.known is not None for case in self.agreed)
        parts = Counter(case.kind for case in set(self.agreed) if case.known is None)
        places = [f"{on_whole} on the whole" if on_whole else "the whole is out of reach"]
        if parts:
            named = " and ".join(counted(count, kind) for kind, count in sorted(parts.items()))
            places.append(f"{len(self.agreed) - on_whole} on {named}")
        agree = counted(len(self.agreed), "comparison agrees", "comparisons agree")
        rest = f"; {self.unknown} more undecided" if self.unknown else ""
        return f"{agree} ({', '.join(places)}), {self.searches} by the search itself{rest}"

    def _search(self, case: Case) -> bool:
        return case.tournament.n <= _DIRECT[self.method] and self._compare(case, shortcuts=False)

    def _compare(self, case: Case, shortcuts: bool) -> bool:
        """Whether the method answered both questions. A wrong answer or bound is a fault."""
        unknown = self.unknown
        for k in case.questions:
            if self.deadline.expired:
                self.unknown += 1
                continue
            budget = Budget(self.deadline, _STEPS)
            outcome = methods.run_within(self.method, case.tournament, k, budget, self.seed, shortcuts)
            at = case.at(k) if shortcuts else f"{case.at(k)} {methods.NO_SHORTCUTS},"
            require(case.tournament.is_packing(outcome.cycles), f"{at} its cycles are not a packing")
            found = len(outcome.cycles)
            require(found <= case.nu.upper, f"{at} it found {found} cycles")
            require(outcome.upper >= case.nu.lower, f"{at} it says that there are at most {outcome.upper} cycles")
            if outcome.nu.reaches(k) == "unknown":
                self.unknown += 1
            else:
                self.agreed.append(case)
                self.reached |= outcome.decided_by == "search"
                # A search that had nothing to try, as at k = 0 or with fewer than k feedback arcs, tested nothing.
                self.searches += outcome.decided_by == "search" and budget.spent > 0
        return self.unknown == unknown
