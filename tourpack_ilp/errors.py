"""The ways in which tourpack ends without an answer."""

import re

OUT_OF_MEMORY = (
    "tourpack ran out of memory and stopped. No check has failed.\n"
    "Give it more memory, or try fewer --jobs, a shorter --time-limit or a smaller instance."
)
# What the system says where a library cannot be loaded, or a thread or a process started, for want of memory.
_NO_MEMORY = re.compile(r"(?i)cannot allocate memory|failed to map segment|bad_alloc|can't start new thread")


class InputError(ValueError):
    """Bad input or usage. The message says where, what, and what to do."""

    def __init__(self, cause: str, source: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, source, line)
        self.cause = cause
        self.source = source
        self.line = line

    def __str__(self) -> str:
        where = [part for part in (self.source, self.line and f"line {self.line}") if part]
        return f"{', '.join(where)}: {self.cause}" if where else self.cause


class SolverError(RuntimeError):
    """A search handed back something that does not hold, so there is no answer to give."""


def is_out_of_memory(error: BaseException | None) -> bool:
    """Whether this error, or one that led to it, says that memory ran out."""
    if error is None:
        return False
    is_said = isinstance(error, OSError | ImportError | RuntimeError) and bool(_NO_MEMORY.search(str(error)))
    return isinstance(error, MemoryError) or is_said or is_out_of_memory(error.__cause__ or error.__context__)
