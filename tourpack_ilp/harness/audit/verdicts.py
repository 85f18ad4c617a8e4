"""How a check ends: it returns its detail, finds a fault, is out of reach, or cannot run. A crash is a fault."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

from tourpack_ilp.errors import is_out_of_memory
from tourpack_ilp.harness.audit.self_tests import SelfTests
from tourpack_ilp.limits import Deadline
from tourpack_ilp.paper.budget import Exhausted
from tourpack_ilp.results import Check, Scope


class Fault(Exception):
    """What should hold does not."""


class OutOfReach(Exception):
    """The time ran out, or the instance is beyond a stated limit of size or work. The message says which."""


class Unavailable(Exception):
    """A library that the check needs cannot be loaded."""


@dataclass
class Trial:
    """What a running check is looking at, so that a fault or a crash is put down to the right scope."""

    scope: Scope
    self_tests: SelfTests
    searches: int = 0

    def once(self, name: str, question: Callable[[], object]) -> None:
        """Ask a fixed question, unless this process has had the right answer to it."""
        if name not in self.self_tests.passed and self._aside(question):
            self.self_tests.passed.add(name)

    def further(self, questions: Callable[[], object]) -> None:
        """Ask questions about parts and neighbours of the instance, where they are due."""
        if self.self_tests.further:
            self._aside(questions)

    def _aside(self, questions: Callable[[], object]) -> bool:
        """Whether they were all asked. They can fail the check, but never change a pass."""
        scope, self.scope, is_done = self.scope, "part", False
        with suppress(OutOfReach, Exhausted):
            questions()
            is_done = True
        self.scope = scope
        return is_done


def require(holds: bool, fault: str) -> None:
    if not holds:
        raise Fault(fault)


def require_time(deadline: Deadline) -> None:
    if deadline.expired:
        raise OutOfReach("the time limit has passed")


def opinion(name: str) -> ModuleType:
    """This module of opinions/. To ask for a name that a library or tourpack does not have is our own fault."""
    try:
        return import_module(f"tourpack_ilp.opinions.{name}")
    except (ImportError, OSError) as error:
        if "cannot import name" in str(error) or str(getattr(error, "name", "")).startswith("tourpack_ilp"):
            raise
        raise Unavailable(f"its library could not be loaded ({error}): install tourpack again") from None


def judged(
    name: str, check: Callable[[Trial], str], scope: Scope = "whole", self_tests: SelfTests | None = None
) -> Check:
    """Run a check that returns its detail."""
    trial = Trial(scope, self_tests or SelfTests())
    try:
        detail = check(trial)
    except OutOfReach as reason:
        return Check(name, "skipped", str(reason), scope=trial.scope)
    except Exhausted as limit:
        return Check(name, "skipped", f"{limit} came first", scope=trial.scope)
    except Unavailable as reason:
        return Check(name, "skipped", str(reason), scope=trial.scope, inconclusive=True)
    except Fault as fault:
        return Check(name, "fail", str(fault), scope=trial.scope)
    except Exception as error:
        if is_out_of_memory(error):
            detail = f"it ran out of memory ({type(error).__name__}: {error})" if str(error) else "it ran out of memory"
            return Check(name, "skipped", detail, scope=trial.scope, inconclusive=True)
        return Check(name, "fail", f"crashed: {type(error).__name__}: {error}", scope=trial.scope)
    return Check(name, "pass", detail, trial.searches, trial.scope)
