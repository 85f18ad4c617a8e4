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
        for audit in audits:
            self.add(audit)

    def add(self, audit: Audit) -> None:
        self.verdicts[audit.verdict] += 1
        for check in audit.checks:
            column = {"pass": check.scope, "fail": "failed", "skipped": "skipped"}[check.verdict]
            self.checks[check.name].update({column: 1, "searches": check.searches})
            if check.verdict == "skipped":
                self.first_skips.setdefault(check.name, check.detail)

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
