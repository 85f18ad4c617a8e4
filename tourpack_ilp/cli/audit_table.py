"""An audit for people: a row for each instance as it comes, and a summary of the checks at the end."""

from __future__ import annotations

import shutil
from collections.abc import Sequence
from itertools import chain, repeat
from typing import TYPE_CHECKING

from tourpack_ilp.cli.output import say
from tourpack_ilp.formats import Instance
from tourpack_ilp.words import counted, printable

if TYPE_CHECKING:
    from tourpack_ilp.results import Audit, Check

_WIDTHS = {"nu": 10, "nu3": 10, "tau": 10, "weighted_tau": 15}
_SUMMARY_ROW = "{:<16} {:>6} {:>11} {:>6} {:>7} {:>8} {:>9}"
_LEAST_WIDTH = 40
_FIXED_WIDTH = 24  # of the verdict, n and the time
_OF_VALUES = "ν is the most arc-disjoint cycles, and τ the size of a smallest feedback arc set (FAS)."
_OF_MORE_VALUES = {
    "nu3": "ν₃ is the most arc-disjoint triangles.",
    "weighted_tau": "τ by weight is the least weight of a FAS.",
}
_OF_FAS = "The FAS column has the size of the set that the paper's Theorem 4 builds, and its bound."
_OF_SCOPES = "A check runs on the whole graph, on its completion to a tournament, or only on a part."


class Table:
    def __init__(self, verbose: bool, *, triangles: bool = False, weighted: bool = False, has_store: bool = False):
        from tourpack_ilp.report.totals import Totals
        from tourpack_ilp.report.values import columns

        self.totals = Totals()
        self._verbose, self._has_store = verbose, has_store
        self._width = max(_LEAST_WIDTH, shutil.get_terminal_size().columns)
        self._columns = columns(triangles=triangles, weighted=weighted)
        # Where more values leave no room, the FAS column goes, and then the counts of checks.
        room = self._width - _FIXED_WIDTH - sum(1 + _WIDTHS[column.key] for column in self._columns)
        self._has_scopes = room >= len(_scopes("", "", "")) or len(self._columns) == 2
        self._has_fas = room >= len(_fas("") + _scopes("", "", "")) or len(self._columns) == 2

    def add(self, audit: Audit, first_of_file: Instance | None) -> None:
        from tourpack_ilp.report.reasons import against_chance, trivially_met, why_inconclusive, without_short_cycles

        lines = [] if self.totals.verdicts else self._headings()
        self.totals.add(audit)
        lines += [""] * bool(first_of_file) + self._wrapped(audit.name, 0, 2)
        if first_of_file:
            lines += self._wrapped(first_of_file.how, 2, 4)
        lines += self._fitted(self._row_of(audit))
        is_a_file = first_of_file is not None and first_of_file.source == audit.name
        remarks = (
            why_inconclusive(audit) if audit.verdict == "inconclusive" else None,
            None if audit.same_as is None else f"the same graph as {audit.same_as}",
            against_chance(audit) if self._verbose or is_a_file else None,
            without_short_cycles(audit),
            trivially_met(audit),
        )
        for remark in filter(None, remarks):
            lines += self._wrapped(remark, 2, 4)
        for check in audit.checks:
            if self._verbose or check.verdict == "fail" or not audit.certified:
                lines += self._wrapped(_check_line(check), 2, 10)
        skipped = [check.name for check in audit.checks if check.verdict == "skipped" and not check.inconclusive]
        if skipped and audit.certified and not self._verbose:
            lines += self._wrapped(f"skipped: {', '.join(skipped)}", 2, 4)
        say(*lines)

    def _headings(self) -> list[str]:
        values = [column.heading for column in self._columns]
        row = self._row("verdict", "n", values, "FAS ≤ 6(k−1)+Λ", ("whole", "compl.", "part"), "time")
        above = self._fitted("checks passed on".rjust(len(row) - 8)) if self._has_scopes else []
        return above + self._fitted(row)

    def _row_of(self, audit: Audit) -> str:
        fas = "-"
        if witness := audit.theorem_4:
            fas = f"{witness.size} {'≤' if witness.size <= witness.bound else '>'} {witness.bound}"
        passed = [len(audit.passed_on(scope)) for scope in ("whole", "completion", "part")]
        verdict = "FAIL" if audit.verdict == "fail" else audit.verdict
        values = [column.text(audit) for column in self._columns]
        return self._row(verdict, audit.n, values, fas, passed, f"{audit.seconds:.1f} s")

    def _row(self, verdict: str, n: object, values: list[str], fas: str, passed: Sequence[object], time: str) -> str:
        cells = "".join(f" {value:>{_WIDTHS[column.key]}}" for column, value in zip(self._columns, values, strict=True))
        return f"{verdict:<12} {n:>4}{cells}{_fas(fas) * self._has_fas}{_scopes(*passed) * self._has_scopes} {time:>6}"

    def close(self, problems: int, copies: Sequence[str] = ()) -> None:
        totals, verdicts = self.totals, self.totals.verdicts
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
        lines += ["", *self._wrapped(self._key(), 0, 0), ""]
        for line, indent in zip(copies, chain([0], repeat(2)), strict=False):
            lines += self._wrapped(line, indent, 4)
        for line in [totals.by_scope(), *[totals.of_the_store()] * self._has_store]:
            lines += self._wrapped(line, 0, 0)
        say(*lines, *self._wrapped(f"{verdicts.total()} audited: {tally}{others}.{totals.of_tau()}", 0, 0))

    def _key(self) -> str:
        from tourpack_ilp.report.values import MEANING_OF_THE_MARK

        values = [_OF_VALUES, *filter(None, (_OF_MORE_VALUES.get(column.key) for column in self._columns))]
        mark = [MEANING_OF_THE_MARK] * bool(self.totals.uncertified_tau)
        return " ".join([*values, *mark, *[_OF_FAS] * self._has_fas, _OF_SCOPES])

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


def _fas(text: str) -> str:
    return f" {text:>15}"


def _scopes(whole: object, completion: object, part: object) -> str:
    return f" {whole:>5} {completion:>6} {part:>4}"


def _check_line(check: Check) -> str:
    scope = "" if check.verdict == "skipped" else f" ({check.scope}{', reused' * check.reused})"
    return f"{'FAIL' if check.verdict == 'fail' else check.verdict:<7} {check.name}{scope}: {check.detail}"
