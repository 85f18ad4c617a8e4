"""What a reader hands to the gate: the graph that it found, how it found it, and what is in doubt."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from tourpack_ilp.formats.questions import Offer, QuestionError
from tourpack_ilp.graph import members
from tourpack_ilp.weights import Weights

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


class Game(NamedTuple):
    line: int
    u: int
    v: int
    won: int | None  # 1 for u, −1 for v, 0 for a draw, None if not played
    times: int | Fraction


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
    doubts: Sequence[QuestionError] = ()  # the first offer of each selects this reading
    compares_numbers: bool = False  # and so heeds --better
    options: Sequence[str] = ()  # those of the layout, if the file has one
    left_out: Sequence[str] = ()  # the lines and columns that took no part
    lost: int = 0  # of those lines, the ones above the table that are as full as its rows
    is_sample: bool = False  # only the first rows were read
    games: Callable[[], Iterable[Game]] = tuple  # each row of a table of games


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
