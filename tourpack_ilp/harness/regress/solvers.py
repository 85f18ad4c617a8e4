"""The solver under test, as a command or as a Python function, and the reading of its reply."""

from __future__ import annotations

import numbers
import re
import reprlib
import shlex
import signal
import subprocess
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.writers import write, writer_named
from tourpack_ilp.graph import Arc, Graph
from tourpack_ilp.harness.regress.process import CannotStart, Finished, run_process
from tourpack_ilp.limits import Deadline

Verdict = Literal["pass", "wrong", "invalid", "crash", "timeout", "inconclusive"]
Witness = tuple[tuple[int, ...], ...]
SolverLike = str | Sequence[str] | Callable[[int, list[Arc]], Any]

PROTOCOL = "nm"
_SUFFIXES = {"digraph6": ".d6", "matrix": ".csv", "graphml": ".graphml", "dot": ".dot"}
_OUTPUT_KEPT = 1 << 16
_INTEGER = re.compile(r"(-?[0-9]{1,18})(\.0*)?")


@dataclass(frozen=True)
class Finding:
    """A verdict with its reason. Failures of the same verdict and `kind` count as one fault."""

    verdict: Verdict
    kind: str
    detail: str

    @property
    def failed(self) -> bool:
        return self.verdict not in ("pass", "inconclusive")


@dataclass(frozen=True)
class Claim:
    """A solver's value, with its cycles or arcs where it gave any."""

    value: int
    witness: Witness | None


@dataclass(frozen=True)
class Attempt:
    """One run of the solver: its claim, or why there is none."""

    reply: Claim | Finding
    stdout: str = ""
    stderr: str = ""


def as_solver(solver: SolverLike, format: str | None) -> Command | Function:
    if callable(solver):
        if format is not None:
            raise InputError("a solver format applies to a command: a function is called with n and the arcs")
        return Function(solver)
    try:
        words = shlex.split(solver) if isinstance(solver, str) else list(map(str, solver))
    except (ValueError, TypeError) as error:
        raise CannotStart(f"cannot read the solver's command {solver!r}: {error}") from None
    if not words:
        raise CannotStart("the solver's command is empty")
    return Command(tuple(words), writer_named(format) if format else PROTOCOL)


@dataclass(frozen=True)
class Command:
    """A program that reads the instance on standard input, or from the file that replaces `{}`."""

    words: tuple[str, ...]
    format: str = PROTOCOL

    @property
    def suffix(self) -> str:
        """Some programs choose their reader by the file's name."""
        return _SUFFIXES.get(self.format, ".txt")

    def input(self, graph: Graph) -> str:
        """The graph with its vertex numbers for labels."""
        return write(Graph(graph.out, name=graph.name), self.format)

    def run(self, graph: Graph, time_limit: float) -> Attempt:
        with tempfile.NamedTemporaryFile(prefix="tourpack-", suffix=self.suffix) as file:
            file.write(self.input(graph).encode())
            file.seek(0)
            words = [word.replace("{}", file.name) for word in self.words]
            stdin = file.file if tuple(words) == self.words else subprocess.DEVNULL
            done = run_process(words, stdin, Deadline.after(time_limit), (1 << 20) + 32 * graph.m)
        stdout, stderr = (text[:_OUTPUT_KEPT].decode(errors="backslashreplace") for text in (done.stdout, done.stderr))
        return Attempt(_mishap(done, time_limit) or parse_output(done.stdout), stdout, stderr)


@dataclass(frozen=True)
class Function:
    """`function(n, arcs)` returns the value, the witness, or the pair of both."""

    function: Callable[[int, list[Arc]], Any]

    def run(self, graph: Graph, time_limit: float) -> Attempt:
        start = time.monotonic()
        try:
            with _alarm(time_limit):
                result = self.function(graph.n, list(graph.arcs()))
                if isinstance(result, Iterator):
                    result = list(result)
        except _TimeIsUp:
            return Attempt(_timed_out(time_limit))
        except (Exception, SystemExit) as error:
            detail = "raised " + traceback.format_exception_only(error)[-1].strip()
            return Attempt(Finding("crash", type(error).__name__, detail), stderr=traceback.format_exc())
        if time.monotonic() - start > time_limit:
            return Attempt(_timed_out(time_limit))
        return Attempt(parse_result(result), repr(result)[:_OUTPUT_KEPT])


def parse_output(output: bytes) -> Claim | Finding:
    """The value alone on a line, then one line of vertex numbers for each cycle or arc. Blank lines do not count."""
    rows: list[tuple[int, ...]] = []
    for number, line in enumerate(output.decode("utf-8-sig", "replace").split("\n"), start=1):
        matches = [_INTEGER.fullmatch(word) for word in line.split()]
        if not all(matches) or (not rows and len(matches) > 1):
            wanted = "vertex numbers" if rows else "the value alone"
            return _unreadable(f"line {number} of the output should be {wanted}, but is {line.strip()[:40]!a}")
        if matches:
            rows.append(tuple(int(match[1]) for match in matches if match))
    if not rows:
        return Finding("invalid", "silent", "printed nothing")
    return Claim(rows[0][0], tuple(rows[1:]) or None)


def parse_result(result: Any) -> Claim | Finding:
    try:
        if isinstance(result, numbers.Real):
            return Claim(_integer(result), None)
        if isinstance(result, tuple) and len(result) == 2 and isinstance(result[0], numbers.Real):
            return Claim(_integer(result[0]), None if result[1] is None else _witness(result[1]))
        witness = _witness(result)
        return Claim(len(witness), witness)
    except (TypeError, ValueError, OverflowError):
        return _unreadable(f"returned {reprlib.repr(result)}, which is not a value, a witness or the pair of both")


def _witness(rows: Any) -> Witness:
    if isinstance(rows, str | bytes | dict):
        raise TypeError
    return tuple(tuple(map(_integer, row)) for row in rows)


def _integer(number: Any) -> int:
    if isinstance(number, bool) or int(number) != number:
        raise ValueError
    return int(number)


def _unreadable(detail: str) -> Finding:
    return Finding("invalid", "unreadable", detail)


def _timed_out(time_limit: float) -> Finding:
    return Finding("timeout", "", f"gave no answer within {time_limit:g} s")


def _mishap(done: Finished, time_limit: float) -> Finding | None:
    if done.ending == "time":
        return _timed_out(time_limit)
    if done.ending == "flood":
        return Finding("invalid", "flood", "was ended for printing far more than any answer needs")
    if done.status < 0:
        return Finding(
            "crash", str(done.status), f"was ended by signal {-done.status} ({signal.strsignal(-done.status)})"
        )
    return Finding("crash", str(done.status), f"exited with status {done.status}") if done.status else None


class _TimeIsUp(BaseException):
    """Passes through the solver's own `except Exception`."""


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Interrupt the block after this long. Python delivers signals to the main thread only."""
    if threading.current_thread() is not threading.main_thread() or seconds > 1e8:
        yield
        return

    def ring(*_: object) -> None:
        raise _TimeIsUp

    handler = signal.signal(signal.SIGALRM, ring)
    start, (pending, interval) = time.monotonic(), signal.setitimer(signal.ITIMER_REAL, 0)
    try:
        signal.setitimer(signal.ITIMER_REAL, max(seconds, 1e-6), 0.5)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
        if pending:  # somebody else's alarm, such as a test runner's
            signal.setitimer(signal.ITIMER_REAL, max(pending - (time.monotonic() - start), 1e-6), interval)
