"""A layout of games while it is being guessed."""

from dataclasses import dataclass

from tourpack_ilp.formats.grid.roles import Pair
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.layouts import Games
from tourpack_ilp.formats.questions import typed


@dataclass(frozen=True)
class Draft(Games):
    """Its words for results may still be open, and it knows how it was come by."""

    table: Table
    other_scores: tuple[Pair, ...] = ()  # their headers say as much as those of `scores`
    is_given: bool = False  # the user gave the sides, and so their order
    holds_names: bool = False  # the user gave the result as a column of winners or of losers
    is_guessed: bool = False  # only its cells say that the column holds the outcome

    @property
    def is_edge_list(self) -> bool:
        return self.format == "edges"

    def offer(self) -> str:
        """The options that select it."""
        split = "" if self.split is None else str(self.split + 1)
        return typed({"split": split} | self.outcome(self.table, "winner" if self.holds_names else "result"))
