"""What a reader hands to the gate: the graph that it found, and an account of how it found it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

from tourpack_ilp.formats.questions import Offer, QuestionError
from tourpack_ilp.graph import members
from tourpack_ilp.weights import Weights

if TYPE_CHECKING:
    from tourpack_ilp.formats.grid.table import Table

_LONGEST_NAME = 60  # characters of a name in the example


class Kind(Enum):
    """What the entries of a file are, which decides what becomes of a side that meets itself and of a split pair."""

    ARCS = auto()  # they would be cycles, so only --digraph takes them
    GAMES = auto()  # a side that plays itself is left out, and a pair goes to the majority
    LISTS = auto()  # the graph is that of the majority, also with --digraph


class ShortCycle(NamedTuple):
    """A loop at u = v, or the arc u → v whose opposite came earlier."""

    u: int
    v: int
    line: int | None = None
    earlier_line: int | None = None


class Doubt(NamedTuple):
    """The first offer selects the reading that was made. Unless `only_weights`, the gate tries what the rest give."""

    question: QuestionError
    only_weights: bool = False


class Account(NamedTuple):
    """What became of the columns of a table. Those that are not listed were left out."""

    table: Table
    options: str  # those that select this reading
    sides: Sequence[int] = ()  # their cells name the vertices
    scores: Sequence[int] = ()  # their numbers are compared
    others: Collection[int] = ()
    is_by_position: bool = False  # no header says what the sides are
    remarks: str = ""  # the titles and comments


class Parsed(NamedTuple):
    """Bit v of `out[u]` is set where u beat v more often than v beat u.

    `weights` is None where that says it all. `format` is the name that --format has for the file, where the reader
    serves several. `example` is one row as it was understood. `as_games` are the ways to count arcs as games.
    """

    out: Sequence[int]
    labels: Sequence[str]
    how: str
    weights: Weights | None = None
    format: str = ""
    example: str = ""
    kind: Kind = Kind.GAMES
    short_cycles: Sequence[ShortCycle] = ()
    as_games: Sequence[Offer] = ()
    doubts: Sequence[Doubt] = ()
    account: Account | None = None
    compares_numbers: bool = False  # and so heeds --better


def example(line: int | None, winner: str, loser: str) -> str:
    """
    >>> example(2, "Ash", "Birch")
    'line 2: Ash beats Birch'
    """
    winner, loser = (name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}..." for name in (winner, loser))
    return f"line {line}: " * bool(line) + f"{winner} beats {loser}"


def first_win(out: Sequence[int], labels: Sequence[str], lines: Sequence[int] = (), *, by_loser: bool = False) -> str:
    """The example of a matrix, whose rows stand on `lines`. They are those of the losers if `by_loser`."""
    for u, row in enumerate(out):
        for v in members(row):
            return example(lines[v if by_loser else u] if lines else None, labels[u], labels[v])
    return ""
