"""Both sides in one cell, as in "Ajax vs PSV" or "Ajax 2-1 PSV": which column has them."""

import re

from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.grid.scores import compare_cell
from tourpack_ilp.formats.grid.split import Split, sides_apart, splits_in
from tourpack_ilp.formats.guess.games.columns import sharing_names
from tourpack_ilp.formats.guess.tables import plain_table
from tourpack_ilp.formats.questions import Offer, question

_ORDER = re.compile(r"[^>=~]+ [>=~] \D[^>=~]* [>=~] [^\W\d]")  # of three or more names: a list, and no game


def column_of_sides(grid: Grid, given: str | None) -> tuple[int, Grid] | None:
    """The column whose cells name both sides, and the grid with those apart. `given` names the column."""
    if not given and any(_ORDER.match(" ".join(cells)) for _, cells in grid.head):
        return None
    for by_line in (False, True):
        if not given and (
            all(len(cells) < 3 for _, cells in grid.head) if by_line else sharing_names(plain_table(grid))
        ):
            continue  # the sides have columns of their own, and their names may have a dash or a stroke
        splits = splits_in(grid, by_line=by_line)
        splits = splits if given else [split for split in splits if split.has_pool] or splits
        for split in splits if given or len(splits) == 1 else ():
            apart = sides_apart(grid, split.column) or grid
            if not given or given.casefold() in (apart.head[0][1][split.column].casefold(), str(split.column + 1)):
                if not given and not split.is_usual:
                    _doubt_verb(apart, split)
                return split.column, apart
    return None


def offers_of_columns(grid: Grid) -> list[Offer]:
    """For a table that nothing else reads, and in which several columns could name both sides."""
    columns = [split.column for split in splits_in(grid, by_line=False)]
    return [Offer(f"If column {c + 1} names both sides", f"--split {c + 1}") for c in columns if len(columns) > 1]


def _doubt_verb(apart: Grid, split: Split) -> None:
    """An unknown word may mean "lost to", and then the score is the winner's first."""
    (line, header), *rows = apart.head
    for column in range(len(header)):
        if len(rows) > 2 and {compare_cell(cells[column]) for _, cells in rows} - {0} == {1}:
            cause = "the first score is never the lower, so the word between the sides may say who won"
            offer = Offer("If the scores are in the order of the sides", f"--sides {split.column + 1}")
            raise question(cause, offer, Offer("If the second side won", f"{offer.options} --better low"), line=line)
