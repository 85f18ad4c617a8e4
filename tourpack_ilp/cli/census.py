"""`tourpack census`."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tourpack_ilp.cli.options import AsJson, Inputs, Jobs, Scheduler, Seed, TimeLimit
from tourpack_ilp.cli.output import Exit, Status, outlasting_stdout, say, say_json, warn
from tourpack_ilp.cli.progress import progress_bar
from tourpack_ilp.cli.reading import reads_input
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import EmptyInputError, Instance, Line, ReadOptions, Skipped, read_lazily
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, graceful_interrupt

if TYPE_CHECKING:
    from tourpack_ilp.harness.census.tally import Kind, Tally

Save = Annotated[
    Path | None,
    typer.Option("--save", metavar="DIR", help="Save here the cases with ν < τ, the extreme ones and the unproved."),
]
Triangles = Annotated[
    bool, typer.Option("--triangles", help="Count by (ν₃, ν, τ), where ν₃ is the most arc-disjoint triangles.")
]
Checkpoint = Annotated[
    Path | None, typer.Option("--checkpoint", metavar="FILE", help="Keep the count in FILE, and resume from it.")
]

_SYMBOLS = {"nu3": "ν₃", "nu": "ν", "tau": "τ"}
_APART: dict[Kind, tuple[Exit, str]] = {
    "unproved": (Exit.UNPROVED, "unproved within the time limit"),
    "lost": (Exit.UNPROVED, "lost in a worker"),
    "failed": (Exit.FAILED, "FAILED a check"),
    "unreadable": (Exit.BAD_INPUT, "unreadable"),
}


@reads_input
def census(
    inputs: Inputs,
    options: ReadOptions,
    triangles: Triangles = False,
    save: Save = None,
    checkpoint: Checkpoint = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Seed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Count the instances of a stream by (ν, τ), with each ν certified.

    For example: nauty-gentourng 9 | tourpack census -
    """
    from tourpack_ilp.harness.census import run_census
    from tourpack_ilp.harness.census.checkpoint import opened_state
    from tourpack_ilp.harness.census.saving import prepare_folder, save_cases

    status = Status()
    if save or checkpoint:
        outlasting_stdout(status)
    if save is not None:
        prepare_folder(save, inputs, triangles)
    reading = options.ties + " digraph" * options.digraph
    with graceful_interrupt(), opened_state(checkpoint, inputs, reading, triangles, warn) as state:
        tally = state.tally
        if tally.entries:
            warn(f"{checkpoint}: resuming after {tally.instances:,} instances")
        with progress_bar("census") as bar:
            complete = run_census(
                _entries(inputs, options, status, quiet=as_json),
                state,
                time_limit=time_limit,
                seed=seed,
                jobs=jobs,
                scheduler=scheduler,
                tell=warn,
                advance=bar.advance,
            )
        if complete and status.problem_count and not tally.entries:  # no file could be read, and each has been reported
            status.exit()
        saved = [f"{path}: saved {count:,}" for path, count in save_cases(state, save, warn, status.error).items()]
    if as_json:
        say_json({"complete": complete} | tally.to_json())
    else:
        say(*_table(tally), *_summary(tally))
    for line in saved:
        (warn if as_json else say)(line)
    if not complete:
        advice = "Run the same command to go on." if checkpoint else "With --checkpoint FILE a census can be resumed."
        status.error(f"Interrupted: this counts only the first {tally.instances:,} instances. {advice}", Exit.UNPROVED)
    for kind in +tally.apart:
        status.note(_APART[kind][0])
    status.exit()


def _entries(inputs: list[str], options: ReadOptions, status: Status, *, quiet: bool) -> Iterator[Line | Instance]:
    """Like `reading.instances`, but lines stay undecoded."""
    last = None
    for item in read_lazily(inputs, options):
        if isinstance(item, EmptyInputError):
            warn(f"{item.source}: empty, so there is nothing to count. A part of gentourng's RES/MOD can be so.")
        elif isinstance(item, InputError):
            status.error(item)
        elif isinstance(item, Skipped):
            warn(str(item))
        else:
            if item.source != last or isinstance(item, Instance):
                last = item.source
                _introduce(item.read() if isinstance(item, Line) else item, quiet)
            yield item


def _introduce(first: Instance | InputError, quiet: bool) -> None:
    if isinstance(first, Instance):
        if not quiet:
            say(f"{first.source}: {first.how}")
        for note in first.notes:
            warn(note)


def _table(tally: Tally) -> list[str]:
    heading = (*(_SYMBOLS[key] for key in tally.columns), "count")
    rows = [heading, *((*map(str, row), f"{n:,}") for row, n in sorted(tally.counts.items()))]
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)]
    return ["".join(map(str.rjust, row, widths)) for row in rows] if tally.counts or not tally.entries else []


def _extremes(tally: Tally) -> Iterator[str]:
    from tourpack_ilp.harness.census.extremes import Measure, largest, ratio, triangle_gap, triangle_ratio

    def most(name: str, measure: Measure) -> str:
        rows = largest(measure, tally.counts)
        return f" Largest {name}: {measure(rows[0])}." if rows else ""

    def count(measure: Measure) -> int:
        return sum(n for row, n in tally.counts.items() if measure(row))

    *others, nu, tau = map(max, zip(*tally.counts, strict=True))
    yield f"Largest ν: {nu}. Largest τ: {tau}. With ν < τ: {count(ratio):,}.{most('τ/ν', ratio)}"
    if tally.triangles:
        extremes = most("ν − ν₃", triangle_gap) + most("τ/ν₃", triangle_ratio)
        yield f"Largest ν₃: {others[0]}. With ν₃ < ν: {count(triangle_gap):,}.{extremes}"
        if without := count(lambda row: row[0] == 0 < row[-1]):
            yield f"With a cycle but no triangle, and so with no τ/ν₃: {without:,}."


def _summary(tally: Tally) -> Iterator[str]:
    certified = "ν₃ and ν" if tally.triangles else "ν"
    yield f"Instances: {tally.instances:,}. In the table, each with {certified} certified: {tally.certified:,}."
    if tally.counts:
        uncertified = tally.certified - tally.tau_certified
        rest = f"; for the other {uncertified:,} it is exact by a search that the checker does not repeat"
        yield f"τ is certified for {tally.tau_certified:,}{rest if uncertified else ''}."
        yield from _extremes(tally)
    if apart := [f"{tally.apart[kind]:,} {words}" for kind, (_, words) in _APART.items() if tally.apart[kind]]:
        yield f"Not in the table: {', '.join(apart)}."
