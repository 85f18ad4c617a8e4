"""`tourpack audit`."""

from __future__ import annotations

import hashlib
import os
import shlex
import sys
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from tourpack_ilp.cli.audit_progress import Watch
from tourpack_ilp.cli.audit_table import Table
from tourpack_ilp.cli.batch import Reader
from tourpack_ilp.cli.options import AsJson, CertificateFile, Inputs, Jobs, Junit, Scheduler, Seed, TimeLimit
from tourpack_ilp.cli.output import Exit, Status, say_json, warn
from tourpack_ilp.cli.progress import Bar, progress_bar
from tourpack_ilp.cli.reading import reads_input, show_example
from tourpack_ilp.cli.writing import Outputs
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import ReadOptions
from tourpack_ilp.formats.files import Kind, write_atomically
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, graceful_interrupt, interrupted

if TYPE_CHECKING:
    from tourpack_ilp.report.origin import Run
    from tourpack_ilp.results import Audit

_EXITS = {"pass": Exit.DONE, "fail": Exit.FAILED, "inconclusive": Exit.UNPROVED}
_NOT_LISTED = "any input that is not listed was not audited."


@reads_input
def audit(
    inputs: Inputs,
    options: ReadOptions,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="List every check of every instance.")] = False,
    report: Annotated[
        Path | None,
        typer.Option("--report", metavar="FILE.html", help="Also write a page with pictures and the proofs."),
    ] = None,
    certificate: CertificateFile = None,
    junit: Junit = None,
    failures: Annotated[
        Path, typer.Option("--failures", metavar="DIR", help="Where an instance that fails is saved.")
    ] = Path("tourpack-failures"),
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Seed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Prove ν, compare all methods, and check the paper's bounds."""
    status, table = Status(), Table(verbose)
    graphs, outputs = Reader(inputs, options, status), Outputs(inputs, status)
    files = _Files(outputs, status, inputs, _run(seed, time_limit) if report else None)
    outputs.add("--report", report, Kind.REPORT, lambda: files.page(report))
    outputs.add("--junit", junit, Kind.JUNIT, files.junit)
    keep = outputs.certificates(certificate)
    settings = {"time_limit": time_limit, "seed": seed, "keep_certificate": bool(report or certificate)}
    with (
        outputs,
        graceful_interrupt(),
        progress_bar("reading") as bar,
        closing(_audits(files.noting(graphs), inputs, bar, settings, jobs, scheduler)) as audits,
    ):
        for result in audits:
            status.note(_EXITS[result.verdict])
            if report or junit:
                files.audits.append(result)
            keep(result.certificate)
            try:
                if as_json:
                    say_json(result.to_json())
                else:
                    table.add(result, first := graphs.first_of_file(result.graph))
                    show_example(first)
            finally:
                if result.verdict == "fail" or not result.certified:
                    _save(result, failures, f"--seed {seed} --time-limit {time_limit:g}", status)
        if interrupted():
            files.was_interrupted = True
            status.error(f"Interrupted: {_NOT_LISTED}", Exit.UNPROVED)
    if not as_json:
        table.close(status.problem_count)
    status.exit()


def _run(seed: int, time_limit: float) -> Run:
    from tourpack_ilp.report.origin import Run

    return Run(shlex.join(["tourpack", *sys.argv[1:]]), seed, time_limit)


@dataclass
class _Files:
    """The report and the JUnit file, which are written once the run is over."""

    outputs: Outputs
    status: Status
    inputs: list[str]
    run: Run | None
    audits: list[Audit] = field(default_factory=list)
    was_interrupted: bool = False

    def noting(self, graphs: Reader) -> Iterator[Graph]:
        """The same graphs, with the digest of each file taken as it is read."""
        if self.run:
            self.run.note_inputs(filter(os.path.isfile, self.inputs))
        for graph in graphs:
            if self.run:
                self.run.note_inputs([graphs.source])
            yield graph

    def junit(self) -> str | None:
        return _junit(self.audits, self._problems()) if self.audits else None

    def page(self, path: Path | None) -> str | None:
        from tourpack_ilp.report.page import report_for

        if not (path and self.run and self.audits):
            return None
        cut_short = self.was_interrupted or bool(self.outputs.cut_short)
        return report_for(
            path,
            self.audits,
            self._problems(),
            cut_short,
            self.run,
            lambda beside, lines: self.outputs.write(beside, Kind.CERTIFICATES, lines),
        )

    def _problems(self) -> list[str]:
        why = self.outputs.cut_short
        return self.status.problems + [f"The run was cut short ({why}): {_NOT_LISTED}"] * bool(why)


def _audits(
    graphs: Iterable[Graph],
    inputs: list[str],
    bar: Bar,
    settings: dict[str, Any],
    jobs: int | None,
    scheduler: str | None,
) -> Generator[Audit, None, None]:
    from tourpack_ilp.harness.audit import audit_for_batch, unaudited
    from tourpack_ilp.results import Check
    from tourpack_ilp.workers.executor import Lost, run_ordered

    watch = Watch(bar)
    work = partial(audit_for_batch, **settings, watched=bar.is_shown and scheduler is None)
    run = run_ordered(work, watch.handing_out(graphs, inputs), jobs=jobs, scheduler=scheduler, watcher=watch.heard)
    with closing(run):
        for graph, result in run:
            watch.finished()
            yield unaudited(graph, Check("worker", "skipped", result.reason)) if isinstance(result, Lost) else result


def _save(result: Audit, folder: Path, settings: str, status: Status) -> None:
    """Keep the instance in the numbering that it was audited in, and say how to audit it again."""
    text = result.graph.digraph6() + "\n"
    path = folder / f"audit-n{result.n}-{hashlib.sha256(text.encode()).hexdigest()[:10]}.d6"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        write_atomically(path, text)
    except (OSError, InputError) as error:
        status.error(f"{result.name} could not be saved: {error}\nIt is {text.strip()}")
        return
    ties = " --digraph" if result.graph.short_cycles else "" if result.graph.is_tournament else " --ties drop"
    warn(f"{result.name} is saved. To reproduce: tourpack audit {shlex.quote(str(path))}{ties} {settings} --verbose")


def _junit(audits: list[Audit], problems: list[str]) -> str:
    from tourpack_ilp.report.junit import JunitCase, junit_xml

    cases = [JunitCase(problem.partition("\n")[0], "error", problem) for problem in problems]
    for result in audits:
        failed = "\n".join(f"{check.name}: {check.detail}" for check in result.checks if check.verdict == "fail")
        case = JunitCase(result.name, "fail" if failed else "pass", failed, result.seconds)
        if result.verdict == "inconclusive":
            case = replace(case, status="skipped", message=f"inconclusive: ν = {result.nu}")
        cases.append(case)
    return junit_xml("tourpack audit", cases)
