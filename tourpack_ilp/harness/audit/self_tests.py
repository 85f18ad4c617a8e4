"""What a process remembers of testing tourpack's own methods, so that a run of many instances does not repeat it.

A fixed question is asked until it has been answered rightly once. Further questions are made from the instance, but
they too test the method alone, so the first instances of each size get them, and after that only a few.
"""

import sys
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field
from types import FunctionType

# For each number of vertices. No size has more of the corpus's instances, on which the planted faults are scored.
_FIRST, _THEN_EVERY = 16, 100
_TESTED = ("tourpack_ilp.paper.", "tourpack_ilp.opinions.", "tourpack_ilp.native.", "tourpack_ilp.orders")


@dataclass(frozen=True)
class SelfTests:
    """For one audit: the fixed questions that have `passed`, and whether it asks the `further` ones."""

    passed: set[str] = field(default_factory=set)
    further: bool = True


class Memory:
    """It is wiped when the methods' code changes, as by a reload in a notebook or a fault planted in a test."""

    def __init__(self) -> None:
        self._code: list[int] = []
        self._modules = 0
        self._passed: set[str] = set()
        self._audited = Counter[Hashable]()

    def due(self, kind: Hashable) -> SelfTests:
        """For an audit of this `kind`, which has its size and what it is asked for."""
        if self._code != (code := _code()):
            self._code, self._passed, self._audited = code, set(), Counter()
        count = self._audited[kind]
        return SelfTests(self._passed, count < _FIRST or count % _THEN_EVERY == 0)

    def note(self, kind: Hashable, is_clean: bool) -> None:
        """An audit counts only if it is clean: all its checks ran and passed."""
        if self._modules != len(sys.modules):  # the audit has loaded some of the methods
            self._code, self._modules = _code(), len(sys.modules)
        self._audited[kind] += is_clean


def _code() -> list[int]:
    """The identity of everything that the methods' modules and classes hold."""
    modules = [module for name, module in list(sys.modules.items()) if name.startswith(_TESTED) and module]
    held = [value for module in modules for value in vars(module).values()]
    ours = [value for value in held if isinstance(value, type) and value.__module__.startswith(_TESTED)]
    held += [value for cls in ours for value in vars(cls).values()]
    return [id(value.__code__ if isinstance(value, FunctionType) else value) for value in held]


memory = Memory()
