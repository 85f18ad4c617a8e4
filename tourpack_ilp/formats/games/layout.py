"""One reading of a results table, and the options that select it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tourpack_ilp.formats.grid.headers import Pair
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.questions import quoted

THEN = " then "
Outcome = int | None  # 1 the first side won, 0 a draw, −1 the second won, None not played


class Games(NamedTuple):
    """The rows that were picked, column by column."""

    lines: Sequence[int]
    cells: dict[int, list[str]]


class Step(NamedTuple):
    """Two scores, or one column with the words, if it needs them, for a win of the first and of the second side."""

    columns: tuple[int, ...]
    words: tuple[str, ...] = ()


@dataclass(frozen=True)
class Layout:
    """With no scores and no result, the first side is the winner."""

    table: Table
    sides: Pair
    scores: tuple[int, ...] = ()
    result: int | None = None
    words: tuple[str, ...] = ()  # the user's words for a win of the first side, of the second, and perhaps a draw
    then: tuple[Step, ...] = ()  # what decides a game that is still level, in turn
    draws: int | None = None  # a column that says yes or no
    other_scores: tuple[Pair, ...] = ()  # their headers say as much as those of `scores`
    is_edge_list: bool = False
    is_given: bool = False  # the user gave the sides, and so their order
    holds_names: bool = False  # the user gave the result as a column of winners or of losers
    names_loser: bool = False  # the result says who lost
    is_guessed: bool = False  # only its cells say that the column holds the outcome
    lower_wins: bool = False

    @property
    def is_plain(self) -> bool:
        return not self.scores and self.result is None

    @property
    def columns(self) -> set[int]:
        later = (column for step in self.then for column in step.columns)
        return {column for column in (*self.sides, *self.scores, self.result, self.draws, *later) if column is not None}

    @property
    def first_step(self) -> Step:
        return Step(self.scores) if self.scores or self.result is None else Step((self.result,), self.words)

    def options(self) -> str:
        table = self.table
        if self.is_plain:
            return "--winner {} --loser {}".format(*(quoted(table.reference(side)) for side in self.sides))
        flag = "scores" if self.scores else "loser" if self.names_loser else "winner" if self.holds_names else "result"
        steps = THEN.join(spelled(table, step) for step in (self.first_step, *self.then))
        return f"--sides {table.references(self.sides)} --{flag} {quoted(steps)}"


def spelled(table: Table, step: Step) -> str:
    return ",".join(map(table.reference, step.columns)) + f"={','.join(step.words)}" * bool(step.words)
