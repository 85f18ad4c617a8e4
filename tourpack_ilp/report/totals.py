"""Counts over a batch of audits. A check that passed counts under its scope, and nowhere else."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from tourpack_ilp.results import Audit
from tourpack_ilp.words import counted


class Totals:
    COLUMNS = ("whole", "completion", "part", "failed", "skipped", "searches")

    def __init__(self, audits: Iterable[Audit] = ()) -> None:
        self.verdicts: Counter[str] = Counter()
        self.checks: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self.first_skips: dict[str, str] = {}
        self.reused = self.open_tau = self.uncertified_tau = 0
        for audit in audits:
            self.add(audit)

    def add(self, audit: Audit) -> None:
        self.verdicts[audit.verdict] += 1
        self.open_tau += not audit.tau.exact
        self.uncertified_tau += not audit.tau_certified
        for check in audit.checks:
            self.reused += check.reused
            column = {"pass": check.scope, "fail": "failed", "skipped": "skipped"}[check.verdict]
            self.checks[check.name].update({column: 1, "searches": check.searches})
            if check.verdict == "skipped":
                self.first_skips.setdefault(check.name, check.detail)

    def of_tau(self) -> str:
        """Such as " τ is open for 2 and not certified for 1.", to follow the verdicts, which do not depend on τ."""
        counts = {"open": self.open_tau, "not certified": self.uncertified_tau}
        told = " and ".join(f"{state} for {count:,}" for state, count in counts.items() if count)
        return f" τ is {told}." if told else ""

    def of_the_store(self) -> str:
        return f"{counted(self.reused, 'cross-check')} {'was' if self.reused == 1 else 'were'} reused from the store."

    def by_scope(self) -> str:
        """Such as "Of 11 checks: 9 passed on the whole, 2 on a part only"."""
        counts = sum(self.checks.values(), Counter[str]())
        endings = "passed on the whole", "on the completion", "on a part only", "failed", "skipped"
        told = [
            f"{counts[column]:,} {ending}"
            for column, ending in zip(self.COLUMNS[:-1], endings, strict=True)
            if counts[column] or column == "whole"
        ]
        return f"Of {counted(counts.total() - counts['searches'], 'check')}: {', '.join(told)}."


def of_copies(count: int) -> str:
    return f"{counted(count, 'instance')} {'has' if count == 1 else 'have'} the graph of an earlier one"
