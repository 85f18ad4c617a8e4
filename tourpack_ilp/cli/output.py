"""Printing and exit statuses. All text passes through here, so that no label can drive the terminal."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from typing import TYPE_CHECKING, NoReturn, TextIO

import typer

from tourpack_ilp.errors import InputError
from tourpack_ilp.words import printable

if TYPE_CHECKING:
    from tourpack_ilp.results import Json


_MOST_KEPT = 10_000
_outlasting: Status | None = None


class Exit(IntEnum):
    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    UNPROVED = 3


class Status:
    """The exit status of a batch: a failure outranks bad input, which outranks an unproved answer."""

    def __init__(self) -> None:
        self.problem_count = 0
        self.problems: list[str] = []  # the first ones, for a report
        self._seen: set[Exit] = set()

    def note(self, status: Exit) -> None:
        self._seen.add(status)

    def error(self, problem: object, status: Exit = Exit.BAD_INPUT) -> None:
        warn(str(problem))
        self.problem_count += 1
        if len(self.problems) < _MOST_KEPT:
            self.problems.append(str(problem))
        self.note(status)

    def exit(self) -> NoReturn:
        raise typer.Exit(int(min(self._seen - {Exit.DONE}, default=Exit.DONE)))


def outlasting_stdout(status: Status) -> None:
    """For a command with files to write. If standard output fails, that is noted in `status`, and the work goes on."""
    global _outlasting
    _outlasting = status


def discard(stream: TextIO | None) -> None:
    """Drop what a stream that has failed still holds, and all that follows. Python would try it again as it exits."""
    with suppress(OSError, ValueError):
        if stream:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@contextmanager
def _printing() -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        discard(sys.__stdout__)
        problem = InputError(f"cannot be written: {error.strerror or error}", "standard output")
        if _outlasting is None:
            raise problem from None
        _outlasting.error(problem)


def say(*lines: str) -> None:
    """Print each argument as one line of standard output."""
    with _printing():
        print("\n".join(map(printable, lines)), flush=True)


def say_json(record: Json) -> None:
    with _printing():
        print(json.dumps(record), flush=True)


def say_file(pieces: Iterable[str]) -> None:
    """Print the text of a file: in UTF-8 and with its own line ends, whatever the terminal takes."""
    if sys.stdout is None:
        raise InputError("cannot be written: it is closed", "standard output")
    for piece in pieces:
        with _printing():
            if buffer := getattr(sys.stdout, "buffer", None):
                buffer.write(piece.encode(errors="backslashreplace"))
            else:
                sys.stdout.write(piece)
    with _printing():
        sys.stdout.flush()


def warn(message: str) -> None:
    """Print on standard error. If that fails there is nowhere to say so, and the work goes on."""
    try:
        print("\n".join(map(printable, message.split("\n"))), file=sys.stderr, flush=True)
    except OSError:
        discard(sys.__stderr__)


def shortened(items: list[str], noun: str, most: int = 20) -> list[str]:
    """A list for people: past `most` items it ends with a count."""
    return items if len(items) <= most else [*items[:most], f"and {len(items) - most:,} more {noun} (see --json)"]
