"""Printing and exit statuses. All text passes through here, so that no label can drive the terminal."""

from __future__ import annotations

import json
import sys
from enum import IntEnum
from typing import TYPE_CHECKING, NoReturn

import typer

if TYPE_CHECKING:
    from tourpack_ilp.results import Json


_MOST_KEPT = 10_000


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


def printable(text: str) -> str:
    """One line with its control and formatting characters spelled out."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def say(*lines: str) -> None:
    """Print each argument as one line of standard output."""
    print("\n".join(map(printable, lines)), flush=True)


def warn(message: str) -> None:
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr, flush=True)


def say_json(record: Json) -> None:
    print(json.dumps(record), flush=True)


def shortened(items: list[str], noun: str, most: int = 20) -> list[str]:
    """A list for people: past `most` items it ends with a count."""
    return items if len(items) <= most else [*items[:most], f"and {len(items) - most:,} more {noun} (see --json)"]
