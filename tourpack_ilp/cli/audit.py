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
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from tourpack_ilp.cli.audit_progress import Watch
from tourpack_ilp.cli.audit_table import Table
from tourpack_ilp.cli.batch import Reader, certificate_file
from tourpack_ilp.cli.options import AsJson, CertificateFile, Inputs, Jobs, Junit, Scheduler, Seed, TimeLimit
from tourpack_ilp.cli.output import Exit, Status, say_json, warn
from tourpack_ilp.cli.progress import Bar, progress_bar
from tourpack_ilp.cli.reading import reads_input, show_example
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import ReadOptions
from tourpack_ilp.formats.files import check_target, write_atomically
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
    targets = {"--report": report, "--junit": junit, "--certificate": certificate}
    _check_targets({flag: path for flag, path in targets.items() if path}, inputs)
    status, table = Status(), Table(verbose)
    graphs = Reader(inputs, options, status)
    files = _Files(report, junit, inputs, _run(seed, time_limit) if report else None)
    settings = {"time_limit": time_limit, "seed": seed, "keep_certificate": bool(report or certificate)}
    try:
        with (
            graceful_interrupt(),
            certificate_file(certificate, inputs) as keep,
            progress_bar("reading") as bar,
            closing(_audits(files.noting(graphs), inputs, bar, settings, jobs, scheduler)) as audits,
        ):
            for result in audits:
                status.note(_EXITS[result.verdict])
                if report or junit:
                    files.audits.append(result)
                if result.certificate:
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
            if cut_short := interrupted():
                status.error(f"Interrupted: {_NOT_LISTED}", Exit.UNPROVED)
    except (OSError, KeyboardInterrupt) as stop:  # as when the output is piped into `head`
        why = "the output was closed" if isinstance(stop, BrokenPipeError) else str(stop) or "interrupted"
        files.write([*status.problems, f"The run was cut short ({why}): {_NOT_LISTED}"], cut_short=True)
        raise
    files.write(status.problems, cut_short)
    if not as_json:
        table.close(status.problem_count)
    status.exit()


def _check_targets(targets: dict[str, Path], inputs: list[str]) -> None:
    for (flag, path), (other_flag, other) in combinations(targets.items(), 2):
        if path.resolve() == other.resolve():
            raise InputError(f"{flag} and {other_flag} name the same file")
    for path in targets.values():
        check_target(path, inputs)


def _run(seed: int, time_limit: float) -> Run:
    from tourpack_ilp.report.origin import Run

    return Run(shlex.join(["tourpack", *sys.argv[1:]]), seed, time_limit)


@dataclass
class _Files:
    """The report and the JUnit file, which are written once the run is over."""

    report: Path | None
    junit: Path | None
    inputs: list[str]
    run: Run | None
    audits: list[Audit] = field(default_factory=list)

    def noting(self, graphs: Reader) -> Iterator[Graph]:
        """The same graphs, with the digest of each file taken as it is read."""
        if self.run:
            self.run.note_inputs(filter(os.path.isfile, self.inputs))
        for graph in graphs:
            if self.run:
                self.run.note_inputs([graphs.source])
            yield graph

    def write(self, problems: list[str], cut_short: bool) -> None:
        if self.junit:
            _write_junit(self.junit, self.audits, problems)
        if self.report and self.run:
            from tourpack_ilp.report.page import write_report

            write_report(self.report, self.audits, problems, cut_short, self.run, self.inputs)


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


def _write_junit(path: Path, audits: list[Audit], problems: list[str]) -> None:
    from tourpack_ilp.report.junit import JunitCase, write_junit

    cases = [JunitCase(problem.partition("\n")[0], "error", problem) for problem in problems]
    for result in audits:
        failed = "\n".join(f"{check.name}: {check.detail}" for check in result.checks if check.verdict == "fail")
        case = JunitCase(result.name, "fail" if failed else "pass", failed, result.seconds)
        if result.verdict == "inconclusive":
            case = replace(case, status="skipped", message=f"inconclusive: ν = {result.nu}")
        cases.append(case)
    write_junit(path, "tourpack audit", cases)
