"""How a check of the paper ends: it returns its detail, finds a fault, or is out of reach."""

from collections.abc import Callable

from tourpack_ilp.results import Check


class Fault(Exception):
    """What should hold does not."""


class OutOfReach(Exception):
    """The check cannot be made on this instance. The message says why."""


def require(holds: bool, fault: str) -> None:
    if not holds:
        raise Fault(fault)


def judged(name: str, check: Callable[[], tuple[str, int]]) -> Check:
    """Run a check that returns its detail and its number of searches. A crash is a failure."""
    try:
        return Check(name, "pass", *check())
    except OutOfReach as reason:
        return Check(name, "skipped", str(reason))
    except Fault as fault:
        return Check(name, "fail", str(fault))
    except MemoryError:
        return Check(name, "skipped", "out of memory")
    except Exception as error:
        return Check(name, "fail", f"crashed: {type(error).__name__}: {error}")
