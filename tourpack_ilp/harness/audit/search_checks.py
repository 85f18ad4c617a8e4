"""The audit's checks of colour coding and DAG paths against the exact side, at k = ν and ν+1.

Shortcuts settle most instances before a search starts, so small tournaments also go to the search as they are.
"""

from dataclasses import dataclass, field

from tourpack_ilp.harness.audit.cases import WHOLE_SHARE, Case, Samples, described
from tourpack_ilp.harness.audit.verdicts import OutOfReach, Trial, require
from tourpack_ilp.limits import Deadline
from tourpack_ilp.paper import methods
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.words import counted

_STEPS = 40_000  # for one comparison
_DIRECT = {"colour-coding": 7, "dag-paths": 14}  # the most vertices that a search is given without shortcuts


def search_check(method: str, trial: Trial, whole: Case, samples: Samples, deadline: Deadline, seed: int) -> str:
    """The scope is the whole's only if the method answered both questions there, and not by shortcuts alone."""
    comparisons = _Comparisons(method, trial, deadline.share(WHOLE_SHARE), seed)
    settled = not whole.too_large and comparisons.compare(whole, shortcuts=True) and trial.searches > 0
    if comparisons.search(whole):
        settled = True
    elif not deadline.expired:
        comparisons.deadline = deadline
        for case in samples():
            comparisons.search(case)
    trial.scope = whole.scope if settled or not comparisons.agreed else "part"
    if not comparisons.reached:
        raise OutOfReach(f"{'the time' if deadline.expired else 'its work'} limit came before any search ended")
    return comparisons.summary(whole)


@dataclass
class _Comparisons:
    method: str
    trial: Trial
    deadline: Deadline
    seed: int
    agreed: list[Case] = field(default_factory=list)
    unknown: int = 0
    reached: bool = False

    def summary(self, whole: Case) -> str:
        parts = [case for case in self.agreed if case is not whole]
        on_whole = len(self.agreed) - len(parts)
        places = [f"{on_whole} on the {whole.kind}" if on_whole else f"the {whole.kind} is out of reach"]
        if parts:
            places.append(f"{len(parts)} on {described(parts, whole)}")
        agree = counted(len(self.agreed), "comparison agrees", "comparisons agree")
        rest = f"; {self.unknown} more undecided" if self.unknown else ""
        return f"{agree} ({'; '.join(places)}), {self.trial.searches} by the search itself{rest}"

    def search(self, case: Case) -> bool:
        return case.tournament.n <= _DIRECT[self.method] and self.compare(case, shortcuts=False)

    def compare(self, case: Case, shortcuts: bool) -> bool:
        """Whether the method answered both questions. A wrong answer or bound is a fault."""
        unknown, self.trial.scope = self.unknown, case.scope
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
                self.trial.searches += outcome.decided_by == "search" and budget.spent > 0
        return self.unknown == unknown
