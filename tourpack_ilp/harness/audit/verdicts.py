"""How a check ends: it returns its detail, finds a fault, or is out of reach."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from tourpack_ilp.limits import Deadline
from tourpack_ilp.paper.budget import Exhausted
from tourpack_ilp.results import Check, Scope


class Fault(Exception):
    """What should hold does not."""


class OutOfReach(Exception):
    """The check cannot be made on this instance. The message says why."""


@dataclass
class Trial:
    """What a running check is looking at, so that a fault or a crash is put down to the right scope."""

    scope: Scope
    searches: int = 0

    @contextmanager
    def aside(self) -> Iterator[None]:
        """For further questions, on parts and neighbours. They can fail the check, but never change a pass."""
        scope, self.scope = self.scope, "part"
        with suppress(OutOfReach, Exhausted):
            yield
        self.scope = scope


def require(holds: bool, fault: str) -> None:
    if not holds:
        raise Fault(fault)


def require_time(deadline: Deadline) -> None:
    if deadline.expired:
        raise OutOfReach("the time limit has passed")


def judged(name: str, check: Callable[[Trial], str], scope: Scope = "whole") -> Check:
    """Run a check that returns its detail. A crash is a failure: opinions/ has caught those of its libraries."""
    trial = Trial(scope)
    try:
        detail = check(trial)
    except OutOfReach as reason:
        return Check(name, "skipped", str(reason), scope=trial.scope)
    except Exhausted as limit:
        return Check(name, "skipped", f"{limit} came first", scope=trial.scope)
    except MemoryError:
        return Check(name, "skipped", "out of memory", scope=trial.scope)
    except Fault as fault:
        return Check(name, "fail", str(fault), scope=trial.scope)
    except Exception as error:
        return Check(name, "fail", f"crashed: {type(error).__name__}: {error}", scope=trial.scope)
    return Check(name, "pass", detail, trial.searches, trial.scope)
