"""A progress bar on standard error, shown only where that is a terminal."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from tourpack_ilp.words import printable

if TYPE_CHECKING:
    from rich.progress import Progress


class Bar:
    """The handle on a progress bar. Without a terminal its methods do nothing."""

    def __init__(self, display: Progress | None = None) -> None:
        self._display = display

    @property
    def is_shown(self) -> bool:
        return self._display is not None

    def expect(self, total: int) -> None:
        if self._display is not None:
            self._display.update(self._display.task_ids[0], total=total, of=f"/{total:,}")

    def advance(self, steps: int = 1) -> None:
        if self._display is not None:
            self._display.advance(self._display.task_ids[0], steps)

    def describe(self, text: str) -> None:
        if self._display is not None:
            self._display.update(self._display.task_ids[0], description=printable(text))


@contextmanager
def progress_bar(description: str, total: int | None = None, *, counting: bool = True) -> Iterator[Bar]:
    """Show a bar until the block ends, then erase it. Lines printed meanwhile appear above it."""
    if not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        yield Bar()
        return
    from rich import progress
    from rich.console import Console

    display = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(bar_width=20),
        progress.TextColumn("{task.completed:,}{task.fields[of]}" if counting else ""),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True, soft_wrap=True),
        transient=True,
        refresh_per_second=4,
        redirect_stdout=sys.stdout.isatty(),  # a pipe or a file keeps its lines
    )
    display.add_task(printable(description), total=total, of="" if total is None else f"/{total:,}")
    with display:
        yield Bar(display)
