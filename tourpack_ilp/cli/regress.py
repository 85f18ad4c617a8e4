"""`tourpack regress`."""

from __future__ import annotations

import signal
import sys
from collections.abc import Iterable
from contextlib import closing
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tourpack_ilp.cli.options import AsJson, Jobs, Junit, Scheduler, Seed, TimeLimit
from tourpack_ilp.cli.output import Exit, Status, say, say_json, warn
from tourpack_ilp.cli.progress import progress_bar
from tourpack_ilp.cli.reading import instances, reads_input
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import ReadOptions
from tourpack_ilp.formats.files import check_target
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
        typer.Option("--max-n", metavar="N", min=1, help="Most vertices. Default: 10 for the corpus and for fuzzing."),
    ] = None,
    fuzz: Annotated[
        float, typer.Option("--fuzz", metavar="SECONDS", help="Go on with fresh instances for this long.")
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
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Seed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    junit: Junit = None,
    as_json: AsJson = False,
) -> None:
    """Test your solver against proved answers, and shrink what it gets wrong.

    The solver reads `n m` and then m lines `u v`, with vertices from 0, on standard input or from the file that
    replaces {} in its command. It prints its optimum, then optionally one cycle a line (for fas: one arc a line, or a
    ranking on one line). Lines that start with `#` or `c ` are logs. For triangles it prints ν₃, the most
    arc-disjoint triangles.

    For decide and kernel the first line is `n m k`. The solver prints yes or no; for decide perhaps followed by k
    cycles, and for kernel it may print a new instance instead.

    With --digraph and no INPUT, the solver also gets graphs with loops, 2-cycles and missing pairs.
    """
    from tourpack_ilp.harness.regress.failures import DEFAULT_FOLDER
    from tourpack_ilp.harness.regress.judge import Judge
    from tourpack_ilp.harness.regress.solvers import as_solver
    from tourpack_ilp.harness.regress.suite import Plan, Suite
    from tourpack_ilp.report.junit import write_junit
    from tourpack_ilp.report.regress import cut_short_case

    tested = as_solver(solver, solver_format, one_based, anytime)
    judge = Judge(tested, problem.value, heuristic, time_limit, seed, max_gap)
    saved_first = _saved_first(inputs, failures)
    plan = Plan(max_n, fuzz, shrink_time, failures or DEFAULT_FOLDER, saved_first, suite.value, options.digraph)
    run = Suite(judge, plan, jobs, scheduler)
    if junit:
        check_target(junit, inputs or ())
    # Unwinding ends the solver at once, and keeps the verdicts so far.
    for ending in (getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)):
        if signal.getsignal(ending) != signal.SIG_IGN:
            signal.signal(ending, lambda number, _: sys.exit(128 + number))
    report = _Report(as_json, keep_junit=junit is not None)
    graphs = (item.graph for item in instances(inputs, options, report.status, quiet=as_json)) if inputs else None
    cut_short: str | None = None
    try:
        with graceful_interrupt(), closing(run.run(graphs)) as events:
            report.follow(events)
            if interrupted():
                cut_short = "it was interrupted"
                report.status.note(Exit.UNPROVED)
    except (BrokenPipeError, KeyboardInterrupt, SystemExit) as error:
        cut_short = "its output was closed" if isinstance(error, BrokenPipeError) else "a signal ended it"
        raise
    except InputError as error:
        cut_short = str(error)
        raise
    finally:
        if junit:
            write_junit(junit, "tourpack regress", report.junit + ([cut_short_case(cut_short)] if cut_short else []))
    report.close(run.notes)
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

    def close(self, notes: list[str]) -> None:
        if self._as_json:
            for note in notes:
                warn(note)
        elif lines := self._tally.lines():
            say(*lines, *notes)

    def _show(self, case: Case) -> None:
        self._tally.add(case)
        if case.verdict != "pass":
            self.status.note(Exit.UNPROVED if case.verdict == "inconclusive" else Exit.FAILED)
        if self._as_json:
            say_json(case.to_json())
        elif case.shrunk and case.shrunk not in self._shown:
            self._shown.append(case.shrunk)
            say(f"{case.name}: {case.verdict}: {case.detail}", *str(case.shrunk).split("\n"))
        elif case.verdict == "inconclusive":
            say(f"{case.name}: {case.verdict}: {case.detail}")
