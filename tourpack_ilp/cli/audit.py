"""`tourpack audit`."""

from __future__ import annotations

import hashlib
import json
import shlex
from collections.abc import Generator, Iterable
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from tourpack_ilp.cli.audit_files import NOT_LISTED, Files
from tourpack_ilp.cli.audit_progress import Watch
from tourpack_ilp.cli.audit_table import Table
from tourpack_ilp.cli.batch import Reader, attempt
from tourpack_ilp.cli.options import (
    AsJson,
    CertificateFile,
    Inputs,
    Jobs,
    Junit,
    Scheduler,
    Seed,
    StoreFolder,
    TimeLimit,
)
from tourpack_ilp.cli.output import Exit, Status, say_json, warn
from tourpack_ilp.cli.progress import Bar, progress_bar
from tourpack_ilp.cli.reading import reads_input, show_example
from tourpack_ilp.cli.writing import Outputs
from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.formats import ReadOptions
from tourpack_ilp.formats.files import write_atomically
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, graceful_interrupt, interrupted

if TYPE_CHECKING:
    from tourpack_ilp.results import Audit

_EXITS = {"pass": Exit.DONE, "fail": Exit.FAILED, "inconclusive": Exit.UNPROVED}

Weighted = Annotated[bool, typer.Option("--weighted", help="Also prove τ by weight: by games, votes or arc weights.")]
Triangles = Annotated[bool, typer.Option("--triangles", help="Also prove ν₃, the most arc-disjoint triangles.")]
Expect = Annotated[
    str | None, typer.Option("--expect", metavar="FILE", help="Check this table of names with their nu, nu3 or tau.")
]
Verbose = Annotated[bool, typer.Option("--verbose", "-v", help="List every check of every instance.")]
Report = Annotated[
    Path | None, typer.Option("--report", metavar="FILE.html", help="Also write a page with pictures and the proofs.")
]
TableFile = Annotated[
    Path | None, typer.Option("--table", metavar="FILE", help="Also write a row for each instance: .csv, .md or .tex.")
]
Failures = Annotated[Path, typer.Option("--failures", metavar="DIR", help="Where an instance that fails is saved.")]


@reads_input
def audit(
    inputs: Inputs,
    options: ReadOptions,
    weighted: Weighted = False,
    triangles: Triangles = False,
    expect: Expect = None,
    store: StoreFolder = None,
    verbose: Verbose = False,
    report: Report = None,
    table: TableFile = None,
    certificate: CertificateFile = None,
    junit: Junit = None,
    failures: Failures = Path("tourpack-failures"),
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Seed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Prove ν, compare all methods, and check the paper's bounds."""
    from tourpack_ilp.cli.audit_set import InstanceSet
    from tourpack_ilp.store import Store

    if weighted and options.ties == "order":
        warn("--ties order does not apply with --weighted: a level pair costs the same in either order.")
    status = Status()
    the_set = InstanceSet(inputs, expect, weighted, options.decimal, status)
    triangles = triangles or the_set.expects("nu3")
    read = inputs if expect is None else [*inputs, expect]
    outputs = Outputs(read, status)
    files = Files(outputs, status, report, junit, table, certificate, seed, time_limit)
    if store:
        Store(store)  # a folder that will not do is refused before any work
    reader = Reader(the_set.inputs, replace(options, weighted=True, ties="drop") if weighted else options, status)
    graphs = the_set.matched(files.noting(reader, read), reader)
    text = Table(verbose, triangles=triangles, weighted=weighted, has_store=bool(store))
    settings = {
        "time_limit": time_limit,
        "seed": seed,
        "weighted": weighted,
        "triangles": triangles,
        "settle_tau": the_set.expects("tau"),
        "store": store and store.absolute(),
        "keep_certificate": bool(report or certificate or expect),
    }
    flags = f"{'--triangles ' * triangles}--seed {seed} --time-limit {time_limit:g}"
    with (
        outputs,
        graceful_interrupt(),
        progress_bar("reading") as bar,
        closing(_audits(graphs, inputs, bar, settings, jobs, scheduler)) as audits,
    ):
        for outcome in audits:
            if isinstance(outcome, InputError):
                status.error(outcome)
                continue
            result = the_set.judged(outcome)
            status.note(_EXITS[result.verdict])
            files.add(result)
            try:
                if as_json:
                    say_json(result.to_json())
                    text.totals.add(result)
                else:
                    text.add(result, first := reader.first_of_file(result.graph))
                    show_example(first)
            finally:
                if outcome.verdict == "fail" or not outcome.certified:
                    _save_instance(outcome, failures, flags, weighted, status)
                elif result.verdict == "fail":
                    _save_proof(result, failures, status)
        if interrupted():
            files.was_interrupted = True
            status.error(f"Interrupted: {NOT_LISTED}", Exit.UNPROVED)
    if not as_json:
        text.close(status.problem_count, the_set.summary())
    elif store:
        warn(text.totals.of_the_store())
    status.exit()


def _audits(
    graphs: Iterable[Graph],
    inputs: list[str],
    bar: Bar,
    settings: dict[str, Any],
    jobs: int | None,
    scheduler: str | None,
) -> Generator[Audit | InputError, None, None]:
    from tourpack_ilp.harness.audit import audit_for_batch, unaudited
    from tourpack_ilp.results import Check
    from tourpack_ilp.workers.executor import Lost, run_ordered

    watch = Watch(bar)
    work = partial(attempt, audit_for_batch, **settings, watched=bar.is_shown and scheduler is None)
    run = run_ordered(work, watch.handing_out(graphs, inputs), jobs=jobs, scheduler=scheduler, watcher=watch.heard)
    with closing(run):
        for graph, result in run:
            watch.finished()
            if isinstance(result, Lost):
                yield unaudited(graph, Check("worker", "skipped", result.reason, inconclusive=True))
            elif isinstance(result, SolverError):
                yield unaudited(graph, Check("certificate", "fail", str(result)))
            else:
                yield result


def _save_instance(result: Audit, folder: Path, flags: str, weighted: bool, status: Status) -> None:
    """Keep the instance in the numbering that it was audited in, and say how to audit it again."""
    if weighted:  # digraph6 would lose the weights
        warn(f"To reproduce, run the same command with --verbose, on {shlex.quote(result.name)} alone.")
    elif path := _save(result, result.graph.digraph6() + "\n", folder, ".d6", status):
        ties = " --digraph" if result.graph.short_cycles else "" if result.graph.is_tournament else " --ties drop"
        warn(f"{result.name} is saved. To reproduce: tourpack audit {path}{ties} {flags} --verbose")


def _save_proof(result: Audit, folder: Path, status: Status) -> None:
    from tourpack_ilp.report.values import certificates

    text = "".join(json.dumps(certificate, separators=(",", ":")) + "\n" for certificate in certificates(result))
    if path := _save(result, text, folder, ".jsonl", status):
        warn(f"{result.name} is not as expected. To check the proof: tourpack verify {path}")


def _save(result: Audit, text: str, folder: Path, ending: str, status: Status) -> str | None:
    """The file's name, as a word of a command."""
    path = folder / f"audit-n{result.n}-{hashlib.sha256(text.encode()).hexdigest()[:10]}{ending}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        write_atomically(path, text)
    except (OSError, InputError) as error:
        status.error(f"{result.name} could not be saved: {error}" + f"\nIt is {text.strip()}" * (ending == ".d6"))
        return None
    return shlex.quote(f"./{path}" if str(path).startswith("-") else str(path))
