"""ν, τ and perhaps ν₃ for every instance of a stream, in constant memory. Workers solve and check; this end counts."""

import time
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial

from tourpack_ilp.errors import InputError
from tourpack_ilp.harness.census.checkpoint import State
from tourpack_ilp.harness.census.saving import UNPROVED, row_tag, rows_to_save
from tourpack_ilp.harness.census.tally import Apart, Entry, Row, Tally, measure, read
from tourpack_ilp.limits import interrupted
from tourpack_ilp.workers.executor import Lost, run_ordered, until_interrupted

_BATCH = 2000
_SAVE_SECONDS = 1.0


def run_census(
    entries: Iterator[Entry],
    state: State,
    *,
    time_limit: float,
    seed: int,
    jobs: int | None,
    scheduler: str | None,
    tell: Callable[[str], None],
    advance: Callable[[int], None],
) -> bool:
    """Add to `state` the entries that it has not counted yet. Returns False if Ctrl-C came before the end.

    `tell` hears of each entry that stays out of the table, and `advance` of how many more are done.
    """
    until_interrupted(lambda: state.catch_up(entries))
    if interrupted():
        return False
    tally, shown, due = state.tally, 0, 0.0
    work = partial(measure, time_limit=time_limit, seed=seed, triangles=tally.triangles)
    tags = _tags(tally)
    with closing(run_ordered(work, entries, jobs=jobs, scheduler=scheduler, batch=_BATCH)) as results:
        for entry, result in results:
            if interrupted():  # from here on, results may be cut short or have gaps between them
                break
            state.see(entry)
            if isinstance(result, Apart | Lost):
                tell(_set_apart(entry, result, state))
            else:
                row, tau_certified, digraph6 = result
                tally.counts[row] += 1
                tally.tau_certified += tau_certified
                if tally.counts[row] == 1:
                    tags = _tags(tally)
                if row in tags:
                    state.keep(tags[row], digraph6)
            if time.monotonic() >= due:
                state.save()
                advance(tally.entries - shown)
                shown, due = tally.entries, time.monotonic() + _SAVE_SECONDS
    complete = not interrupted()
    state.save()
    return complete


def _tags(tally: Tally) -> dict[Row, str]:
    """The rows whose instances are worth keeping so far."""
    return {row: row_tag(row) for rows in rows_to_save(tally).values() for row in rows}


def _set_apart(entry: Entry, result: Apart | Lost, state: State) -> str:
    instance = read(entry)
    if isinstance(instance, InputError):
        state.tally.apart["unreadable"] += 1
        return str(instance)
    kind = "lost" if isinstance(result, Lost) else result.kind
    state.tally.apart[kind] += 1
    state.keep(UNPROVED, instance.graph.digraph6())
    return f"{instance.graph.name}: {kind}: {result.reason}"
