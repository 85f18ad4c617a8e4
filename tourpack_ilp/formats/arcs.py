"""The arcs of a graph file, where a loop or a pair of opposite arcs would be a cycle that no game can make."""

from collections import defaultdict
from fractions import Fraction

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.majority import Tally
from tourpack_ilp.formats.records import Parsed, shown
from tourpack_ilp.formats.sizes import whole
from tourpack_ilp.formats.text.numbers import written
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.words import counted


class Arcs:
    """`labels` may still grow. `hint` is the option, if any, that reads the arcs as games.

    If `weighted`, a pair may have both directions or the weight 0, and goes to the heavier direction.
    """

    def __init__(self, source: Source, labels: list[str], hint: str = "", *, weighted: bool = False) -> None:
        self._source, self._labels, self._weighted = source, labels, weighted
        self._hint = f". If these are games, {hint} gives each pair to the majority." if hint else ""
        self._lines: defaultdict[int, dict[int, int]] = defaultdict(dict)
        self._tally = Tally()
        self._has_weights = False

    def add(self, u: int, v: int, line: int, weight: int | Fraction = 1) -> None:
        if u == v:
            self._source.fault(line, f"{shown(self._labels[u])} plays itself: an arc cannot be a loop")
        elif self._weighted:
            if weight < 0:
                self._source.fault(line, f"the weight of {self._name(u, v)} is negative: {written(weight)}")
            self._lines[u].setdefault(v, line)
        elif weight <= 0:
            cause = f"{self._name(u, v)} has the weight {written(weight)}, so it may not be an arc"
            self._source.fault(line, cause + self._hint * (weight == 0 or "--result " in self._hint))
        elif u in self._lines[v]:
            other = f"{self._name(v, u)} (line {self._lines[v][u]})"
            self._source.fault(line, f"both directions are given, {self._name(u, v)} and {other}{self._hint}")
        elif v in self._lines[u]:
            self._source.note(line, f"{self._name(u, v)} repeats line {self._lines[u][v]}: counted once")
        else:
            self._lines[u][v] = line
        self._tally.add(u, v, weight)
        if weight != 1 and not self._has_weights:
            self._has_weights = True
            if not self._weighted:
                self._source.note(line, "the arcs have weights, but each counts once: ν and τ are not weighted")

    def _name(self, u: int, v: int) -> str:
        return f"{shown(self._labels[u])} → {shown(self._labels[v])}"

    def parsed(self, how: str, format: str = "", refusal: str = "") -> Parsed:
        """`format` is the name that --format has for the file, and `refusal` says why its weights cannot be used."""
        size = counted(sum(map(len, self._lines.values())), "arc")
        weights = self._tally.weights("arc weights" if self._has_weights else "arcs listed", refusal)
        return Parsed(self._tally.rows(len(self._labels)), self._labels, f"{how}: {size}", weights, format)


def check_count(source: Source, line: int, stated: int, found: int, what: str = "arcs") -> None:
    if stated != found:
        source.fault(line, f"the header gives {stated} {what}, but the file has {found}")


def vertex_from_one(text: str, n: int, line: int) -> int:
    if not 1 <= (number := whole(text, "a vertex", line)) <= n:
        raise InputError(f"the header gives {n} vertices, 1 to {n}, and {number} is not one of them", line=line)
    return number - 1
