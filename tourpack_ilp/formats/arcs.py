"""The arcs of an edge list or a graph file, each with its line."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.majority import Tally
from tourpack_ilp.formats.parsed import Kind, Parsed, ShortCycle, example
from tourpack_ilp.formats.questions import Offer
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.sizes import whole
from tourpack_ilp.formats.text.numbers import written
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.words import counted


def as_games(options: str = "--format results") -> Offer:
    return Offer("If these are games, and each pair goes to the majority", options)


class Arcs:
    """`labels` may still grow. `offers` are the ways to read the arcs as games. If `weighted`, a weight may be 0."""

    def __init__(self, source: Source, labels: list[str], *offers: Offer, weighted: bool = False) -> None:
        self._source, self._labels, self._offers, self._weighted = source, labels, offers, weighted
        self._lines: defaultdict[int, dict[int, int]] = defaultdict(dict)
        self._tally = Tally()
        self._short_cycles: list[ShortCycle] = []
        self._has_weights = False
        self._example = self._refusal = ""

    def add(self, u: int, v: int, line: int, weight: int | Fraction | None = 1) -> None:
        """A weight that is missing stops only a reading that needs the weights."""
        if weight is None:
            weight, cause = 1, f"{self._name(u, v)} has no weight"
            self._refusal = self._refusal or str(InputError(cause, line=line))
            if self._weighted:
                self._source.fault(line, cause)
        if weight < 0 and self._weighted:
            self._source.fault(line, f"the weight of {self._name(u, v)} is negative: {written(weight)}")
        elif weight <= 0 and not self._weighted:
            cause = f"{self._name(u, v)} has the weight {written(weight)}, so it may not be an arc"
            self._source.fault(line, cause, *self._offers)
        elif v not in self._lines[u]:
            self._lines[u][v] = line
            if u in self._lines[v]:
                self._short_cycles.append(ShortCycle(u, v, line, self._lines[v][u]))
            elif not self._example and weight:
                self._example = example(line, self._labels[u], self._labels[v])
        elif not self._weighted:
            self._source.note(line, f"{self._name(u, v)} repeats line {self._lines[u][v]}: counted once")
        self._tally.add(u, v, weight)
        if weight != 1 and not self._has_weights:
            self._has_weights = True
            if not self._weighted:
                self._source.note(line, "the arcs have weights, but each counts once: ν and τ are not weighted")

    def _name(self, u: int, v: int) -> str:
        return f"{shown(self._labels[u])} → {shown(self._labels[v])}"

    def parsed(self, how: str, format: str = "", refusal: str = "") -> Parsed:
        """`format` is the name that --format has for the file, and `refusal` says why its weights cannot be used."""
        how = f"{how}: {counted(sum(map(len, self._lines.values())), 'arc')}"
        weights = self._tally.weights(
            "arc weights" if self._has_weights else "arcs listed", refusal or self._refusal, always=self._has_weights
        )
        out = self._tally.rows(len(self._labels))
        return Parsed(
            out, self._labels, how, weights, format, self._example, Kind.ARCS, self._short_cycles, self._offers
        )


def check_count(source: Source, line: int, stated: int, found: int, what: str = "arcs") -> None:
    if stated != found:
        source.fault(line, f"the header gives {stated} {what}, but the file has {found}")


def vertex_from_one(text: str, n: int, line: int) -> int:
    if not 1 <= (number := whole(text, "a vertex", line)) <= n:
        raise InputError(f"the header gives {n} vertices, 1 to {n}, and {number} is not one of them", line=line)
    return number - 1


def by_majority(read: Callable[[ReadOptions], Parsed], options: ReadOptions) -> Parsed:
    """The arcs that `read` finds, counted as games."""
    arcs = read(replace(options, weighted=True))
    return arcs._replace(kind=Kind.GAMES, short_cycles=[cycle for cycle in arcs.short_cycles if cycle.u == cycle.v])
