"""The notes and faults of one input."""

import copy
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.questions import Offer, question

_MOST_REPORTED = 10


class Findings:
    """What a reader has to say. A reading that is only tried gets one of its own, which is then thrown away."""

    most_lists: int | None = None  # an offer is tried on so many rows of a table of lists, whose pairs are many

    def __init__(self, name: str = "") -> None:
        self.name = name
        self._notes: list[tuple[int | None, str]] = []
        self._faults: list[tuple[int | None, str]] = []
        self._unlisted = 0
        self._offers: dict[tuple[int | None, str], tuple[Offer, ...]] = {}

    def note(self, line: int | None, text: str) -> None:
        """Report something that leaves the graph in no doubt."""
        self._keep(self._notes, line, text)

    def fault(self, line: int | None, text: str, *offers: Offer) -> None:
        """Report something that leaves the graph in doubt. Reading goes on, to find more, but gives no instance."""
        if len(self._faults) < _MOST_REPORTED:
            self._offers[line, text] = offers
        self._keep(self._faults, line, text)

    def _keep(self, kept: list[tuple[int | None, str]], line: int | None, text: str) -> None:
        if len(kept) < _MOST_REPORTED:
            kept.append((line, text))
        else:
            self._unlisted += 1

    def stop_at_faults(self) -> None:
        if self._faults:
            self._faults.sort(key=lambda fault: fault[0] or 0)
            line, text = self._faults.pop(0)
            offers = self._offers[line, text]
            raise question(text, *offers, line=line, is_fault=True) if offers else InputError(text, line=line)

    def take(self, other: "Findings") -> None:
        self._offers |= other._offers
        self._unlisted += other._unlisted
        for ours, theirs in ((self._notes, other._notes), (self._faults, other._faults)):
            for line, text in theirs:
                self._keep(ours, line, text)

    def again(self) -> Self:
        """The same input with no findings, for a reading that is only tried."""
        other = copy.copy(self)
        Findings.__init__(other, self.name)
        return other

    @contextmanager
    def on_trial(self) -> Iterator[Self]:
        """For a look at cells that will be read again. What it finds is reported only if it stops the reading."""
        trial = self.again()
        try:
            yield trial
            trial.stop_at_faults()
        except InputError:
            self.take(trial)
            raise

    def report(self) -> tuple[str, ...]:
        found = sorted(self._faults + self._notes, key=lambda entry: entry[0] or 0)
        more = [(None, f"and {self._unlisted} more like these")] if self._unlisted else []
        return tuple(str(InputError(text, self.name, line)) for line, text in found + more)
