"""Running somebody's program: no shell, a session of its own, and limits of time, memory and output."""

import atexit
import os
import re
import selectors
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, Literal

from tourpack_ilp.errors import InputError
from tourpack_ilp.harness.regress import guard
from tourpack_ilp.limits import Deadline

LOG_LIMIT = 64 << 20
LOG_LINE = re.compile(rb"^[ \t]*(?:#.*|c(?:[ \t\r].*)?)\n", re.MULTILINE)
_STDERR_KEPT = 4096
_POLL_SECONDS = 0.05
MEMORY_POLL_SECONDS = 0.1
_MOST_MEMORY = 2 << 30

# "asked" is the end of a program that was sent SIGTERM at its time limit.
Ending = Literal["exit", "time", "asked", "flood", "memory"]

_guards: dict[int, subprocess.Popen[bytes]] = {}  # by the process that each one watches, so that a fork gets its own
_guards_lock = threading.Lock()


class CannotStart(InputError):
    """The solver's command does not run at all, so no instance is worth trying."""


@dataclass(frozen=True)
class Finished:
    """How a program ended, what it printed, and the end of its standard error."""

    ending: Ending
    status: int
    stdout: bytes
    stderr: bytes


def memory_cap() -> int:
    """In bytes: 2 GiB, or less where a solver with that on each core would take over half of the machine's memory."""
    try:
        memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):
        return _MOST_MEMORY
    return min(_MOST_MEMORY, memory // 2 // (os.cpu_count() or 1))


def require_posix() -> None:
    if not hasattr(os, "killpg"):
        raise CannotStart(
            "a command as the solver needs a POSIX system, such as Linux or WSL: "
            "here, pass a Python function to tourpack_ilp.regress"
        )


def run_process(
    command: Sequence[str],
    stdin: IO[bytes] | int,
    deadline: Deadline,
    output_limit: int | None,
    grace: float = 0,
    memory: int | None = None,
) -> Finished:
    """Run until the program exits or passes a limit. Whatever happens, nothing of its process group outlives this.

    With `grace`, the group gets SIGTERM at the deadline, and that many seconds more to print. Without an
    `output_limit`, standard output is a log like standard error. `memory` is in bytes, and holds on Linux.
    """
    reading, writing = os.pipe()
    with open(reading, "rb", 0) as stderr, open(writing, "wb", 0) as their_stderr:
        # By this the guard finds a solver whose id we did not live to tell.
        _tell_guard(f"pipe:[{os.fstat(reading).st_ino}]")
        stdout = their_stderr if output_limit is None else subprocess.PIPE
        try:
            process = subprocess.Popen(
                command, stdin=stdin, stdout=stdout, stderr=their_stderr, bufsize=0, start_new_session=True
            )
        except OSError as error:
            raise CannotStart(f"cannot start the solver {command[0]!r}: {_why(error, command[0])}") from None
        with process:
            ending = None
            try:
                _tell_guard(process.pid)
                their_stderr.close()
                watch = _Watch(process, stderr, output_limit or 0)
                ending = watch.until_exit(deadline, memory)
                if ending == "time" and grace:
                    guard.signal_group(process.pid, signal.SIGTERM)
                    ending = watch.until_silent(Deadline.after(grace))
            finally:
                if ending != "exit":
                    guard.end_session(process.pid)
                _tell_guard(0)
    return Finished(ending, process.returncode, bytes(watch.stdout), watch.stderr)


class _Watch:
    """Reads a running program's two streams."""

    def __init__(self, process: subprocess.Popen[bytes], stderr: IO[bytes], output_limit: int) -> None:
        self.stdout = bytearray()
        self.stderr = b""
        self._process = process
        self._output_limit = output_limit
        self._logged = 0
        self._pipes = selectors.PollSelector()
        for pipe in filter(None, (process.stdout, stderr)):
            self._pipes.register(pipe, selectors.EVENT_READ)

    def until_exit(self, deadline: Deadline, memory: int | None) -> Ending:
        next_look = Deadline.after(MEMORY_POLL_SECONDS)
        while not self._flooded:
            # A child that the program left behind may hold the pipes open, so do not wait for their end.
            if self._process.poll() is not None:
                guard.signal_group(self._process.pid, signal.SIGKILL)
                if not self._read(0):
                    return "exit"
            elif deadline.expired:
                return "time"
            elif memory and next_look.expired:
                if guard.memory_under(self._process.pid) > memory:
                    return "memory"
                next_look = Deadline.after(MEMORY_POLL_SECONDS)
            else:
                self._wait(deadline)
        return "flood"

    def until_silent(self, deadline: Deadline) -> Ending:
        """A shell around the solver dies of SIGTERM at once, while the solver still prints. So wait for the pipes."""
        while not self._flooded:
            if deadline.expired or (self._process.poll() is not None and not self._pipes.get_map()):
                return "asked"
            self._wait(deadline)
        return "flood"

    @property
    def _flooded(self) -> bool:
        return len(self.stdout) > self._output_limit or self._logged > LOG_LIMIT

    def _wait(self, deadline: Deadline) -> None:
        if self._pipes.get_map():
            self._read(min(_POLL_SECONDS, deadline.remaining))
        else:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_POLL_SECONDS)

    def _read(self, timeout: float) -> bool:
        ready = self._pipes.select(timeout)
        for key, _ in ready:
            if not (chunk := os.read(key.fd, 1 << 16)):
                self._pipes.unregister(key.fileobj)
            elif key.fileobj is self._process.stdout:
                self.stdout += chunk
            else:
                self._logged += len(chunk)
                self.stderr = (self.stderr + chunk)[-_STDERR_KEPT:]
        if (size := len(self.stdout)) > self._output_limit:
            self.stdout = bytearray(LOG_LINE.sub(b"", self.stdout))
            self._logged += size - len(self.stdout)
        return bool(ready)


def _tell_guard(solver: int | str) -> None:
    """Say which solver this thread runs now. The first word of a process starts its guard."""
    with _guards_lock:
        process = _guards.get(os.getpid())
        if process is None or process.poll() is not None:
            process = _guards[os.getpid()] = subprocess.Popen(
                [sys.executable, "-I", "-S", guard.__file__],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,  # out of reach of a signal to our group
            )
    assert process.stdin is not None
    with suppress(BrokenPipeError):
        os.write(process.stdin.fileno(), f"{threading.get_ident()} {solver}\n".encode())


@atexit.register
def _dismiss_guard() -> None:
    if process := _guards.pop(os.getpid(), None):
        with suppress(subprocess.TimeoutExpired):  # a fork of ours may still hold the pipe
            process.communicate(timeout=1)


def _why(error: OSError, program: str) -> str:
    if isinstance(error, FileNotFoundError) and os.path.isfile(program):
        if os.sep in program:
            return "the interpreter on its #! line does not exist"
        return f"it is not on the PATH. Write ./{program}, with its interpreter in front if it is a script."
    if isinstance(error, FileNotFoundError):
        return "there is no such program"
    if os.path.isfile(program):
        return f"{error.strerror}. Make it executable, or put its interpreter in front."
    return str(error.strerror)
