"""The solver under test, as a command or as a Python function."""

from __future__ import annotations

import os
import re
import shlex
import signal
import subprocess
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from tourpack_ilp.corpus.weighing import weights_of, with_arcs
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.writers import write, writer_named
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.alarm import Alarm, Limit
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

SolverLike = str | Sequence[str] | Callable[[int, list[Any]], Any] | Callable[[int, list[Any], int], Any]

PROTOCOL = "nm"
GRACE_SECONDS = 2.0
_FROM_ONE = ("pace", "dimacs", "preflib")
_SUFFIXES = {"digraph6": ".d6", "matrix": ".csv", "graphml": ".graphml", "dot": ".dot", "preflib": ".soc"}
_OUTPUT_KEPT = 1 << 16
_TRANSITIVE_3 = {(0, 1): 1, (0, 2): 1, (1, 2): 1}
_KILLED = re.compile(
    r"memory|-9|137|.* signal 9 .*"
)  # the kinds of such a crash: ours, a command's, a shell's, a worker's
# What the usual languages say when a table does not fit.
_NO_MEMORY = re.compile(
    r"(?i)memoryerror|out of memory|cannot allocate|unable to allocate|bad_alloc|bad_array_new_length|max_size\(\)"
    r"|memory allocation of|allocation failed|capacity overflow|array is too big|index-sized integer"
)

# Functions that no alarm ends, by their ids. Under a hunt's caps, each later call is first tried where it can be ended.
_in_native_code: dict[int, object] = {}


@dataclass(frozen=True)
class Attempt:
    """One run of the solver: what it said, or why that is no answer. It `was_stopped` if it was sent SIGTERM."""

    reply: Reply
    stdout: str = ""
    stderr: str = ""
    seconds: float = field(default=0.0, compare=False)
    was_stopped: bool = False

    @property
    def ran_out(self) -> bool:
        """Whether time or memory ended it. SIGKILL is how the system ends what takes too much."""
        if not isinstance(self.reply, Finding) or self.reply.verdict not in ("timeout", "crash"):
            return False
        is_killed = self.reply.verdict == "timeout" or bool(_KILLED.fullmatch(self.reply.kind))
        return is_killed or bool(_NO_MEMORY.search(self.stderr[-1000:]))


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
    """A program that reads the instance on standard input, or from the file that replaces `{}`.

    It answers on standard output, or in the file that replaces `{out}`.
    """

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
            return write(replace(graph, labels=labels), self.format, weighted=graph.weights is not None)
        header = f"{graph.n} {arc_count(graph)}" + ("" if k is None else f" {k}")
        line = "%d %d\n" if graph.weights is None else "%d %d %d\n"
        return "".join([header, "\n", *(line % arc for arc in _arcs(graph, self.first))])

    def run(
        self,
        graph: Graph,
        time_limit: float,
        problem: Problem = "cycles",
        k: int | None = None,
        memory: int | None = None,
    ) -> Attempt:
        done, seconds = self._finished(graph, time_limit, k, memory)
        reply = _mishap(done, time_limit) or parse_output(
            done.stdout,
            Question(graph, problem, k, self.first, format=self.format),
            lambda: self._finished(with_arcs(graph, 3, _TRANSITIVE_3), time_limit)[0].stdout,
        )
        if isinstance(reply, Finding) and reply.kind == "silent":
            if done.ending == "asked":
                detail = f"gave no answer within {GRACE_SECONDS:g} s of SIGTERM at {time_limit:g} s"
                reply = Finding("timeout", "", detail)
            elif self._answers_in_file:
                reply = replace(reply, detail="wrote no answer to the file {out}")
        stdout, stderr = (text[:_OUTPUT_KEPT].decode(errors="backslashreplace") for text in (done.stdout, done.stderr))
        return Attempt(reply, stdout, stderr, seconds, done.ending == "asked")

    @property
    def _answers_in_file(self) -> bool:
        return any("{out}" in word for word in self.words)

    def _finished(
        self, graph: Graph, time_limit: float, k: int | None = None, memory: int | None = None
    ) -> tuple[Finished, float]:
        with ExitStack() as stack:
            file = stack.enter_context(tempfile.NamedTemporaryFile(prefix="tourpack-", suffix=self.suffix))
            file.write(self.input(graph, k).encode())
            file.seek(0)
            words = [word.replace("{}", file.name) for word in self.words]
            stdin = file.file if tuple(words) == self.words else subprocess.DEVNULL
            out, most = None, (1 << 20) + 32 * arc_count(graph)
            if self._answers_in_file:  # it does not exist yet, as some programs write over nothing
                out = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="tourpack-")), "answer.txt")
                words = [word.replace("{out}", str(out)) for word in words]
            grace, start = GRACE_SECONDS if self.anytime else 0, time.monotonic()
            done = run_process(words, stdin, Deadline.after(time_limit), None if out else most, grace, memory)
            seconds = time.monotonic() - start
            return _with_answer(done, out, most) if out else done, seconds


def _with_answer(done: Finished, out: Path, most: int) -> Finished:
    if not out.is_file() or not os.access(out, os.R_OK):
        return done
    return replace(done, ending="flood") if out.stat().st_size > most else replace(done, stdout=out.read_bytes())


@dataclass(frozen=True)
class Function:
    """`function(n, arcs)`, or `function(n, arcs, k)` where the problem has a k."""

    function: Callable[..., Any]
    first: int = 0

    def run(
        self,
        graph: Graph,
        time_limit: float,
        problem: Problem = "cycles",
        k: int | None = None,
        memory: int | None = None,
    ) -> Attempt:
        def call() -> Any:
            result = self.function(graph.n, arcs, *([] if k is None else [k]))
            return list(result) if isinstance(result, Iterator) else result

        arcs, start = _arcs(graph, self.first), time.monotonic()
        if memory and id(self.function) in _in_native_code and (limit := Alarm(time_limit, memory).scout(call)):
            return Attempt(_passed(limit, time_limit), seconds=time.monotonic() - start)
        alarm, start = Alarm(time_limit, memory), time.monotonic()
        result, crash, stderr = None, None, ""
        try:
            with alarm.set():
                result = call()
        except BaseException as error:
            if not alarm.passed and not isinstance(error, Exception | SystemExit):
                raise
            detail = "raised " + traceback.format_exception_only(error)[-1].strip()
            crash, stderr = Finding("crash", type(error).__name__, detail), traceback.format_exc()
        seconds = time.monotonic() - start
        if alarm.was_deaf:
            _in_native_code[id(self.function)] = self.function
        if alarm.passed or (crash is None and seconds > time_limit):
            return Attempt(_passed(alarm.passed or "time", time_limit), seconds=seconds)
        if crash:
            return Attempt(crash, stderr=stderr, seconds=seconds)
        reply = parse_result(result, Question(graph, problem, k, self.first))
        return Attempt(reply, repr(result)[:_OUTPUT_KEPT], seconds=seconds)


def _arcs(graph: Graph, first: int) -> list[tuple[int, ...]]:
    if graph.weights is None:
        return [(u + first, v + first) for u, v in graph.all_arcs()]
    return [(u + first, v + first, weight) for (u, v), weight in weights_of(graph).items()]


def _passed(limit: Limit, time_limit: float) -> Finding:
    if limit == "memory":
        return Finding("crash", "memory", "was ended for taking too much memory")
    return Finding("timeout", "", f"gave no answer within {time_limit:g} s")


def _mishap(done: Finished, time_limit: float) -> Finding | None:
    if done.ending == "time" or done.ending == "memory":
        return _passed(done.ending, time_limit)
    if done.ending == "flood":
        return Finding("invalid", "flood", "was ended for printing far more than any answer needs")
    if done.ending == "asked" and (done.status >= 0 or -done.status in (signal.SIGTERM, signal.SIGKILL)):
        return None  # handlers exit with all sorts of statuses, and these two signals are ours
    if done.status < 0:
        return Finding(
            "crash", str(done.status), f"was ended by signal {-done.status} ({signal.strsignal(-done.status)})"
        )
    return Finding("crash", str(done.status), f"exited with status {done.status}") if done.status else None
