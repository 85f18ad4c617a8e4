"""The files that a command's options name. Each is checked before the work starts, and written when it ends."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Self

from tourpack_ilp.cli.output import Status, outlasting_stdout, warn
from tourpack_ilp.errors import InputError, is_out_of_memory
from tourpack_ilp.formats.files import Kind, check_target, write_atomically
from tourpack_ilp.limits import graceful_interrupt

if TYPE_CHECKING:
    from tourpack_ilp.results import Json

Text = str | Iterable[str]


class Outputs:
    """A block after which each file is written, however the block ends. One that fails does not stop the others.

    `cut_short` says why the work is incomplete, for the functions that give the texts. An exception sets it.
    """

    def __init__(self, inputs: Sequence[str], status: Status) -> None:
        self.cut_short: str | None = None
        self._inputs, self._status = inputs, status
        self._options: dict[str, str] = {}
        self._writers: list[Callable[[], None]] = []

    def add(self, option: str, path: Path | None, kind: Kind, text: Callable[[], Text | None]) -> None:
        """Write `text()` at the end. Where that is empty or None, nothing was judged, and the file is left alone."""
        if path is None:
            return
        if (other := self._options.setdefault(os.path.realpath(path), option)) != option:
            raise InputError(f"{other} and {option} name the same file")
        check_target(path, self._inputs)
        self._writers.append(partial(self._write_if_any, path, kind, text))
        outlasting_stdout(self._status)

    def certificates(self, path: Path | None) -> Callable[[Json | None], None]:
        """Add `--certificate`, and return the function that keeps one."""
        lines: list[str] = []

        def keep(certificate: Json | None) -> None:
            if path and certificate:
                lines.append(json.dumps(certificate, separators=(",", ":")) + "\n")

        self.add("--certificate", path, Kind.CERTIFICATES, lambda: lines)
        return keep

    def write(self, path: Path, kind: Kind, text: Text) -> None:
        """Write a file now. Raises InputError where that fails."""
        write_atomically(path, text, self._inputs, kind=kind, tell=warn)

    def _write_if_any(self, path: Path, kind: Kind, text: Callable[[], Text | None]) -> None:
        if pieces := text():
            self.write(path, kind, pieces)
        elif os.path.isfile(path):
            warn(f"{path}: left as it was, because this run has no result to put in it")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _kind: object, stop: BaseException | None, _traceback: object) -> None:
        self.cut_short = _why(stop) if stop else self.cut_short
        closed = None
        with graceful_interrupt():
            for write in self._writers:
                try:
                    write()
                except InputError as error:
                    self._status.error(error)
                except BrokenPipeError as error:
                    closed = error
        if closed:
            raise closed


def _why(stop: BaseException) -> str:
    if isinstance(stop, BrokenPipeError):
        return "its output was closed"
    if isinstance(stop, KeyboardInterrupt | SystemExit):
        return "a signal ended it"
    return "it ran out of memory" if is_out_of_memory(stop) else str(stop) or type(stop).__name__
