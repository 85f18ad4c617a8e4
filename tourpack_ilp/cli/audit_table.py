"""An audit for people: a row for each instance as it comes, and a summary of the checks at the end."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import TYPE_CHECKING

from tourpack_ilp.cli.output import say
from tourpack_ilp.formats import Instance
from tourpack_ilp.words import counted

if TYPE_CHECKING:
    from tourpack_ilp.results import Audit, Check

_ROW = "{:<12} {:>5} {:>11} {:>11} {:>14} {:>7} {:>8}  {}"
_SUMMARY_ROW = "{:<16} {:>6} {:>6} {:>7} {:>8}  {}"


class Table:
    def __init__(self, verbose: bool) -> None:
        self._verbose = verbose
        self._verdicts: Counter[str] = Counter()
        self._checks: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._why_skipped: dict[str, str] = {}

    def add(self, audit: Audit, first_of_file: Instance | None) -> None:
        if not self._verdicts:
            say(_ROW.format("verdict", "n", "ν", "τ", "FAS ≤ 6(k−1)", "checks", "seconds", "instance"))
        self._verdicts[audit.verdict] += 1
        for check in audit.checks:
            self._checks[check.name].update({check.verdict: 1, "searches": check.searches})
            if check.verdict == "skipped":
                self._why_skipped.setdefault(check.name, check.detail)
        listed = [check for check in audit.checks if self._verbose or check.verdict == "fail" or not audit.certified]
        say(_row(audit) + (f" ({first_of_file.how})" if first_of_file else ""), *map(_check_line, listed))

    def close(self, problems: int) -> None:
        if not self._verdicts:
            return
        say("", _SUMMARY_ROW.format("check", "passed", "failed", "skipped", "searches", "first skip").rstrip())
        for name, count in self._checks.items():
            numbers = count["pass"], count["fail"], count["skipped"], count["searches"] or "-"
            say(_SUMMARY_ROW.format(name, *numbers, self._why_skipped.get(name, "")).rstrip())
        verdicts = self._verdicts
        tally = f"{verdicts['pass']} passed, {verdicts['fail']} failed, {verdicts['inconclusive']} inconclusive"
        others = f"; {counted(problems, 'other problem')}, reported above" if problems else ""
        say("", f"{verdicts.total()} audited: {tally}{others}.")


def _row(audit: Audit) -> str:
    witness = audit.theorem_4
    bound = (
        "-" if witness is None else f"{witness.size} {'≤' if witness.size <= witness.bound else '>'} {witness.bound}"
    )
    passed = f"{sum(check.verdict == 'pass' for check in audit.checks)}/{len(audit.checks)}"
    verdict = "FAIL" if audit.verdict == "fail" else audit.verdict
    return _ROW.format(
        verdict, audit.n, str(audit.nu), str(audit.tau), bound, passed, f"{audit.seconds:.1f}", audit.name
    )


def _check_line(check: Check) -> str:
    return f"  {'FAIL' if check.verdict == 'fail' else check.verdict:<8} {check.name:<17} {check.detail}"
