"""An audit for people: a row for each instance as it comes, and a summary of the checks at the end."""

from __future__ import annotations

import shutil
from typing import TYPE_CHECKING

from tourpack_ilp.cli.output import printable, say
from tourpack_ilp.formats import Instance
from tourpack_ilp.words import counted

if TYPE_CHECKING:
    from tourpack_ilp.results import Audit, Check

_ROW = "{:<12} {:>4} {:>10} {:>10} {:>15} {:>5} {:>6} {:>4} {:>6}"
_SUMMARY_ROW = "{:<16} {:>6} {:>11} {:>6} {:>7} {:>8} {:>9}"
_LEAST_WIDTH = 40
_KEY = (
    "ν is the most arc-disjoint cycles, and τ the size of a smallest feedback arc set (FAS). The FAS column has the "
    "size of the set that the paper's Theorem 4 builds, and its bound. A check runs on the whole graph, on its "
    "completion to a tournament, or only on a part."
)


class Table:
    def __init__(self, verbose: bool) -> None:
        from tourpack_ilp.report.totals import Totals

        self._verbose = verbose
        self._totals = Totals()
        self._width = max(_LEAST_WIDTH, shutil.get_terminal_size().columns)

    def add(self, audit: Audit, first_of_file: Instance | None) -> None:
        from tourpack_ilp.report.reasons import against_chance, trivially_met, without_short_cycles

        lines = []
        if not self._totals.verdicts:
            lines += self._fitted(f"{'checks passed on':>72}")
            heads = "verdict", "n", "ν", "τ", "FAS ≤ 6(k−1)+Λ", "whole", "compl.", "part", "time"
            lines += self._fitted(_ROW.format(*heads))
        self._totals.add(audit)
        lines += [""] * bool(first_of_file) + self._wrapped(audit.name, 0, 2)
        if first_of_file:
            lines += self._wrapped(first_of_file.how, 2, 4)
        lines += self._fitted(_row(audit))
        is_a_file = first_of_file is not None and first_of_file.source == audit.name
        if (self._verbose or is_a_file) and (sentence := against_chance(audit)):
            lines += self._wrapped(sentence, 2, 4)
        for remark in filter(None, (without_short_cycles(audit), trivially_met(audit))):
            lines += self._wrapped(remark, 2, 4)
        for check in audit.checks:
            if self._verbose or check.verdict == "fail" or not audit.certified:
                lines += self._wrapped(_check_line(check), 2, 10)
        skipped = [check.name for check in audit.checks if check.verdict == "skipped"]
        if skipped and audit.certified and not self._verbose:
            lines += self._wrapped(f"skipped: {', '.join(skipped)}", 2, 4)
        say(*lines)

    def close(self, problems: int) -> None:
        totals, verdicts = self._totals, self._totals.verdicts
        if not verdicts:
            return
        lines = ["", *self._fitted(f"{'passed on':>33}")]
        lines += self._fitted(_SUMMARY_ROW.format("check", *totals.COLUMNS))
        for name, counts in totals.checks.items():
            lines += self._fitted(_SUMMARY_ROW.format(name, *(counts[column] or "-" for column in totals.COLUMNS)))
        for name, why in totals.first_skips.items():
            lines += self._wrapped(f"{name} was first skipped because: {why}", 0, 2)
        tally = f"{verdicts['pass']} passed, {verdicts['fail']} failed, {verdicts['inconclusive']} inconclusive"
        others = f"; {counted(problems, 'other problem')}, reported above" if problems else ""
        lines += ["", *self._wrapped(_KEY, 0, 0), "", *self._wrapped(totals.by_scope(), 0, 0)]
        say(*lines, *self._wrapped(f"{verdicts.total()} audited: {tally}{others}.", 0, 0))

    def _fitted(self, row: str) -> list[str]:
        """Where the figures outgrow the columns or the terminal is narrow, the padding goes first."""
        return [row] if len(row) <= self._width else self._wrapped(" ".join(row.split()), 0, 2)

    def _wrapped(self, text: str, first: int, later: int) -> list[str]:
        """Indented lines that fit the terminal, where a character may be two cells wide."""
        from rich.cells import cell_len, chop_cells

        lines, gap = [" " * first], ""
        for word in printable(text).split(" "):
            for piece in chop_cells(word, self._width - max(first, later)) or [""]:
                if cell_len(lines[-1] + gap + piece) > self._width:
                    lines.append(" " * later + piece)
                else:
                    lines[-1] += gap + piece
                gap = ""
            gap = " "
        return lines


def _row(audit: Audit) -> str:
    witness = audit.theorem_4
    bound = (
        "-" if witness is None else f"{witness.size} {'≤' if witness.size <= witness.bound else '>'} {witness.bound}"
    )
    passed = map(len, (audit.passed_on("whole"), audit.passed_on("completion"), audit.passed_on("part")))
    verdict = "FAIL" if audit.verdict == "fail" else audit.verdict
    return _ROW.format(verdict, audit.n, str(audit.nu), str(audit.tau), bound, *passed, f"{audit.seconds:.1f} s")


def _check_line(check: Check) -> str:
    scope = "" if check.verdict == "skipped" else f" ({check.scope})"
    return f"{'FAIL' if check.verdict == 'fail' else check.verdict:<7} {check.name}{scope}: {check.detail}"
