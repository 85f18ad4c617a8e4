"""A grid with a header: its columns by name or number, and a sample of what they hold."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.rows import Grid, Row, usual_width
from tourpack_ilp.formats.questions import quoted
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.sizes import is_whole
from tourpack_ilp.formats.text.names import key, named, tidy
from tourpack_ilp.formats.text.numbers import MISSING, is_number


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

    @cached_property
    def _columns(self) -> dict[int, list[str]]:
        return {}

    @property
    def header(self) -> int | None:
        return self.line if any(self.names) else None

    def widened(self, width: int) -> "Table":
        return replace(self, names=self.names + [""] * (width - len(self.names)))

    def title(self, column: int) -> str:
        return self.names[column] or f"column {column + 1}"

    def reference(self, column: int) -> str:
        """How an option gives this column."""
        name = self.names[column]
        is_plain = name.isprintable() and not re.search(r"^$|^-|[,=]| then ", name) and self.names.count(name) == 1
        if is_plain and name not in ("none", "header", "rows", "columns"):
            return name
        numerals = (str(column + 1).zfill(digits) for digits in count())
        return next(numeral for numeral in numerals if numeral not in self.keys)  # a header may be a number too

    def references(self, columns: Iterable[int]) -> str:
        """These columns as the value of an option, ready to be pasted."""
        return quoted(",".join(map(self.reference, columns)))

    def values(self, column: int) -> list[str]:
        if column not in self._columns:
            self._columns[column] = [cells[column] if column < len(cells) else "" for cells in self.sample]
        return self._columns[column]

    def present(self, column: int) -> set[str]:
        return {value for value in set(self.values(column)) if value.lower() not in MISSING}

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


def lacks_corner(header: list[str], below: list[Row]) -> bool:
    """R writes a first column that has no place in the header."""
    return usual_width(below) == len(header) + 1 and any(any(cells[len(header) :]) for _, cells in below)


def table_at(grid: Grid, header: int | None) -> Table:
    """The table under the header on this line, which may be a comment, or else with no header."""
    below = [row for row in grid.head if header is None or row[0] > header]
    sample = [cells for _, cells in below]
    if header is None:
        return Table(below[0][0] - 1 if below else 0, [""] * max(map(len, sample), default=0), sample)
    _, names = row_at(grid, header)
    return Table(header, [""] * lacks_corner(names, below) + names, sample)


def row_at(grid: Grid, line: int) -> Row:
    for row in [*grid.head, *filter(None, [grid.remark])]:
        if row[0] == line:
            return row
    raise InputError("--header names this line, but it holds no row", line=line)
