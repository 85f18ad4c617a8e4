"""The solver under test, as a command or as a Python function."""

from __future__ import annotations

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
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.writers import write, writer_named
from tourpack_ilp.graph import Arc, Graph
from tourpack_ilp.harness.regress.process import CannotStart, Finished, require_posix, run_process
from tourpack_ilp.harness.regress.replies import (
    Claim,
    Finding,
    Problem,
    Question,
    Reply,
    arc_count,
    parse_output,
    parse_result,
)
from tourpack_ilp.limits import Deadline

__all__ = ["PROTOCOL", "Attempt", "Claim", "Command", "Function", "SolverLike", "as_solver", "parse_output"]

SolverLike = str | Sequence[str] | Callable[[int, list[Arc]], Any] | Callable[[int, list[Arc], int], Any]

PROTOCOL = "nm"
GRACE_SECONDS = 2.0
_FROM_ONE = ("pace", "dimacs")
_SUFFIXES = {"digraph6": ".d6", "matrix": ".csv", "graphml": ".graphml", "dot": ".dot"}
_OUTPUT_KEPT = 1 << 16
_TRANSITIVE_3 = Graph((0b110, 0b100, 0))


@dataclass(frozen=True)
class Attempt:
    """One run of the solver: what it said, or why that is no answer."""

    reply: Reply
    stdout: str = ""
    stderr: str = ""


def as_solver(
    solver: SolverLike, format: str | None, one_based: bool = False, anytime: bool = False
) -> Command | Function:
    if callable(solver):
        if format is not None:
            raise InputError("a solver format applies to a command: a function is called with n and the arcs")
        if anytime:
            raise InputError("anytime applies to a command: a function cannot be sent SIGTERM")
        return Function(solver, int(one_based))
    require_posix()
    try:
        words = shlex.split(solver) if isinstance(solver, str) else list(map(str, solver))
    except (ValueError, TypeError) as error:
        raise CannotStart(f"cannot read the solver's command {solver!r}: {error}") from None
    if not words:
        raise CannotStart("the solver's command is empty")
    format = writer_named(format) if format else PROTOCOL
    return Command(tuple(words), format, int(one_based or format in _FROM_ONE), anytime)


@dataclass(frozen=True)
class Command:
    """A program that reads the instance on standard input, or from the file that replaces `{}`."""

    words: tuple[str, ...]
    format: str = PROTOCOL
    first: int = 0
    anytime: bool = False

    @property
    def suffix(self) -> str:
        """Some programs choose their reader by the file's name."""
        return _SUFFIXES.get(self.format, ".txt")

    def input(self, graph: Graph, k: int | None = None) -> str:
        """The graph with its vertex numbers for labels."""
        if self.format != PROTOCOL:
            labels = tuple(str(v + self.first) for v in range(graph.n))
            return write(Graph(graph.out, labels, graph.name, short_cycles=graph.short_cycles), self.format)
        header = f"{graph.n} {arc_count(graph)}" + ("" if k is None else f" {k}")
        return "".join([header, "\n", *(f"{u} {v}\n" for u, v in _arcs(graph, self.first))])

    def run(self, graph: Graph, time_limit: float, problem: Problem = "cycles", k: int | None = None) -> Attempt:
        done, question = self._finished(graph, time_limit, k), Question(graph, problem, k, self.first)
        reply = _mishap(done, time_limit) or parse_output(
            done.stdout, question, lambda: self._finished(_TRANSITIVE_3, time_limit).stdout
        )
        if done.ending == "asked" and isinstance(reply, Finding) and reply.kind == "silent":
            reply = Finding("timeout", "", f"gave no answer within {GRACE_SECONDS:g} s of SIGTERM at {time_limit:g} s")
        stdout, stderr = (text[:_OUTPUT_KEPT].decode(errors="backslashreplace") for text in (done.stdout, done.stderr))
        return Attempt(reply, stdout, stderr)

    def _finished(self, graph: Graph, time_limit: float, k: int | None = None) -> Finished:
        with tempfile.NamedTemporaryFile(prefix="tourpack-", suffix=self.suffix) as file:
            file.write(self.input(graph, k).encode())
            file.seek(0)
            words = [word.replace("{}", file.name) for word in self.words]
            stdin = file.file if tuple(words) == self.words else subprocess.DEVNULL
            grace = GRACE_SECONDS if self.anytime else 0
            return run_process(words, stdin, Deadline.after(time_limit), (1 << 20) + 32 * arc_count(graph), grace)


@dataclass(frozen=True)
class Function:
    """`function(n, arcs)`, or `function(n, arcs, k)` where the problem has a k."""

    function: Callable[..., Any]
    first: int = 0

    def run(self, graph: Graph, time_limit: float, problem: Problem = "cycles", k: int | None = None) -> Attempt:
        start = time.monotonic()
        try:
            with _alarm(time_limit):
                result = self.function(graph.n, _arcs(graph, self.first), *([] if k is None else [k]))
                if isinstance(result, Iterator):
                    result = list(result)
        except _TimeIsUp:
            return Attempt(_timed_out(time_limit))
        except (Exception, SystemExit) as error:
            detail = "raised " + traceback.format_exception_only(error)[-1].strip()
            return Attempt(Finding("crash", type(error).__name__, detail), stderr=traceback.format_exc())
        if time.monotonic() - start > time_limit:
            return Attempt(_timed_out(time_limit))
        return Attempt(parse_result(result, Question(graph, problem, k, self.first)), repr(result)[:_OUTPUT_KEPT])


def _arcs(graph: Graph, first: int) -> list[Arc]:
    return [(u + first, v + first) for u, v in graph.all_arcs()]


def _timed_out(time_limit: float) -> Finding:
    return Finding("timeout", "", f"gave no answer within {time_limit:g} s")


def _mishap(done: Finished, time_limit: float) -> Finding | None:
    if done.ending == "time":
        return _timed_out(time_limit)
    if done.ending == "flood":
        return Finding("invalid", "flood", "was ended for printing far more than any answer needs")
    if done.ending == "asked" and (done.status >= 0 or -done.status in (signal.SIGTERM, signal.SIGKILL)):
        return None  # handlers exit with all sorts of statuses, and these two signals are ours
    if done.status < 0:
        return Finding(
            "crash", str(done.status), f"was ended by signal {-done.status} ({signal.strsignal(-done.status)})"
        )
    return Finding("crash", str(done.status), f"exited with status {done.status}") if done.status else None


class _TimeIsUp(BaseException):
    """Passes through the solver's own `except Exception`."""


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Interrupt the block after this long. Python delivers signals to the main thread only, and this one on POSIX."""
    if threading.current_thread() is not threading.main_thread() or seconds > 1e8 or not hasattr(signal, "setitimer"):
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
