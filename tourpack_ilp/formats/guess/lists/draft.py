"""A layout of lists while it is being guessed, and what the ways to find one share."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.grid.table import Table, table_at
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.layouts import COLUMNS, Lists
from tourpack_ilp.formats.questions import Offer, QuestionError, typed
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.text.entries import is_blank
from tourpack_ilp.formats.text.numbers import is_number

USUAL = 0.8  # of the lists of a real table, at least this share are well formed
_MOST_TITLE_ROWS = 5


@dataclass(frozen=True)
class Draft(Lists):
    """It says where the lists are. Which way is better, and how many voters each has, is still open."""

    table: Table
    left_out: Sequence[int] = ()  # numbers that rank nothing, such as a mean
    is_by_position: bool = False  # no header says that the names are choices
    rivals: Sequence[Offer] = ()  # other layouts, to offer beside any question about this one
    remark: str = ""  # on what was only taken for likely
    question: QuestionError | None = None

    @property
    def label(self) -> int | None:
        """The column that names the rows of a wide table."""
        texts = (column for column in self.left_out if not self.table.is_numeric(column))
        return next(iter(self.names) if self.lists == COLUMNS else texts, None)

    def others(self) -> list[int]:
        return sorted(set(range(len(self.table.names))) - self.columns - {*self.left_out})

    def offer(self) -> str:
        """The options that select it."""
        return typed(self.places(self.table))


def values(table: Table, column: int) -> list[str]:
    return [cell for cell in table.values(column) if not is_blank(cell)]


def numbers_rows(table: Table, column: int) -> bool:
    cells = table.values(column)
    first = int(cells[0]) if cells and cells[0].isdecimal() and len(cells[0]) < 19 else 0
    return len(cells) > 1 and cells == [str(first + at) for at in range(len(cells))]


def is_total(cells: list[str]) -> bool:
    first = next(filter(None, cells), "")
    return headers.is_total(first) and all(map(is_number, filled(cells)[1:])) and len(filled(cells)) > 1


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
            yield replace(table_at(grid, line), sample=below)


def have_no_repeats(lists: Sequence[Sequence[str]]) -> bool:
    named = [[cell for cell in cells if not is_blank(cell)] for cells in lists]
    return sum(len(set(cells)) == len(cells) for cells in named) >= USUAL * len(named)


def rows_of(table: Table, columns: Sequence[int]) -> list[tuple[str, ...]]:
    return list(zip(*map(table.values, columns), strict=True))
