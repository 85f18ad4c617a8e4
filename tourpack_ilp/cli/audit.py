"""`tourpack audit`."""

from __future__ import annotations

import hashlib
import shlex
from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from tourpack_ilp.cli.audit_table import Table
from tourpack_ilp.cli.batch import Reader
from tourpack_ilp.cli.options import AsJson, Inputs, Jobs, Junit, Scheduler, Seed, TimeLimit
from tourpack_ilp.cli.output import Exit, Status, say_json, warn
from tourpack_ilp.cli.progress import progress_bar
from tourpack_ilp.cli.reading import reads_input
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import ReadOptions
from tourpack_ilp.formats.files import check_target, write_atomically
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, graceful_interrupt, interrupted

if TYPE_CHECKING:
    from tourpack_ilp.results import Audit

_EXITS = {"pass": Exit.DONE, "fail": Exit.FAILED, "inconclusive": Exit.UNPROVED}
_NOT_LISTED = "any input that is not listed was not audited."


@reads_input
def audit(
    inputs: Inputs,
    options: ReadOptions,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="List every check of every instance.")] = False,
    report: Annotated[
        Path | None, typer.Option("--report", metavar="FILE.html", help="Also write a page with pictures.")
    ] = None,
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
    if report and junit and report.resolve() == junit.resolve():
        raise InputError("--report and --junit name the same file")
    for target in filter(None, (report, junit)):
        check_target(target, inputs)
    status, table, kept = Status(), Table(verbose), []
    graphs = Reader(inputs, options, status)
    try:
        with (
            graceful_interrupt(),
            progress_bar("audited") as bar,
            closing(_audits(graphs, time_limit, seed, jobs=jobs, scheduler=scheduler)) as audits,
        ):
            for result in audits:
                bar.advance()
                status.note(_EXITS[result.verdict])
                if report or junit:
                    kept.append(result)
                try:
                    if as_json:
                        say_json(result.to_json())
                    else:
                        table.add(result, graphs.first_of_file(result.graph))
                finally:
                    if result.verdict == "fail" or not result.certified:
                        _save(result, failures, f"--seed {seed} --time-limit {time_limit:g}", status)
            if cut_short := interrupted():
                status.error(f"Interrupted: {_NOT_LISTED}", Exit.UNPROVED)
    except (OSError, KeyboardInterrupt) as stop:  # as when the output is piped into `head`
        why = "the output was closed" if isinstance(stop, BrokenPipeError) else str(stop) or "interrupted"
        _write(junit, report, kept, [*status.problems, f"The run was cut short ({why}): {_NOT_LISTED}"], True, inputs)
        raise
    _write(junit, report, kept, status.problems, cut_short, inputs)
    if not as_json:
        table.close(status.problem_count)
    status.exit()


def _write(
    junit: Path | None,
    report: Path | None,
    audits: list[Audit],
    problems: list[str],
    cut_short: bool,
    inputs: list[str],
) -> None:
    if junit:
        _write_junit(junit, audits, problems)
    if report:
        from tourpack_ilp.report.page import render_report

        write_atomically(report, render_report(audits, problems, cut_short=cut_short), inputs)


def _audits(graphs: Reader, time_limit: float, seed: int, **where: Any) -> Generator[Audit, None, None]:
    from tourpack_ilp.harness.audit import audit_for_batch, unaudited
    from tourpack_ilp.results import Check
    from tourpack_ilp.workers.executor import Lost, run_ordered

    with closing(run_ordered(partial(audit_for_batch, time_limit=time_limit, seed=seed), graphs, **where)) as run:
        for graph, result in run:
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
    ties = "" if result.graph.is_tournament else " --ties drop"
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
