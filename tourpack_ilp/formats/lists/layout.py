"""One reading of a table of lists, and what the ways to find one share."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.lists.cells import is_blank
from tourpack_ilp.formats.questions import Offer, QuestionError
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.text.names import TOTALS
from tourpack_ilp.formats.text.numbers import is_number

ROWS, COLUMNS = "rows", "columns"  # as values of --lists
COUNT = re.compile(r"(?i)((n|num|no|number)[\W_]*(of[\W_]*)?|#\s*)?(counts?|weight|votes|voters|ballots|freq(uency)?)")
IDENTIFIER = re.compile(
    r"(?i)|#|(.*[\W_])?(id|index|no\.?|nr\.?|number)|(voter|ballot|respondent|record|row|judge)(id)?|unnamed.*"
)
OF_GAMES = re.compile(
    r"(?i)(winner|loser|source|target|from|to|home|away|score|goals|sets|result|wins|losses|points|round)(\b|[_\d])"
)
USUAL = 0.8  # of the lists of a real table, at least this share are well formed
_MOST_TITLE_ROWS = 5

Ballot = tuple[int, list[str], int | Fraction]  # the line of a row, its cells and its number of voters


@dataclass(frozen=True)
class Layout:
    """The cells of the columns `names` name items, and those of `numbers` rank or score them.

    With names alone, their order is the ranking. With numbers alone, the header or the position names the item.
    """

    table: Table
    format: str  # choices, ranks or scores
    names: Sequence[int] = ()
    numbers: Sequence[int] = ()
    lists: str | tuple[int, ...] = ROWS  # or COLUMNS, or in a long table the columns that name the list of a row
    separator: str = ""  # between the names of a whole order in one cell
    left_out: Sequence[int] = ()  # numbers that rank nothing, such as a mean
    is_by_position: bool = False  # no header says that the names are choices
    rivals: Sequence[Offer] = ()  # other layouts, to offer beside any question about this one
    remark: str = ""  # on what was only taken for likely
    question: QuestionError | None = None

    def others(self) -> list[int]:
        used = {*self.names, *self.numbers, *self.left_out, *(self.lists if isinstance(self.lists, tuple) else ())}
        return [column for column in range(len(self.table.names)) if column not in used]

    def options(self) -> str:
        table = self.table
        parts = [f"--lists {self.lists if isinstance(self.lists, str) else table.references(self.lists)}"]
        parts += [f"--sides {table.references(self.names)}"] * bool(self.names)
        return " ".join(parts + [f"--scores {table.references(self.numbers)}"] * bool(self.numbers))


def values(table: Table, column: int) -> list[str]:
    return [cell for cell in table.values(column) if not is_blank(cell)]


def numbers_rows(table: Table, column: int) -> bool:
    cells = table.values(column)
    first = int(cells[0]) if cells and cells[0].isdecimal() and len(cells[0]) < 19 else 0
    return len(cells) > 1 and cells == [str(first + at) for at in range(len(cells))]


def is_total(cells: list[str]) -> bool:
    first = next(filter(None, cells), "")
    return first.lower().rstrip(":") in TOTALS and all(map(is_number, filled(cells)[1:])) and len(filled(cells)) > 1


def set_apart(table: Table, options: ReadOptions) -> set[int]:
    """The columns that --weight and --where name."""
    found = set()
    for text in filter(None, (options.weight, *options.where)):
        with suppress(InputError):
            found.add(table.find(text.partition("=")[0]))
    return {column for column in found if column is not None}


def headed(grid: Grid) -> Iterator[Table]:
    """The grid under each row that may be its header: a title is narrower."""
    widest = 1
    for at, (line, names) in enumerate(grid.head[:_MOST_TITLE_ROWS] if grid.header != "no" else ()):
        if len(filled(names)) > widest and (below := [row for _, row in grid.head[at + 1 :] if not is_total(row)]):
            widest = len(filled(names))
            has_row_names = all(len(cells) == len(names) + 1 for cells in below)  # as R writes them
            yield Table(line, [""] * has_row_names + names, below)


def have_no_repeats(lists: Sequence[Sequence[str]]) -> bool:
    named = [[cell for cell in cells if not is_blank(cell)] for cells in lists]
    return sum(len(set(cells)) == len(cells) for cells in named) >= USUAL * len(named)


def rows_of(table: Table, columns: Sequence[int]) -> list[tuple[str, ...]]:
    return list(zip(*map(table.values, columns), strict=True))
