"""`tourpack regress`."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tourpack_ilp.cli.options import AsJson, Jobs, Junit, Scheduler, Seed, StoreFolder, TimeLimit
from tourpack_ilp.cli.output import Exit, Status, say, say_json, warn
from tourpack_ilp.cli.progress import progress_bar
from tourpack_ilp.cli.reading import instances, reads_input
from tourpack_ilp.cli.signals import ending_signal
from tourpack_ilp.cli.writing import Outputs
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import ReadOptions
from tourpack_ilp.formats.files import Kind
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, graceful_interrupt, interrupted

if TYPE_CHECKING:
    from tourpack_ilp.harness.regress.cases import Case
    from tourpack_ilp.harness.regress.suite import Event
    from tourpack_ilp.report.junit import JunitCase


class Problem(StrEnum):
    CYCLES = "cycles"
    TRIANGLES = "triangles"
    FAS = "fas"
    DECIDE = "decide"
    KERNEL = "kernel"


class SuiteName(StrEnum):
    DEFAULT = "default"
    QUICK = "quick"
    FULL = "full"


@reads_input
def regress(
    solver: Annotated[str, typer.Option("--solver", metavar="COMMAND", help="The solver. It runs without a shell.")],
    options: ReadOptions,
    inputs: Annotated[
        list[str] | None, typer.Argument(metavar="INPUT", help="Files, folders, or -. Default: the corpus.")
    ] = None,
    problem: Annotated[Problem, typer.Option("--problem", help="What the solver solves.")] = Problem.CYCLES,
    hunt: Annotated[
        float,
        typer.Option("--hunt", metavar="SECONDS", help="Look for a fault on new hard instances, as large as it takes."),
    ] = 0,
    weighted: Annotated[bool, typer.Option("--weighted", help="For fas: send each arc as `u v w`.")] = False,
    triangles: Annotated[bool, typer.Option("--triangles", help="For decide and kernel: k counts triangles.")] = False,
    suite: Annotated[
        SuiteName,
        typer.Option("--suite", help="The corpus up to 10 vertices, a few chosen instances up to 40, or all of it."),
    ] = SuiteName.DEFAULT,
    heuristic: Annotated[
        bool, typer.Option("--heuristic", help="Accept valid answers that are not optimal, and report the gaps.")
    ] = False,
    max_gap: Annotated[
        float | None,
        typer.Option("--max-gap", metavar="PERCENT", help="With --heuristic: fail a value further from the optimum."),
    ] = None,
    anytime: Annotated[
        bool, typer.Option("--anytime", help="Send SIGTERM at the time limit, and judge what is printed within 2 s.")
    ] = False,
    one_based: Annotated[
        bool, typer.Option("--one-based", help="Number vertices from 1, in the solver's input and in its answer.")
    ] = False,
    solver_format: Annotated[
        str | None, typer.Option("--solver-format", metavar="FORMAT", help="Feed it this format of `tourpack convert`.")
    ] = None,
    max_n: Annotated[
        int | None,
        typer.Option("--max-n", metavar="N", min=1, help="Most vertices. Default: 10, and for a hunt 250."),
    ] = None,
    fuzz: Annotated[
        float, typer.Option("--fuzz", metavar="SECONDS", help="Go on with new instances up to --max-n.")
    ] = 0,
    shrink_time: Annotated[
        float, typer.Option("--shrink-time", metavar="SECONDS", help="Limit for all shrinking together.")
    ] = DEFAULT_TIME_LIMIT,
    failures: Annotated[
        Path | None,
        typer.Option(
            "--failures", metavar="DIR", help="Save failures here, and run them first. Default: tourpack-failures."
        ),
    ] = None,
    baseline: Annotated[
        Path | None,
        typer.Option(
            "--baseline", metavar="FILE", help="Compare with this earlier --json output, and fail only on news."
        ),
    ] = None,
    store: StoreFolder = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Seed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    junit: Junit = None,
    as_json: AsJson = False,
) -> None:
    """Test your solver against proved answers, and shrink what it gets wrong.

    Start with --hunt 60. Add --weighted if the solver takes weights, and --digraph if it takes loops, 2-cycles and
    missing pairs.

    The solver reads `n m` and then m lines `u v`, with vertices from 0, on standard input or from the file that
    replaces {} in its command. It prints its optimum, then optionally one cycle a line (for fas: one arc a line, or a
    ranking on one line). Lines that start with `#` or `c ` are logs. With {out} in its command it writes
    its answer to that file instead. For triangles it prints ν₃, the most arc-disjoint triangles.

    For decide and kernel the first line is `n m k`. The solver prints yes or no; for decide perhaps followed by k
    cycles, and for kernel it may print a new instance instead.
    """
    from tourpack_ilp.harness.regress.invocation import DEFAULT_FOLDER
    from tourpack_ilp.harness.regress.judge import Judge
    from tourpack_ilp.harness.regress.solvers import as_solver
    from tourpack_ilp.harness.regress.suite import Plan, Suite

    tested = as_solver(solver, solver_format, one_based, anytime)
    judge = Judge(tested, problem.value, heuristic, time_limit, seed, max_gap, weighted, triangles, store)
    if weighted:
        options = replace(options, weighted=True, ties="drop")
    saved_first = _saved_first(inputs, failures)
    plan = Plan(
        max_n, fuzz, shrink_time, failures or DEFAULT_FOLDER, saved_first, suite.value, options.digraph, hunt, baseline
    )
    run = Suite(judge, plan, jobs, scheduler)
    report = _Report(as_json, keep_junit=junit is not None)
    outputs = Outputs(inputs or (), report.status)
    outputs.add("--junit", junit, Kind.JUNIT, lambda: report.junit_xml(outputs.cut_short))
    graphs = (item.graph for item in instances(inputs, options, report.status, quiet=as_json)) if inputs else None
    with outputs, graceful_interrupt(), closing(run.run(graphs)) as events:
        report.follow(events)
        if interrupted():
            outputs.cut_short = "a signal ended it" if ending_signal() else "it was interrupted"
            report.status.note(Exit.UNPROVED)
    report.close(run.notes)
    if ending := ending_signal():
        raise typer.Exit(128 + ending)
    report.status.exit()


def _saved_first(inputs: list[str] | None, failures: Path | None) -> bool:
    """Saved failures precede the corpus. They precede inputs only when asked for, and never a replay of their own."""
    if not inputs or not failures:
        return not inputs
    return not all(Path(path).resolve().is_relative_to(failures.resolve()) for path in inputs)


class _Report:
    """Prints as the run goes: each shrunk failure once, and each instance that cannot be judged."""

    def __init__(self, as_json: bool, keep_junit: bool) -> None:
        from tourpack_ilp.harness.regress.cases import Tally

        self.status = Status()
        self.junit: list[JunitCase] = []
        self._as_json = as_json
        self._keep_junit = keep_junit
        self._tally = Tally()
        self._shown: list[object] = []
        self._has_judged = False

    def follow(self, events: Iterable[Event]) -> None:
        from tourpack_ilp.report.junit import JunitCase
        from tourpack_ilp.report.regress import junit_case

        with progress_bar("regress") as bar:
            for event in events:
                if isinstance(event, Exception):
                    self.junit.append(JunitCase(str(event).partition("\n")[0], "error", str(event)))
                    self.status.error(event, Exit.BAD_INPUT if isinstance(event, InputError) else Exit.FAILED)
                    continue
                if self._keep_junit:
                    self.junit.append(junit_case(event))
                self._show(event)
                bar.describe(f"regress, n = {event.n}")
                bar.advance()

    def junit_xml(self, cut_short: str | None) -> str | None:
        from tourpack_ilp.report.junit import junit_xml
        from tourpack_ilp.report.regress import cut_short_case

        if not self._has_judged:
            return None
        return junit_xml("tourpack regress", self.junit + ([cut_short_case(cut_short)] if cut_short else []))

    def close(self, notes: list[str]) -> None:
        if self._as_json:
            for note in notes:
                warn(note)
        elif lines := self._tally.lines():
            say(*lines, *notes)

    def _show(self, case: Case) -> None:
        self._has_judged = True
        self._tally.add(case)
        if case.counts_as_failed or case.verdict == "inconclusive":
            self.status.note(Exit.FAILED if case.counts_as_failed else Exit.UNPROVED)
        if self._as_json:
            say_json(case.to_json())
        elif case.shrunk and case.shrunk not in self._shown:
            self._shown.append(case.shrunk)
            say(f"{case.name}: {case.verdict}: {case.detail}", *str(case.shrunk).split("\n"))
        elif case.verdict == "inconclusive":
            say(f"{case.name}: {case.verdict}: {case.detail}")
