"""Which row of a grid is its header."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice, pairwise
from typing import NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.roles import Role, role_of
from tourpack_ilp.formats.grid.rows import Grid, filled, usual_width
from tourpack_ilp.formats.grid.scores import looks_like_score
from tourpack_ilp.formats.grid.table import Table, lacks_corner
from tourpack_ilp.formats.guess.headers import names_item, names_list
from tourpack_ilp.formats.layouts import Layout, Ranges
from tourpack_ilp.formats.questions import QuestionError
from tourpack_ilp.formats.records import NotAnInstanceError
from tourpack_ilp.formats.sizes import is_whole
from tourpack_ilp.formats.text.cells import is_unplayed, why_unsure
from tourpack_ilp.formats.text.entries import is_blank, is_quantity
from tourpack_ilp.formats.text.numbers import is_number

_MOST_TITLE_ROWS = 30
_MOST_COLUMNS = 500
_ENOUGH_TO_TELL = 50  # cells of a column


def tables(grid: Grid) -> Iterator[Table]:
    """The grid with each of its first rows as the header."""
    if grid.header == "no":
        return
    remark = [grid.remark] if grid.remark and len(grid.remark[1]) == usual_width(grid.head) else []
    has_keys = grid.header == "yes" and not grid.head[0][0]  # those of JSON records
    for line, cells in [*grid.head[: 1 if has_keys else _MOST_TITLE_ROWS], *remark]:
        if len(filled(cells)) > 1 and len(cells) <= _MOST_COLUMNS and not _repeats_numbers(cells):
            below = [row for row in grid.head if row[0] > line]
            are_numbered = len({row[0] for _, row in below if is_whole(row[0])}) == len(below)
            row_names = are_numbered and lacks_corner(cells, below)
            yield Table(line, [""] * row_names + cells, [row for _, row in below])


def _repeats_numbers(cells: list[str]) -> bool:
    """A row of a matrix does, and a header does not."""
    return sum(count - 1 for cell, count in Counter(cells).items() if count > 1 and is_number(cell)) > 3


def plain_table(grid: Grid) -> Table:
    """The table that starts at the first full row, which may be its header."""
    width = usual_width(grid.head)
    full = [len(cells) >= width and len(filled(cells)) > 1 for _, cells in grid.head]
    start = full.index(True) if any(full) else 0
    (line, first), below = grid.head[start], [cells for _, cells in grid.head[start + 1 :]]
    if start and grid.header != "no" and len(above := grid.head[start - 1][1]) == width - 1 > 1 and all(above):
        short = Table(grid.head[start - 1][0], ["", *above], [first, *below])  # R leaves out the corner
        if all(short.is_numeric(column) and not is_number(short.names[column]) for column in range(1, width)):
            return short
    headed = Table(line, first, below)
    has_corner = (
        names_item(first[0]) or names_list(first[0]) if first[0] else all(first[1:]) and all(row[0] for row in below)
    )
    has_corner = has_corner and not any(map(str.isdigit, first[0])) and first[0] not in headed.present(0)
    if grid.header == "yes" or (
        not grid.header
        and below
        and (not line or _stands_out(headed) or (has_corner and all(map(is_whole, first[1:]))))
    ):
        return headed
    again = {cell for cells in below for cell in cells}
    if grid.header or not below or any(cell in again or _is_value(cell) for cell in filled(first)):
        return Table(line - 1, [""] * len(first), [first, *below])
    return replace(headed, is_guessed=True)


def _is_value(cell: str) -> bool:
    return is_number(cell) or looks_like_score(cell)


def _stands_out(table: Table) -> bool:
    """Whether the first row has words over numbers or the like, and none of the names that stand below it."""
    pools = [table.present(column) for column in range(min(len(table.names), _MOST_COLUMNS))]
    pairs = [(name, pool) for name, pool in zip(table.names, pools, strict=False) if pool]
    texts = [(name, pool) for name, pool in pairs if role_of(pool) is Role.TEXT]
    if any(name in other for name, pool in texts for _, other in texts if pool & other):
        return False
    titles = [(name, pool) for name, pool in pairs if role_of(pool) is not Role.TEXT]
    words = [
        name for name, _ in titles if role_of([name]) is Role.TEXT and not is_unplayed(name) and not why_unsure(name)
    ]
    if words:  # but a score that is mistyped, in a first game between two who never play again, stands out too
        return 2 * len(words) >= len(titles) or any(is_whole(name) and name not in pool for name, pool in titles)
    numbered = [int(name) for name, pool in titles if is_whole(name) and name not in pool]  # years, or tasks 1, 2, 3
    return len(titles) == len(numbered) > 2 and len(texts) == 1 and {b - a for a, b in pairwise(numbered)} == {1}


class Guess(NamedTuple):
    """The likeliest layout. The first offer of each doubt selects it, and the others are its rivals."""

    layout: Layout
    doubts: Sequence[QuestionError] = ()
    may_be_nothing: bool = False  # nearly any table of numbers may be lists


@contextmanager
def perhaps_no_instance() -> Iterator[None]:
    """In a folder, a file on which this stops is passed over."""
    try:
        yield
    except QuestionError as asked:
        asked.refusal = NotAnInstanceError
        raise
    except InputError as error:
        raise NotAnInstanceError(error.cause, line=error.line) from None


def skipped(grid: Grid, table: Table, lines: Iterable[int] = ()) -> Ranges:
    """These lines, and the titles above a table that has no header."""
    titles = (line for line, _ in grid.head if line <= table.line and table.header is None)
    return Ranges.of(sorted({*titles, *lines}))


def holds_numbers(table: Table, column: int) -> bool:
    cells = list(islice((cell for cell in dict.fromkeys(table.values(column)) if not is_blank(cell)), _ENOUGH_TO_TELL))
    return 2 * sum(map(is_quantity, cells)) >= max(len(cells), 1)
