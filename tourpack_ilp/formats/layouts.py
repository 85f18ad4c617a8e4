"""Layouts: all that must be known of a grid to read it. Each converts to options and back without loss.

Columns count from 0 here and from 1 in options. Lines are those of the file.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, groupby
from typing import Any, NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.roles import Pair
from tourpack_ilp.formats.grid.rows import Grid
from tourpack_ilp.formats.grid.split import by_lines, sides_apart
from tourpack_ilp.formats.grid.table import Table, table_at
from tourpack_ilp.formats.kinds import ARC_LISTS, LISTS, MATRICES
from tourpack_ilp.formats.records import RANGES, ReadOptions, shown
from tourpack_ilp.formats.sizes import check_vertices, is_whole
from tourpack_ilp.formats.text.escapes import escape, unescape

THEN = " then "
ROWS, COLUMNS = "rows", "columns"  # as values of --lists, and of --winner for a matrix
NONE, HEADER, LOSER = "none", "header", "loser"


@dataclass(frozen=True)
class Ranges:
    """Numbers in their order, as in 1-3,17.

    >>> str(Ranges.of([1, 2, 3, 17])), list(Ranges.parsed("4,1-2"))
    ('1-3,17', [4, 1, 2])
    """

    parts: tuple[range, ...] = ()

    @classmethod
    def of(cls, numbers: Iterable[int]) -> Ranges:
        runs = ([n for _, n in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
        return cls(tuple(range(run[0], run[-1] + 1) for run in runs))

    @classmethod
    def parsed(cls, text: str | None) -> Ranges:
        ends = (part.split("-") for part in (text.split(",") if text and text != NONE else ()))
        parts = tuple(range(int(end[0]), int(end[-1]) + 1) for end in ends)
        if not all(parts):
            raise InputError(f"a range in {shown(str(text))} ends before it starts")
        return cls(parts)

    def __iter__(self) -> Iterator[int]:
        return chain(*self.parts)

    def __len__(self) -> int:
        return sum(map(len, self.parts))

    def __contains__(self, number: object) -> bool:
        return any(number in part for part in self.parts)

    def __str__(self) -> str:
        return ",".join(f"{part.start}" + f"-{part.stop - 1}" * (len(part) > 1) for part in self.parts) or NONE


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The lines above the header and those in `skip` are left out. By itself, this is the layout of a list of arcs."""

    format: str
    header: int | None = None
    skip: Ranges = Ranges()
    count: str = ""  # as --count has it

    def options(self, table: Table) -> list[str]:
        header = "no" if self.header is None else str(self.header)
        own = {"format": self.format, **self._own(table), "count": self.count, "header": header, "skip": str(self.skip)}
        return [word for name, value in own.items() if value for word in (f"--{name}", value)]

    def _own(self, table: Table) -> dict[str, str]:
        return {}


class Step(NamedTuple):
    """Two scores, or one column. Without words for each outcome, that holds a score or names the winner or loser."""

    columns: tuple[int, ...]
    words: tuple[str, ...] = ()
    names_loser: bool = False

    @classmethod
    def parsed(cls, table: Table, text: str) -> Step:
        name, _, words = (text, "", "") if text in table.names else text.partition("=")
        step = cls(table.columns(name), tuple(words.split(",")) if words not in ("", LOSER) else (), words == LOSER)
        if (len(step.columns), len(step.words)) not in ((2, 0), (1, 0), (1, 2), (1, 3)):
            raise InputError(f"expected two scores, one column, or COLUMN=FIRST,SECOND, and found {shown(text)}")
        return step

    def spelled(self, table: Table) -> str:
        words = LOSER if self.names_loser else ",".join(self.words)
        return _named(table, self.columns) + f"={words}" * bool(words)


@dataclass(frozen=True, kw_only=True)
class Games(Layout):
    """One game a row. With no scores and no result, the first side is the winner."""

    format: str = "results"
    sides: Pair
    scores: tuple[int, ...] = ()
    result: int | None = None
    words: tuple[str, ...] = ()  # the cells of `result` for a win of the first side, of the second, and for a draw
    names_loser: bool = False  # the result says who lost
    then: tuple[Step, ...] = ()  # what decides a game that is still level, in turn
    draws: Step | None = None  # marks the rows in which a winner and a loser drew after all
    lower_wins: bool = False
    weight: int | None = None
    split: int | None = None  # the column that is first cut into further ones, for the sides

    @property
    def is_plain(self) -> bool:
        return not self.scores and self.result is None

    @property
    def columns(self) -> set[int]:
        later = (column for step in (*self.then, self.draws) if step for column in step.columns)
        return {c for c in (*self.sides, *self.scores, self.result, self.weight, *later) if c is not None}

    @property
    def first_step(self) -> Step:
        return Step(self.scores) if self.scores or self.result is None else Step((self.result,), self.words)

    def outcome(self, table: Table, flag: str = "winner") -> dict[str, str]:
        """The options that say who won. `flag` is the one for a column of names."""
        if self.is_plain:
            return {"winner": table.reference(self.sides[0]), "loser": table.reference(self.sides[1])}
        flag = "scores" if self.scores else "loser" if self.names_loser else "result" if self.words else flag
        steps = THEN.join(step.spelled(table) for step in (self.first_step, *self.then))
        return {"sides": _named(table, self.sides), flag: steps}

    def _own(self, table: Table) -> dict[str, str]:
        own = {"split": "" if self.split is None else str(self.split + 1), **self.outcome(table)}
        own |= {"result": self.draws.spelled(table)} if self.draws else {}
        own |= {"better": "low" if self.lower_wins else "high"} if self.scores or self.then else {}
        return own | {"weight": NONE if self.weight is None else table.reference(self.weight)}


@dataclass(frozen=True, kw_only=True)
class Lists(Layout):
    """The cells of the columns `names` name items, and those of `numbers` rank or score them.

    With names alone, their order is the ranking. With numbers alone, the header or the position names the item.
    """

    names: Sequence[int] = ()
    numbers: Sequence[int] = ()
    lists: str | tuple[int, ...] = ROWS  # or COLUMNS, or in a long table the columns that name the list of a row
    separator: str = ""  # between the names of a whole order in one cell
    better: Sequence[str] = ()  # high or low: once, or for each list
    weight: int | str = NONE  # a column, or HEADER
    unranked: str | None = None  # None asks, if it matters

    @property
    def keys(self) -> tuple[int, ...]:
        return self.lists if isinstance(self.lists, tuple) else ()

    @property
    def columns(self) -> set[int]:
        return {*self.names, *self.numbers, *self.keys, *([self.weight] if isinstance(self.weight, int) else [])}

    def places(self, table: Table) -> dict[str, str]:
        """The options that say where the lists are."""
        lists = self.lists if isinstance(self.lists, str) else _named(table, self.lists)
        return {"lists": lists, "sides": _named(table, self.names), "scores": _named(table, self.numbers)}

    def _own(self, table: Table) -> dict[str, str]:
        own = self.places(table)
        if self.separator:
            own |= {"sides": "", "split": f"{own['sides']}={escape(self.separator)}"}
        weight = self.weight if isinstance(self.weight, str) else table.reference(self.weight)
        return own | {"better": ",".join(self.better), "weight": weight, "unranked": self.unranked or "ignore"}


@dataclass(frozen=True, kw_only=True)
class Matrix(Layout):
    """`block` has the column of each row's side. Without a column of labels, the header or the position names it."""

    format: str = "matrix"
    label: int | None = None
    block: Sequence[int] = ()
    column_wins: bool = False
    out_of: str = NONE

    def _own(self, table: Table) -> dict[str, str]:
        return {
            "sides": "" if self.label is None else str(self.label + 1),
            "scores": str(Ranges.of(column + 1 for column in self.block)) * bool(self.block),
            "winner": COLUMNS if self.column_wins else ROWS,
            "out-of": self.out_of,
        }


def _named(table: Table, columns: Iterable[int]) -> str:
    return ",".join(map(table.reference, columns))


def prepared(grid: Grid, layout: Layout) -> tuple[Grid, Table]:
    """The grid without the lines to skip and with its cells cut, and its table."""
    grid = grid.without(layout.skip)
    if isinstance(layout, Games) and layout.split is not None:
        if not (apart := sides_apart(grid, layout.split)):
            raise InputError(f"the cells of column {layout.split + 1} name no two sides")
        grid = apart
    elif isinstance(layout, Lists) and layout.separator:
        grid = by_lines(grid) or grid
    return grid, table_at(grid, layout.header)


def layout_of(grid: Grid, options: ReadOptions) -> Layout | None:
    """The layout, if the options leave nothing open."""
    if not (options.format and options.header and options.skip):
        return None
    skip = Ranges.parsed(options.skip)
    first = next((line for line, _ in grid.head if line not in skip), None)
    header = {"yes": first, "no": None}[options.header] if options.header.isalpha() else int(options.header)
    base: dict[str, Any] = {"format": options.format, "header": header, "skip": skip, "count": options.count or ""}
    if options.format in MATRICES:
        has_place = options.scores or options.sides or options.format == "lolib"
        is_whole_layout = has_place and options.winner in (ROWS, COLUMNS) and options.out_of
        return matrix_of(options, **base) if is_whole_layout else None
    if options.format in LISTS:
        return _lists(grid, base, options)
    if options.format in ARC_LISTS:
        return Layout(**base)
    return _games(grid, base, options) if options.format in ("results", "edges") else None


def _games(grid: Grid, base: dict[str, Any], options: ReadOptions) -> Games | None:
    text = options.scores or options.winner or options.loser or options.result
    is_plain = options.winner and options.loser
    if not (text and options.weight and options.count and (is_plain or "," in (options.sides or ""))):
        return None
    if (options.scores and not options.better) or not is_whole(options.split or "1"):
        return None
    layout = Games(**base, sides=(0, 1), split=int(options.split) - 1 if options.split else None)
    _, table = prepared(grid, layout)
    weight = None if options.weight == NONE else table.column(options.weight)
    layout = replace(layout, weight=weight, lower_wins=options.better == "low")
    if is_plain:
        draws = Step.parsed(table, options.result) if options.result else None
        return replace(
            layout, sides=two_sides(table, (table.column(text), table.column(str(options.loser)))), draws=draws
        )
    first, *then = (Step.parsed(table, step) for step in text.split(THEN))
    layout = replace(layout, sides=two_sides(table, table.columns(str(options.sides))), then=tuple(then))
    if options.scores:
        return replace(layout, scores=first.columns)
    return replace(layout, result=first.columns[0], words=first.words, names_loser=bool(options.loser))


def two_sides(table: Table, columns: tuple[int, ...]) -> Pair:
    if len(columns) != 2 or columns[0] == columns[1]:
        raise InputError(f"the sides must be two different columns: {table.listing()}", line=table.line)
    return columns[0], columns[1]


def _lists(grid: Grid, base: dict[str, Any], options: ReadOptions) -> Lists | None:
    column, _, separator = (options.split or "").partition("=")
    sides, has_numbers = column or options.sides, options.format != "choices"
    has_cells = (options.scores and options.better) if has_numbers else sides and (separator or not column)
    if not (options.lists and options.weight and has_cells):
        return None
    unranked = options.unranked or ("ignore" if options.format == "scores" else None)
    layout = Lists(**base, separator=unescape(separator), unranked=unranked)
    _, table = prepared(grid, layout)
    table = table if has_numbers else table.widened(max(map(len, table.sample), default=0))
    return replace(
        layout,
        names=table.columns(sides) if sides else (),
        numbers=table.columns(str(options.scores)) if has_numbers else (),
        lists=options.lists if options.lists in (ROWS, COLUMNS) else table.columns(options.lists),
        better=str(options.better).split(",") if has_numbers else (),
        weight=options.weight if options.weight in (NONE, HEADER) else table.column(options.weight),
    )


def matrix_of(options: ReadOptions, **base: Any) -> Matrix:
    block, label = options.scores or NONE, options.sides
    if (
        not re.fullmatch(f"{NONE}|{RANGES}", block)
        or 0 in Ranges.parsed(block)
        or not re.fullmatch(r"[1-9]\d{0,8}", label or "1")
    ):
        raise InputError("give the columns of a matrix by number, as in --sides 1 --scores 2-9")
    check_vertices(len(columns := Ranges.parsed(block)))
    matrix = Matrix(**base, label=int(label) - 1 if label else None, block=[column - 1 for column in columns])
    return replace(matrix, column_wins=options.winner == COLUMNS, out_of=options.out_of or NONE)
