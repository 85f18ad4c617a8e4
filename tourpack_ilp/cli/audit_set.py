"""What an audit knows of its instances as a set: the owner's claims, and which instances are copies."""

import os
from collections.abc import Iterable
from dataclasses import replace

from tourpack_ilp.cli.batch import Reader
from tourpack_ilp.cli.output import Status, shortened, warn
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.expected import Expected, read_expected
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.audit.copies import Copies, UndecidedError
from tourpack_ilp.harness.audit.expectations import Expectations
from tourpack_ilp.report.totals import of_copies
from tourpack_ilp.results import Audit
from tourpack_ilp.words import counted

_MOST_NAMED = 5


class InstanceSet:
    """`inputs` leaves out the table of claims, which a pattern such as `set/*` takes in."""

    def __init__(self, inputs: list[str], expect: str | None, weighted: bool, decimal: str | None, status: Status):
        self.inputs, self._status = inputs, status
        self._copies, self._repeats = Copies(weighted), list[str]()
        self._table: Expected | None = None
        self._expectations: Expectations | None = None
        if expect is not None:
            if expect == "-" and "-" in inputs:
                raise InputError("standard input cannot hold both the instances and the table of --expect")
            self._table = read_expected(expect, weighted=weighted, decimal=decimal)
            self.inputs = [given for given in inputs if os.path.realpath(given) != os.path.realpath(expect)]

    def expects(self, value: str) -> bool:
        return self._table is not None and self._table.speaks_of(value)

    def matched(self, graphs: Iterable[Graph], reader: Reader) -> Iterable[Graph]:
        """The same graphs. With a table they are all read first, so that a wrong name shows before the work starts."""
        if self._table is None:
            return graphs
        read = [(graph, reader.source) for graph in graphs]
        self._expectations = Expectations(self._table, {g.name: source for g, source in read}, self._status.error)
        if unread := self._table.unread:
            warn(f"{self._table.source}: columns that are not checked: {_some(unread)}")
        if unclaimed := self._expectations.unclaimed:
            warn(f"{self._table.source}: expects nothing of {counted(len(unclaimed), 'instance')}: {_some(unclaimed)}")
        return [graph for graph, _ in read]

    def judged(self, audit: Audit) -> Audit:
        """With `same_as`, and the check of what was expected."""
        try:
            if match := self._copies.match(audit.graph):
                how = "renumbered" if match.is_renumbered else "copied"
                self._repeats.append(f"{audit.name} is {match.name}, {how}")
                audit = replace(audit, same_as=match.name)
        except UndecidedError as alike:
            warn(f"{audit.name} may be {alike}, renumbered: the two are too large or too regular to compare.")
        return self._expectations.judged(audit) if self._expectations else audit

    def summary(self) -> list[str]:
        """The lines that name the copies."""
        return [f"{of_copies(len(self._repeats))}:", *shortened(self._repeats, "copies")] if self._repeats else []


def _some(names: list[str]) -> str:
    return ", ".join(names[:_MOST_NAMED]) + ", …" * (len(names) > _MOST_NAMED)
