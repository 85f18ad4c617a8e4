"""Running somebody's program: no shell, a process group of its own, and limits of time and output."""

import os
import selectors
import signal
import subprocess
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import IO, Literal

from tourpack_ilp.errors import InputError
from tourpack_ilp.limits import Deadline

STDERR_LIMIT = 64 << 20
_STDERR_KEPT = 4096
_POLL_SECONDS = 0.05

Ending = Literal["exit", "time", "flood"]


class CannotStart(InputError):
    """The solver's command does not run at all, so no instance is worth trying."""


@dataclass(frozen=True)
class Finished:
    """How a program ended, what it printed, and the end of its standard error."""

    ending: Ending
    status: int
    stdout: bytes
    stderr: bytes


def run_process(command: Sequence[str], stdin: IO[bytes] | int, deadline: Deadline, output_limit: int) -> Finished:
    """Run until the program exits or passes a limit. Whatever happens, nothing of its process group outlives this."""
    try:
        process = subprocess.Popen(
            command, stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0, start_new_session=True
        )
    except OSError as error:
        raise CannotStart(f"cannot start the solver {command[0]!r}: {_why(error, command[0])}") from None
    with process, _ended_with_us(process):
        try:
            ending, stdout, stderr = _watch(process, deadline, output_limit)
        finally:
            _end_group(process)
    return Finished(ending, process.returncode, stdout, stderr)


def _watch(process: subprocess.Popen[bytes], deadline: Deadline, output_limit: int) -> tuple[Ending, bytes, bytes]:
    stdout, stderr, logged = bytearray(), b"", 0
    with selectors.DefaultSelector() as pipes:
        for pipe in filter(None, (process.stdout, process.stderr)):
            pipes.register(pipe, selectors.EVENT_READ)
        while len(stdout) <= output_limit and logged <= STDERR_LIMIT:
            # A child that the program left behind may hold the pipes open, so do not wait for their end.
            if exited := process.poll() is not None:
                _end_group(process)
            elif deadline.expired:
                return "time", bytes(stdout), stderr
            elif not pipes.get_map():
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL_SECONDS)
                continue
            ready = pipes.select(0 if exited else min(_POLL_SECONDS, deadline.remaining))
            if exited and not ready:
                return "exit", bytes(stdout), stderr
            for key, _ in ready:
                if not (chunk := os.read(key.fd, 1 << 16)):
                    pipes.unregister(key.fileobj)
                elif key.fileobj is process.stdout:
                    stdout += chunk
                else:
                    logged += len(chunk)
                    stderr = (stderr + chunk)[-_STDERR_KEPT:]
    return "flood", bytes(stdout), stderr


@contextmanager
def _ended_with_us(process: subprocess.Popen[bytes]) -> Iterator[None]:
    """A signal that ends this process without unwinding, as when the terminal closes, first ends the group."""

    def relay(number: int, _frame: object) -> None:
        _end_group(process)
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    endings = (signal.SIGHUP, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    unhandled = [number for number in endings if signal.getsignal(number) == signal.SIG_DFL]
    for number in unhandled:
        signal.signal(number, relay)
    try:
        yield
    finally:
        for number in unhandled:
            signal.signal(number, signal.SIG_DFL)


def _end_group(process: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError, PermissionError):  # macOS refuses a group that holds only zombies
        os.killpg(process.pid, signal.SIGKILL)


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
