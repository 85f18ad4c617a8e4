"""The files of `tourpack audit`, which are written once the run is over."""

from __future__ import annotations

import os
import shlex
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from tourpack_ilp.cli.batch import Reader
from tourpack_ilp.cli.output import Status
from tourpack_ilp.cli.writing import Outputs
from tourpack_ilp.formats.files import Kind
from tourpack_ilp.graph import Graph

if TYPE_CHECKING:
    from tourpack_ilp.report.origin import Run
    from tourpack_ilp.results import Audit

NOT_LISTED = "any input that is not listed was not audited."


class Files:
    def __init__(
        self,
        outputs: Outputs,
        status: Status,
        report: Path | None,
        junit: Path | None,
        table: Path | None,
        certificate: Path | None,
        seed: int,
        time_limit: float,
    ) -> None:
        self.was_interrupted = False
        self._outputs, self._status = outputs, status
        self._audits: list[Audit] = []
        self._keeps_audits = bool(report or junit or table)
        self._run: Run | None = None
        if report:
            from tourpack_ilp.report.origin import Run

            self._run = Run(shlex.join(["tourpack", *sys.argv[1:]]), seed, time_limit)
            outputs.add("--report", report, Kind.REPORT, partial(self._page, report, self._run))
        outputs.add("--junit", junit, Kind.JUNIT, self._junit)
        if table:
            from tourpack_ilp.report.table import table_writer

            rows = table_writer(table)
            outputs.add("--table", table, Kind.TABLE, lambda: rows(self._audits) if self._audits else None)
        self._keep_certificate = outputs.certificates(certificate)

    def noting(self, graphs: Reader, inputs: list[str]) -> Iterator[Graph]:
        """The same graphs, with the digest of each file taken for the report as it is read."""
        if self._run:
            self._run.note_inputs(filter(os.path.isfile, inputs))
        for graph in graphs:
            if self._run:
                self._run.note_inputs([graphs.source])
            yield graph

    def add(self, audit: Audit) -> None:
        if self._keeps_audits:
            self._audits.append(audit)
        self._keep_certificate(audit.certificate)
        self._keep_certificate(audit.weighted_certificate)

    def _junit(self) -> str | None:
        from tourpack_ilp.report.audit_junit import audit_xml

        return audit_xml(self._audits, self._problems()) if self._audits else None

    def _page(self, path: Path, run: Run) -> str | None:
        from tourpack_ilp.report.page import report_for

        def write_beside(beside: Path, lines: list[str]) -> None:
            self._outputs.write(beside, Kind.CERTIFICATES, lines)

        cut_short = self.was_interrupted or bool(self._outputs.cut_short)
        return report_for(path, self._audits, self._problems(), cut_short, run, write_beside) if self._audits else None

    def _problems(self) -> list[str]:
        why = self._outputs.cut_short
        return self._status.problems + [f"The run was cut short ({why}): {NOT_LISTED}"] * bool(why)
