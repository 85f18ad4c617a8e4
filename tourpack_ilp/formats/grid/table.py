"""A grid with a header: its columns by name or number, and a sample of what they hold."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.headers import key, named, names_item, names_list
from tourpack_ilp.formats.grid.roles import Role, role_of
from tourpack_ilp.formats.grid.rows import Grid, Row, filled, usual_width
from tourpack_ilp.formats.grid.scores import looks_like_score
from tourpack_ilp.formats.questions import quoted
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.sizes import is_whole
from tourpack_ilp.formats.text.cells import is_unplayed, why_unsure
from tourpack_ilp.formats.text.names import tidy
from tourpack_ilp.formats.text.numbers import MISSING, is_number

_MOST_TITLE_ROWS = 30
_MOST_COLUMNS = 500


@dataclass(frozen=True)
class Table:
    """A grid under one choice of header. With none, `line` is the line before the data and the names are empty."""

    line: int
    names: list[str]
    sample: list[list[str]]
    is_guessed: bool = False  # nothing shows the first row to be a header, but that its cells do not come again

    @cached_property
    def keys(self) -> list[str]:
        return [key(name) for name in self.names]

    def title(self, column: int) -> str:
        return self.names[column] or f"column {column + 1}"

    def reference(self, column: int) -> str:
        """How an option gives this column."""
        name = self.names[column]
        is_plain = name.isprintable() and not re.search(r"^$|^-|[,=]| then ", name) and self.names.count(name) == 1
        return name if is_plain else str(column + 1)

    def references(self, columns: Iterable[int]) -> str:
        """These columns as the value of an option, ready to be pasted."""
        return quoted(",".join(map(self.reference, columns)))

    def values(self, column: int) -> list[str]:
        return [cells[column] if column < len(cells) else "" for cells in self.sample]

    def present(self, column: int) -> set[str]:
        return {value for value in self.values(column) if value.lower() not in MISSING}

    def is_numeric(self, column: int) -> bool:
        values = self.present(column)
        return 2 * sum(map(is_number, values)) > len(values)

    def find(self, name: str) -> int | None:
        """The column that an option names."""
        name = name.strip()
        exact = [column for column, found in enumerate(self.names) if found == name]
        found = exact or (named(self.keys, [key(name)]) if key(name) else [])
        if len(found) > 1:
            raise InputError(f"{len(found)} columns are named {shown(name)}: give one by its number", line=self.line)
        return found[0] if found else int(name) - 1 if is_whole(name) and 0 < int(name) <= len(self.names) else None

    def column(self, name: str) -> int:
        if (found := self.find(name)) is None:
            raise InputError(f"no column {shown(name)}: {self.listing()}", line=self.line)
        return found

    def columns(self, names: str) -> tuple[int, ...]:
        return tuple(map(self.column, [names] if names in self.names else names.split(",")))

    def conditions(self, where: Iterable[str]) -> list[tuple[int, str]]:
        """The column and the value of each --where."""
        return [(self.column(name), tidy(value)) for name, _, value in (text.partition("=") for text in where)]

    def listing(self) -> str:
        if not any(self.names):
            first = shown(" ".join(self.sample[0])) if self.sample else "the first row"
            return f"the {len(self.names)} columns go by number, since {first} is taken for data (see --header)"
        return "the columns are " + ", ".join(map(shown, self.names[:30])) + ", ..." * (len(self.names) > 30)


def tables(grid: Grid) -> Iterator[Table]:
    """The grid with each of its first rows as the header."""
    if grid.header == "no":
        return
    remark = [grid.remark] if grid.remark and len(grid.remark[1]) == usual_width(grid.head) else []
    for line, cells in [*grid.head[:_MOST_TITLE_ROWS], *remark]:
        if len(filled(cells)) > 1 and len(cells) <= _MOST_COLUMNS and not _repeats_numbers(cells):
            below = [row for row in grid.head if row[0] > line]
            row_names = bool(below) and all(len(row) == len(cells) + 1 for _, row in below) and _are_row_names(below)
            yield Table(line, [""] * row_names + cells, [row for _, row in below])


def _repeats_numbers(cells: list[str]) -> bool:
    """A row of a matrix does, and a header does not."""
    return sum(count - 1 for cell, count in Counter(cells).items() if count > 1 and is_number(cell)) > 3


def _are_row_names(rows: list[Row]) -> bool:
    """R writes a first column that has no place in the header."""
    return len({cells[0] for _, cells in rows if is_whole(cells[0])}) == len(rows)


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
