"""The two ways in which tourpack refuses to answer."""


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
